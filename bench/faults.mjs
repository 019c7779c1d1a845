// Kills one process of a command at a random moment, and checks what is left.
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { globSync } from 'tinyglobby';
import { withProject } from './made-projects.mjs';
import { CLI, Family, succeeded } from './processes.mjs';

const KILLS = 100;
const SETTLING_MS = 3000;
const TEST = 'src/people.controller.test.ts';
const GENERATE = [CLI, 'generate', 'src/people.controller.ts'];
const FIX = [CLI, 'fix', TEST, '--apply', 'mock-it'];

/** Every file of the project with its text, as one string. */
function stateOf(root) {
  const files = globSync('**', { cwd: root, dot: true, ignore: ['node_modules/**'] }).sort();
  return JSON.stringify(files.map((file) => [file, fs.readFileSync(path.join(root, file), 'utf8')]));
}

function printDifference(state, expected) {
  const [files, expectedFiles] = [state, expected].map((each) => new Map(JSON.parse(each)));
  for (const file of new Set([...files.keys(), ...expectedFiles.keys()]))
    if (files.get(file) !== expectedFiles.get(file)) console.log(`Unexpected ${file}:\n${files.get(file) ?? 'gone'}`);
}

/** A command with the only two states that it may leave: the one before it, and the one after an undisturbed run. */
async function trialOf(root, args, testText) {
  const file = path.join(root, TEST);
  const reset = () => (testText === undefined ? fs.rmSync(file, { force: true }) : fs.writeFileSync(file, testText));
  reset();
  const before = stateOf(root);
  const { seconds } = await succeeded(root, args);
  return { args, reset, seconds, before, after: stateOf(root) };
}

/** Undefined when the command ended before its time came. */
async function killDuring(root, { args, seconds }) {
  const family = new Family(root, args);
  await setTimeout(Math.random() * seconds * 1000);
  const { pids } = family;
  const victim = pids[Math.floor(Math.random() * pids.length)];
  let killed;
  try {
    killed = victim !== undefined && process.kill(victim, 'SIGKILL');
  } catch {
    killed = false;
  }
  await family.ended;
  for (let waited = 0; waited < SETTLING_MS && family.pids.length > 0; waited += 50) await setTimeout(50);
  return killed ? { wasEngine: victim === family.child.pid, survivors: family.pids } : undefined;
}

export async function measureFaults() {
  await withProject({}, async (root) => {
    await succeeded(root, [...GENERATE, '--skeleton']);
    const skeleton = fs.readFileSync(path.join(root, TEST), 'utf8');
    const trials = [await trialOf(root, GENERATE, undefined), await trialOf(root, FIX, skeleton)];
    const counts = { kills: 0, ofTheEngine: 0, damaged: 0, survivors: 0, nextCommandFailed: 0 };
    while (counts.kills < KILLS) {
      const trial = trials[counts.kills % trials.length];
      trial.reset();
      const kill = await killDuring(root, trial);
      if (!kill) continue;
      counts.kills++;
      counts.ofTheEngine += Number(kill.wasEngine);
      counts.survivors += kill.survivors.length;
      for (const pid of kill.survivors) process.kill(pid, 'SIGKILL');
      const state = stateOf(root);
      if (state !== trial.before && state !== trial.after) {
        counts.damaged++;
        printDifference(state, trial.after);
      }
      if (state !== trial.before) trial.reset();
      const status = await new Family(root, trial.args).ended;
      counts.nextCommandFailed += Number(status !== 0 || stateOf(root) !== trial.after);
    }
    console.table([counts]);
  });
}
