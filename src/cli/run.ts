import path from 'node:path';
import type { Command } from 'commander';
import { attributeRun, totalsOf } from '../assistant/reports/reports';
import { run } from '../assistant/run/run';
import { perform } from './perform';
import { authorOption, reportOption } from './report-options';
import { finishRun, type ReportOptions } from './run-report';
import { hasFailures, runJson, runText } from './run-text';

interface RunOptions extends ReportOptions {
  title?: string;
  flow?: boolean;
  isolate?: boolean;
  coverage?: boolean;
  json?: boolean;
}

const EXAMPLES = `
Examples:
  uta run                                 every test, with changed outcomes and recommendations
  uta run src/cart.test.ts --flow         the calls that each test makes
  uta run -t "adds an item" --isolate     one test, with the outside world blocked`;

export function addRunCommand(program: Command): void {
  program
    .command('run')
    .description('run tests with tracing, and print their results and recommendations')
    .argument('[files...]', 'test files or folders (default: the current folder)')
    .option('-t, --title <text>', 'run only the tests whose title contains this text')
    .option('--flow', "print each test's calls")
    .option('--isolate', 'block the network, file writes and processes, and show what was blocked')
    .option('--coverage', 'measure coverage and list the largest gaps')
    .addOption(authorOption())
    .addOption(reportOption())
    .option('--json', 'print one JSON object')
    .addHelpText('after', EXAMPLES)
    .action((targets: string[], { title, flow = false, isolate, coverage, author, report, json }: RunOptions) =>
      perform(json, async (workspace, task) => {
        const files = (targets.length > 0 ? targets : ['.']).map((target) => path.resolve(target));
        const whole = await run(workspace, { files, title, isolate, coverage: coverage || report !== undefined }, task);
        const result = attributeRun(whole, author);
        const ending = await finishRun(whole, result, { author, report });
        const totals = result.coverage && totalsOf(result.coverage);
        return {
          json: { ...runJson(result, flow), coverage: totals },
          text: json ? '' : [runText(result, flow, totals), ...ending].join('\n'),
          failed: hasFailures(whole),
        };
      }),
    );
}
