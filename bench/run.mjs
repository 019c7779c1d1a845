// docs/benchmarks.md describes the method of each benchmark.
import fs from 'node:fs';
import path from 'node:path';
import { Argument, program } from 'commander';
import { measureApplications } from './applications.mjs';
import { measureBulk } from './bulk.mjs';
import { measureFaults } from './faults.mjs';
import { CLI } from './processes.mjs';
import { ensureProjects } from './projects.mjs';
import { measureQuality } from './quality.mjs';
import { measureScale, measureSpeed } from './speed.mjs';

function prepared(set, { folder }) {
  const entries = JSON.parse(fs.readFileSync(path.join(import.meta.dirname, 'sets', `${set}.json`), 'utf8'));
  const root = path.resolve(folder, set);
  ensureProjects(entries, root);
  return { entries, root };
}

const quality = (set) => async (options) => {
  const { entries, root } = prepared(set, options);
  if (!options.prepare) await measureQuality(set, entries, root, options);
};

const BENCHMARKS = {
  typescript: quality('typescript'),
  javascript: quality('javascript'),
  unseen: quality('unseen'),
  services: quality('services'),
  'first-try': quality('first-try'),
  speed: (options) => options.prepare || measureSpeed(),
  scale: (options) => options.prepare || measureScale(),
  faults: (options) => options.prepare || measureFaults(),
  bulk(options) {
    const { root } = prepared('typescript', options);
    return options.prepare || measureBulk(root, path.join(root, 'grpc-grpc-js'), options);
  },
};

program
  .name('npm run bench --')
  .addArgument(new Argument('[benchmarks...]').choices(Object.keys(BENCHMARKS)).default(Object.keys(BENCHMARKS), 'all'))
  .option('--only <text>', 'the files with this in their path, or of this kind', '')
  .option('--mutation', "add Stryker's score, which is slow", false)
  .option('--warm', 'also time each file in a warm engine', false)
  .option('--singly', 'repeat the bulk run with a cold command for each file, and compare the time', false)
  .option('--shards', 'repeat the bulk run in shards, and compare the files', false)
  .option('--prepare', 'only download and install, so that the measuring can be done offline')
  .option(
    '--folder <folder>',
    'where the projects and results are kept',
    path.join(import.meta.dirname, '../.cache/bench'),
  )
  .action(async (names, options) => {
    for (const name of names) await BENCHMARKS[name](options);
  });

program
  .command('applications')
  .description('generate for whole applications, and judge the tests with their own runners')
  .argument('<folders...>', 'clean git work trees, with their packages installed')
  .option('--uta <cli>', 'the cli.js of the build to measure', CLI)
  .option('--jobs <number>', 'how many files uta works on at once')
  .option('--judge-only', 'judge the tests that are already in the folders', false)
  .action((folders, _, command) => measureApplications(folders, command.optsWithGlobals()));

await program.parseAsync();
