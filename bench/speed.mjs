// The ratios that need no published package. Each figure is the median of several rounds.
import path from 'node:path';
import { Engine } from './engine.mjs';
import { median, rounded, secondsOf } from './figures.mjs';
import { callHeavySuite, manySources, VITEST, withProject } from './made-projects.mjs';
import { CLI, succeeded } from './processes.mjs';

const ROUNDS = 5;
const HEAVY_TEST = 'src/tally.test.ts';

async function typical(measure) {
  const results = [];
  for (let round = 0; round < ROUNDS; round++) results.push(await measure());
  return {
    seconds: median(results.map(({ seconds }) => seconds)),
    megabytes: median(results.map(({ megabytes }) => megabytes)),
  };
}

const cold = (root, ...args) => typical(() => succeeded(root, args));

function ratio(over, under) {
  const memory = over.megabytes && under.megabytes && { memory: over.megabytes / under.megabytes };
  return rounded({ seconds: over.seconds, against: under.seconds, time: over.seconds / under.seconds, ...memory }, 2);
}

async function warmTrace(root, test) {
  const engine = new Engine(root);
  const run = () => engine.perform('run', { files: [path.join(root, test)] });
  await run();
  const warm = await typical(async () => ({ seconds: await secondsOf(run) }));
  await engine.close();
  return ratio(warm, await cold(root, VITEST, 'run', test));
}

async function coldTrace(root) {
  return ratio(await cold(root, CLI, 'run', HEAVY_TEST), await cold(root, VITEST, 'run', HEAVY_TEST));
}

const generateAmong = (count) =>
  withProject(manySources(count), (root) => cold(root, CLI, 'generate', 'src/people.controller.ts', '--stdout'));

const generateFor = (count) =>
  withProject(manySources(count), (root) => succeeded(root, [CLI, 'generate', 'src', '--jobs', '2']));

const traceOf = (calls) => withProject(callHeavySuite(1, calls), (root) => cold(root, CLI, 'run', HEAVY_TEST));

/** One round each, as the larger takes minutes. */
export async function measureScale() {
  console.table({ 'folder of 150 sources / of 15': ratio(await generateFor(150), await generateFor(15)) });
}

export async function measureSpeed() {
  console.table({
    'warm traced run / cold plain run': await withProject({}, (root) => warmTrace(root, 'src/team.test.ts')),
    'cold traced run / plain run, call-heavy': await withProject(callHeavySuite(50, 20_000), coldTrace),
    '5,000 files / 500 files': ratio(await generateAmong(5000), await generateAmong(500)),
    '1,000,000 calls / 100,000 calls': ratio(await traceOf(1_000_000), await traceOf(100_000)),
  });
}
