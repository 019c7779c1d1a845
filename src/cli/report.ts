import type { Command } from 'commander';
import { REPORT_FOLDER } from '../assistant/bulk/bulk-types';
import { mergeResults, saveReport } from '../assistant/reports/reports';
import { perform } from './perform';
import { authorOption } from './report-options';
import { reportJson, reportText } from './report-text';

interface ReportOptions {
  out: string;
  author?: string;
  json?: boolean;
}

const EXAMPLES = `
Examples:
  uta report                                 merge the shards in ${REPORT_FOLDER}
  uta report --author ada --out for-ada      one person's findings, failures and recommendations`;

export function addReportCommand(program: Command): void {
  program
    .command('report')
    .description('merge the results of shards, and write the page, JSON, SARIF and LCOV')
    .argument('[results...]', `result files, or folders that hold them (default: ${REPORT_FOLDER})`)
    .option('--out <folder>', 'where to write the reports', REPORT_FOLDER)
    .addOption(authorOption())
    .option('--json', 'print one JSON object')
    .addHelpText('after', EXAMPLES)
    .action((targets: string[], { out, author, json }: ReportOptions, command: Command) =>
      perform(json, async () => {
        const report = mergeResults(targets.length > 0 ? targets : [REPORT_FOLDER], process.cwd(), author);
        // One person's part must not take the place of the whole that it was read from.
        const onlyPrints = author !== undefined && command.getOptionValueSource('out') === 'default';
        const written = onlyPrints ? [] : await saveReport(report, out, process.cwd());
        return {
          json: reportJson(report, written),
          text: reportText(report, written),
          failed: report.failures.length > 0,
        };
      }),
    );
}
