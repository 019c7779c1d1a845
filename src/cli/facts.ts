import path from 'node:path';
import type { Command } from 'commander';
import { facts } from '../assistant/facts/facts';
import { factsText } from '../assistant/facts/facts-text';
import { perform, shown } from './perform';

export function addFactsCommand(program: Command): void {
  program
    .command('facts')
    .description("list each generated test's change and effect, the open branches and the surviving mutants")
    .argument('<file>', 'a source, or its test file')
    .option('--json', 'print one JSON object')
    .addHelpText('after', '\nExample, before you or an agent rewrite generated tests:\n  uta facts src/cart.ts')
    .action((file: string, { json }: { json?: boolean }) =>
      perform(json, async (workspace, task) => {
        const result = await facts(workspace, { file: path.resolve(file) }, task);
        const { source, testFile, draft } = result;
        const head = draft
          ? `${shown(testFile)} does not exist. These facts are about the draft that "uta generate" would write:\n\n${draft.text}`
          : `The tests of ${shown(source)} belong in ${shown(testFile)}.\n`;
        return { json: { ...result }, text: `${head}\n${factsText(result, shown)}` };
      }),
    );
}
