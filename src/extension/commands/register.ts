import * as vscode from 'vscode';
import { showError } from '../errors/show-error';
import type { Services } from '../services';
import { checkCommands } from './check';
import { exampleCommands } from './examples';
import { fixCommands } from './fix';
import { generateCommands } from './generate';
import { generateAllCommands } from './generate-all';
import { helpCommands } from './help';
import { improveCommands } from './improve';
import { patternCommands } from './patterns';
import { previewCommands } from './preview';
import { runCommands } from './run';
import { testedSetCommands } from './tested-set';
import { testingCommands } from './testing';
import { untestedCommands } from './untested';
import { updateCommands } from './update';
import { viewCommands } from './views';

const COMMAND_GROUPS = [
  generateCommands,
  generateAllCommands,
  exampleCommands,
  untestedCommands,
  updateCommands,
  checkCommands,
  improveCommands,
  previewCommands,
  patternCommands,
  runCommands,
  testingCommands,
  fixCommands,
  testedSetCommands,
  viewCommands,
  helpCommands,
];

/** Whatever goes wrong in a command ends in one message. */
export function registerCommands(services: Services): vscode.Disposable {
  const commands = COMMAND_GROUPS.flatMap((group) => Object.entries(group(services)));
  return vscode.Disposable.from(
    ...commands.map(([name, handler]) =>
      vscode.commands.registerCommand(`uta.${name}`, async (...args: never[]) => {
        try {
          await handler(...args);
        } catch (error) {
          showError(error, services.log);
        }
      }),
    ),
  );
}
