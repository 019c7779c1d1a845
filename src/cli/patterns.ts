import path from 'node:path';
import type { Command } from 'commander';
import { UserError } from '../assistant/errors';
import { applyContracts } from '../assistant/patterns/apply-contracts';
import { Authors } from '../assistant/reports/authors';
import { run } from '../assistant/run/run';
import { saveFlow } from '../assistant/run/save-flow';
import { findingText, generationJson, generationText } from './generate-text';
import { perform, shown } from './perform';

interface SaveFlowOptions {
  title?: string;
  out?: string;
  stdout?: boolean;
  json?: boolean;
}

const MOST_LISTED = 5;

export function addContractsCommand(program: Command): void {
  program
    .command('contracts')
    .description('add each reusable contract to the tests of every class that implements or extends its type')
    .argument('[target]', 'one *.contract.ts file, or a folder of the package', '.')
    .option('--json', 'print one JSON object')
    .action((target: string, { json }: { json?: boolean }) =>
      perform(json, async (workspace, task) => {
        const { files, malformed } = await applyContracts(
          workspace,
          { target: path.resolve(target), write: true },
          task,
        );
        const authors = new Authors();
        const [ignored, ...findings] = [malformed, ...files.map((file) => file.findings)].map((each) =>
          authors.attribute(each, undefined),
        );
        const texts = [
          ...ignored!.map(findingText),
          ...files.map((file, index) => generationText(file, findings[index]!)),
        ];
        return {
          json: generationJson(files, [...ignored!, ...findings.flat()]),
          text: texts.join('\n') || 'No exported class implements or extends the type of a contract.',
          failed: malformed.length + findings.flat().length > 0,
        };
      }),
    );
}

export function addSaveFlowCommand(program: Command): void {
  program
    .command('save-flow')
    .description("run one test and save its calls as a Mermaid sequence diagram, which 'uta generate' reads back")
    .argument('<file>', 'the test file')
    .option('-t, --title <text>', 'the test whose title contains this text')
    .option('--out <file>', 'the diagram, in place of a .mmd file beside the test')
    .option('--stdout', 'print the diagram and write nothing')
    .option('--json', 'print one JSON object')
    .action((file: string, { title, out, stdout, json }: SaveFlowOptions) =>
      perform(json, async (workspace, task) => {
        const { tests, errors } = await run(workspace, { files: [path.resolve(file)], title }, task);
        const ran = tests.filter(({ status }) => status !== 'skipped');
        const test = ran.length === 1 ? ran[0] : ran.find(({ titles }) => titles.at(-1) === title);
        if (ran.length === 0)
          throw new UserError(
            `No test ran: ${errors[0]?.message ?? 'none has that title'}.`,
            'Check it with "uta run".',
          );
        if (!test) {
          const listed = ran.slice(0, MOST_LISTED).map(({ titles }) => `"${titles.join(' ')}"`);
          throw new UserError(
            `${ran.length} tests ran, and a diagram shows one.`,
            `Choose with --title, as among ${listed.join(', ')}.`,
          );
        }
        const saved = await saveFlow(workspace, { test, out: out && path.resolve(out), write: !stdout });
        return { json: { files: [saved] }, text: stdout ? saved.text : `Wrote ${shown(saved.file)}` };
      }),
    );
}
