// One command for a whole package, against the same files one by one and in shards.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { globSync } from 'tinyglobby';
import { rounded } from './figures.mjs';
import { CLI, measured } from './processes.mjs';

const SHARDS = 4;
const TESTS = 'src/**/*.test.ts';

const sourceOf = (test) => test.replace('.test', '');

function readTests(project) {
  const files = globSync(TESTS, { cwd: project }).sort();
  return new Map(files.map((file) => [file, fs.readFileSync(path.join(project, file), 'utf8')]));
}

function takeTests(project) {
  const tests = readTests(project);
  for (const file of tests.keys()) fs.rmSync(path.join(project, file));
  return tests;
}

function differing(one, other) {
  return [...new Set([...one.keys(), ...other.keys()])].filter((file) => one.get(file) !== other.get(file));
}

async function plainRun(root, project) {
  const results = path.join(root, '.results');
  const sources = globSync(TESTS, { cwd: project }).map(sourceOf);
  const { status } = await measured(project, [
    path.join(root, 'node_modules/vitest/vitest.mjs'),
    'run',
    '--reporter=json',
    `--outputFile=${results}/tests.json`,
    ...[
      'enabled',
      'provider=istanbul',
      'reporter=json-summary',
      'reportOnFailure',
      ...sources.map((file) => `include=${file}`),
    ].map((flag) => `--coverage.${flag}`),
    `--coverage.reportsDirectory=${results}/coverage`,
  ]);
  const read = (file) => JSON.parse(fs.readFileSync(path.join(results, file), 'utf8'));
  const { total } = read('coverage/coverage-summary.json');
  const { numPassedTests: passed, numFailedTests: failed } = read('tests.json');
  return { status, passed, failed, branches: total.branches.pct, lines: total.lines.pct };
}

async function testsOfShards(project) {
  for (let shard = 1; shard <= SHARDS; shard++)
    await measured(project, [CLI, 'generate', 'src', '--fresh', '--shard', `${shard}/${SHARDS}`]);
  fs.rmSync(path.join(project, 'uta-report'), { recursive: true });
  return takeTests(project);
}

/** The sources that the last run worked on, with or without success. */
function sourcesTried(project) {
  const { stdout } = spawnSync(process.execPath, [CLI, 'generate', 'src', '--json'], { cwd: project, maxBuffer: 1e8 });
  return JSON.parse(stdout).files.flatMap(({ source, status }) => (status === 'skipped' ? [] : source));
}

async function secondsOneByOne(project, sources) {
  let seconds = 0;
  for (const source of sources) seconds += (await measured(project, [CLI, 'generate', source, '--stdout'])).seconds;
  return seconds;
}

export async function measureBulk(root, project, { shards, singly }) {
  takeTests(project);
  const { seconds, megabytes, samples } = await measured(project, [CLI, 'generate', 'src', '--fresh']);
  const written = readTests(project);
  const again = await measured(project, [CLI, 'generate', 'src']);
  const sources = sourcesTried(project);
  console.table({ 'plain Vitest': await plainRun(root, project) });
  console.log('Files that the second run changed:', differing(written, takeTests(project)));
  const coldSeconds = singly ? await secondsOneByOne(project, sources) : undefined;
  const half = samples.length / 2;
  console.table({
    bulk: rounded({
      sources: sources.length,
      testFiles: written.size,
      seconds,
      ...(singly && { coldSeconds, ratio: seconds / coldSeconds }),
      secondRun: again.seconds,
      megabytes,
      firstHalf: Math.max(...samples.slice(0, half)),
      secondHalf: Math.max(...samples.slice(half)),
    }),
  });
  if (shards) console.log('Files that differ in shards:', differing(written, await testsOfShards(project)));
}
