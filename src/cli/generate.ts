import fs from 'node:fs';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { INJECTION_MODES, type BulkRequest, type Shard } from '../assistant/bulk/bulk-types';
import { UserError } from '../assistant/errors';
import { DIAGRAM_EXTENSION } from '../assistant/patterns/generate-from-diagrams';
import type { Task } from '../assistant/task';
import type { Workspace } from '../assistant/workspace';
import { generateFolders } from './generate-all';
import { generateFiles, parseTarget, type FileOptions } from './generate-files';
import { perform, type CommandOutcome } from './perform';
import { authorOption, reportOption } from './report-options';

type FolderOptions = Pick<BulkRequest, 'include' | 'exclude' | 'changed' | 'shard' | 'jobs' | 'fresh' | 'report'>;
type GenerateOptions = FileOptions & FolderOptions & { budget?: number };

const MOST_JOBS = 64;

const EXAMPLES = `
Examples:
  uta generate src/cart.ts                 tests for everything that the file exports
  uta generate src/cart.ts#Cart.add        tests for one method
  uta generate src/cart.ts --line 42       a test that reaches one line
  uta generate src/cart.ts --from test/checkout.int.test.ts
                                           isolated tests of the calls that this test makes
  uta generate src/cart.ts --skeleton      one test per method, to fill in
  uta generate docs/checkout.md            a test for each path of a sequence diagram
  uta generate src --report                tests for a whole folder, and a report on them
  uta generate src --changed origin/main   tests for what a branch changed`;

function wholeNumber(text: string): number {
  if (!/^\d{1,9}$/.test(text)) throw new InvalidArgumentError('It takes a whole number, such as 7.');
  return Number(text);
}

function seconds(text: string): number {
  if (!(Number(text) > 0)) throw new InvalidArgumentError('It takes a number of seconds above 0.');
  return Number(text);
}

function jobCount(text: string): number {
  if (/^[1-9]\d*$/.test(text) && Number(text) <= MOST_JOBS) return Number(text);
  throw new InvalidArgumentError(`It takes a whole number from 1 to ${MOST_JOBS}.`);
}

function shardOf(text: string): Shard {
  const [index = 0, count = 0] = /^(\d{1,4})\/(\d{1,4})$/.exec(text)?.slice(1).map(Number) ?? [];
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError('It takes I/N with I from 1 to N, such as 2/4.');
}

function moreGlobs(glob: string, earlier: string[] = []): string[] {
  if (glob.replaceAll('/', '') === '') throw new InvalidArgumentError('It takes a glob, such as "src/legacy/**".');
  return [...earlier, glob];
}

function generateTargets(
  workspace: Workspace,
  task: Task,
  targets: string[],
  { include, exclude, changed, shard, jobs, fresh, report, budget, ...rest }: GenerateOptions,
): Promise<CommandOutcome> {
  const options = { ...rest, budgetSeconds: budget };
  const forFolders = { include, exclude, changed, shard, jobs, fresh, report };
  if (targets.length === 0 && changed === undefined) {
    throw new UserError('There is nothing to generate tests for.', 'Name a file or a folder, as in: uta generate src');
  }
  const hasFolders =
    Object.values(forFolders).some((value) => value !== undefined) ||
    targets.some((target) => fs.statSync(target, { throwIfNoEntry: false })?.isDirectory());
  if (
    (hasFolders || targets.length > 1) &&
    (options.out !== undefined || options.stdout || options.timings || options.line !== undefined)
  ) {
    throw new UserError(
      '--out, --stdout, --line and --timings take one source file.',
      'Name one, or leave the option out.',
    );
  }
  if (
    options.from !== undefined &&
    (hasFolders || targets.length > 1 || options.skeleton || DIAGRAM_EXTENSION.test(targets[0]!))
  )
    throw new UserError('--from takes one source file, and makes no skeleton.', 'Name one, or leave the option out.');
  const part = targets.find((target) => parseTarget(target).subject !== undefined || DIAGRAM_EXTENSION.test(target));
  if (hasFolders && part !== undefined) {
    throw new UserError(
      `A run over folders takes whole files of code, and ${part} is not one.`,
      'Generate it on its own.',
    );
  }
  return hasFolders || (targets.length > 1 && part === undefined && !options.skeleton)
    ? generateFolders(workspace, task, targets.length > 0 ? targets : ['.'], { ...options, ...forFolders })
    : generateFiles(workspace, task, targets, options);
}

export function addGenerateCommand(program: Command): void {
  program
    .command('generate')
    .description('write tests for source files and folders')
    .argument('[targets...]', 'FOLDER, FILE, FILE#Class, FILE#Class.method or FILE#function')
    .option('--skeleton', 'write one test per method, with placeholders, and run it isolated')
    .addOption(
      new Option(
        '--mocks <library>',
        "the runner's own mocks, or Sinon (default: Sinon if the project has it)",
      ).choices(['native', 'sinon']),
    )
    .addOption(new Option('--injection <mode>', 'how doubles get into a class').choices(INJECTION_MODES))
    .option('--seed <number>', 'the same seed gives the same file (default: 1)', wholeNumber)
    .option(
      '--budget <seconds>',
      'the longest that the search of one file may take (default: 60, in a folder 180)',
      seconds,
    )
    .addOption(authorOption())
    .option('--json', 'print one JSON object')
    .optionsGroup('For one file:')
    .option('--out <file>', 'the test file, in place of where the project keeps its tests')
    .option('--stdout', 'print the test file and write nothing')
    .option('--from <test file>', 'run this test file, and make isolated tests of its calls to the source')
    .option('--line <number>', 'add only a test that reaches this line', wholeNumber)
    .option('--timings', 'show the time and the work of each phase')
    .optionsGroup('For folders:')
    .option('--include <glob>', 'only the sources that match; may be repeated', moreGlobs)
    .option('--exclude <glob>', 'not the sources that match; may be repeated', moreGlobs)
    .addOption(new Option('--changed [ref]', 'only the sources that git says changed since this commit').preset('HEAD'))
    .option('--shard <i/n>', 'do the Ith of N parts, and write its result for "uta report"', shardOf)
    .option('--jobs <number>', 'how many files to work on at once (default: the cores, up to 3)', jobCount)
    .option('--fresh', 'also work on the files that an earlier run finished')
    .addOption(reportOption())
    .addHelpText('after', EXAMPLES)
    .action((targets: string[], options: GenerateOptions) =>
      perform(options.json, async (workspace, task) => generateTargets(workspace, task, targets, options)),
    );
}
