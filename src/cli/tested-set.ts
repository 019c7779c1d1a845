import type { Command } from 'commander';
import { saveChanges } from '../assistant/edits/pending-files';
import { UserError } from '../assistant/errors';
import { testedSet } from '../assistant/fix/tested-set';
import { perform } from './perform';

interface TestedSetOptions {
  add?: string[];
  remove?: string[];
  json?: boolean;
}

export function addTestedSetCommand(program: Command): void {
  program
    .command('tested-set')
    .description('show or change which code runs for real in tests')
    .option('--add <entries...>', 'paths, globs, starts of class names, $PACKAGE, $FOLDER, $PARENT or <unnamed>')
    .option('--remove <entries...>', 'entries of the list')
    .option('--json', 'print one JSON object')
    .addHelpText('after', "\nExample:\n  uta tested-set --add '$FOLDER' src/money --remove '$PACKAGE'")
    .action(({ add = [], remove = [], json }: TestedSetOptions) =>
      perform(json, async (workspace) => {
        const file = process.cwd();
        const { entries: present } = await testedSet(workspace, { file });
        const unknown = remove.find((entry) => !present.includes(entry));
        if (unknown !== undefined)
          throw new UserError(`The Tested Set does not list ${unknown}.`, `It lists: ${present.join(', ')}.`);
        if (add.includes(''))
          throw new UserError('An entry is empty.', "Put a token in single quotes, as in '$FOLDER'.");
        const entries = [...new Set([...present, ...add])].filter((entry) => !remove.includes(entry));
        const { change } = await testedSet(workspace, { file, entries });
        if (change.text !== (change.previousText ?? '')) saveChanges([change]);
        return { json: { testedSet: entries }, text: entries.join('\n') };
      }),
    );
}
