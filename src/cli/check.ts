import path from 'node:path';
import { InvalidArgumentError, type Command } from 'commander';
import { REPORT_FOLDER } from '../assistant/bulk/bulk-types';
import { check } from '../assistant/check/check';
import { describeStrength, type CheckResult, type Gap } from '../assistant/check/check-types';
import { unifiedDiff } from '../assistant/edits/unified-diff';
import { Authors } from '../assistant/reports/authors';
import { counted, reportOfCheck, saveReport } from '../assistant/reports/reports';
import { colors } from './colors';
import { perform, shown } from './perform';
import { writtenText } from './report-text';
import { section } from './run-text';

interface CheckOptions {
  since?: string;
  min?: number;
  suggest: boolean;
  diff?: boolean;
  report?: string | true;
  json?: boolean;
}

const EXAMPLES = `
Examples:
  uta check src/cart.ts                             the gaps in the tests of one source
  uta check --since origin/main --min 80 --report   for a pull request, with SARIF to annotate it
  uta check src/cart.ts --diff | git apply          add the tests that close the gaps`;

function percent(text: string): number {
  const value = /^\d+(\.\d+)?%?$/.test(text) ? parseFloat(text) : NaN;
  if (value <= 100) return value;
  throw new InvalidArgumentError('It takes a percentage from 0 to 100, such as 80.');
}

/** The gaps that one test closes stand together, above its code. */
function gapLines(gaps: Gap[], hasSearched: boolean): string[] {
  const lineOf = ({ file, line, message }: Gap): string => `  ${shown(file)}:${line} ${message}`;
  const codes = [...new Set(gaps.flatMap(({ test }) => test?.code ?? []))];
  const closed = codes.flatMap((code) => {
    const own = gaps.filter(({ test }) => test?.code === code);
    const lines = [`// in ${shown(own[0]!.test!.file)}`, ...code.split('\n')];
    return [...own.map(lineOf), ...lines.map((line) => line && colors.dim(`      ${line}`)), ''];
  });
  const open = gaps.filter(({ test }) => !test).map(lineOf);
  return [
    ...section('Gaps, each above the test that closes it', closed.slice(0, -1)),
    ...section(hasSearched ? 'Gaps for which no test was found' : 'Gaps', open),
  ];
}

function checkText(result: CheckResult, { since, min = 0, suggest }: CheckOptions): string[] {
  const { sources, gaps, failures, notes, score } = result;
  if (sources.length === 0)
    return [since === undefined ? 'There is no code to check.' : `No code has changed since ${since}.`];
  return [
    ...gapLines(gaps, suggest),
    ...section(
      'Failing without any mutant',
      failures.map(({ file, line, message }) => `  ${shown(file)}:${line} ${message}`),
    ),
    ...notes,
    `${describeStrength(result)} ${counted(gaps.length, 'gap')} in ${counted(sources.length, 'source')}.`,
    ...(score < min ? [colors.red(`That is below the minimum of ${min}%.`)] : []),
  ];
}

export function addCheckCommand(program: Command): void {
  program
    .command('check')
    .description('list the uncovered branches and surviving mutants, each with the test that would close it')
    .argument('[paths...]', 'sources, tests or folders (default: the current folder)')
    .option('--since <ref>', 'only the lines that changed since the branch left this commit')
    .option('--min <percent>', 'exit with 1 when a smaller share of branches and mutants is tested', percent)
    .option('--no-suggest', 'do not search for closing tests, which is quicker')
    .option('--diff', 'print the closing tests as a diff, and the rest on standard error')
    .option('--report [folder]', `write the page, JSON and SARIF to this folder (default: ${REPORT_FOLDER})`)
    .option('--json', 'print one JSON object')
    .addHelpText('after', EXAMPLES)
    .action((paths: string[], options: CheckOptions) =>
      perform(options.json, async (workspace, task) => {
        const { since, suggest, report, min = 0 } = options;
        const cwd = process.cwd();
        const targets = (paths.length > 0 ? paths : ['.']).map((each) => path.resolve(each));
        const result = await check(workspace, { targets, since, suggest, coverage: report !== undefined }, task);
        const folder = report === true ? REPORT_FOLDER : report;
        const reports = folder === undefined ? [] : await saveReport(reportOfCheck(result), folder, cwd);
        const suggestions = result.suggestions.map((change) => ({ file: change.file, diff: unifiedDiff(change, cwd) }));
        const text = [...checkText(result, options), ...writtenText(reports)].join('\n');
        if (options.diff && !options.json) process.stderr.write(`${text}\n`);
        return {
          json: {
            ...result,
            gaps: options.json && new Authors().attribute(result.gaps),
            suggestions,
            coverage: undefined,
            reports,
          },
          text: options.diff ? suggestions.map(({ diff }) => diff).join('') : text,
          failed: result.score < min || result.failures.length > 0,
        };
      }),
    );
}
