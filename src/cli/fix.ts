import path from 'node:path';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { fixFile, type FixFileResult } from '../assistant/fix/fix-file';
import { FIX_TITLES, type FixName } from '../assistant/fix/fix-types';
import { attributeRun } from '../assistant/reports/reports';
import { perform, shown } from './perform';
import { hasFailures, runJson, summaryLine } from './run-text';

interface FixOptions {
  apply: FixName;
  title?: string;
  call?: string;
  line?: number;
  isolate: boolean;
  dryRun?: boolean;
  json?: boolean;
}

const EXAMPLES = `
Examples:
  uta fix src/cart.test.ts --apply mock-it
  uta fix src/cart.test.ts --apply accept-new-value --dry-run
  uta fix src/cart.test.ts --apply mock-it-to-fail -t "saves" --call CartRepository.save
  uta fix src/cart.test.ts --apply make-parameterized --line 12`;

function lineNumber(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError('A line is a whole number from 1.');
}

function fixText({ files, applied, withheld, outcome }: FixFileResult, { apply, dryRun }: FixOptions): string {
  const changes = files.map(({ file, text }) =>
    dryRun ? `\n// ${shown(file)} would become:\n${text}` : `Wrote ${shown(file)}`,
  );
  const nothing = applied.length + withheld.length === 0 ? [`"${apply}" has nothing to do in this file.`] : [];
  return [...applied, ...withheld, ...nothing, ...changes, summaryLine(outcome)].join('\n');
}

export function addFixCommand(program: Command): void {
  const names = Object.keys(FIX_TITLES).filter((name) => name !== 'turn-off');
  program
    .command('fix')
    .description('run a test file isolated, then apply a fix wherever it is offered')
    .argument('<file>', 'the test file')
    .addOption(new Option('--apply <fix>', 'the fix').choices(names).makeOptionMandatory())
    .option('-t, --title <text>', 'only in the tests whose title contains this text')
    .option('--call <label>', 'on this call of the flow, such as PersonService.getPerson')
    .option('--line <number>', 'at this line, for a fix that needs a cursor', lineNumber)
    .option('--no-isolate', 'let the test reach the outside world, to record a real value or a file left behind')
    .option('--dry-run', 'print the result and write nothing')
    .option('--json', 'print one JSON object')
    .addHelpText('after', EXAMPLES)
    .action((file: string, options: FixOptions) =>
      perform(options.json, async (workspace, task) => {
        const { apply, title, call, line, isolate, dryRun } = options;
        const result = await fixFile(
          workspace,
          { file: path.resolve(file), fix: apply, title, call, line, isolate, write: !dryRun },
          task,
        );
        const { files, applied, withheld, outcome } = result;
        return {
          json: {
            files: files.map(({ file: changed, text }) => ({ file: changed, text })),
            applied,
            withheld,
            ...runJson(attributeRun(outcome), false),
          },
          text: fixText(result, options),
          failed: hasFailures(outcome),
        };
      }),
    );
}
