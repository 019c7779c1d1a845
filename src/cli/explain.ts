import path from 'node:path';
import type { Command } from 'commander';
import { explain } from '../assistant/explain/explain';
import type { ExplainedCollaborator, ExplainResult } from '../assistant/explain/explain-types';
import { colors } from './colors';
import { perform, shown } from './perform';

const HEADINGS = ['Line', 'Collaborator', 'Decision', 'Reason'];
const LONGEST_LABEL = 48;
const GAP = '  ';

function labelOf({ name, type, decision, module }: ExplainedCollaborator): string {
  const base = path.basename(module ?? '');
  // The reason for a module mock is about the module.
  if (decision === 'module-mock' && !name.endsWith(base))
    return `${name} (${path.isAbsolute(module!) ? base : module})`;
  const label = type === undefined ? name : `${name}: ${type}`;
  const room = Math.max(LONGEST_LABEL, name.length);
  return label.length > room ? `${label.slice(0, room - 1)}…` : label;
}

/** A row for each collaborator, with its setting below the reason, which keeps the table narrow. */
function tableOf(collaborators: readonly ExplainedCollaborator[]): string[] {
  const rows = collaborators.map((each) => [String(each.line ?? ''), labelOf(each), each.decision, each.reason]);
  const widths = HEADINGS.map((heading, at) => Math.max(heading.length, ...rows.map((row) => row[at]!.length)));
  const aligned = (cells: string[]): string =>
    cells
      .map((cell, at) => (at === 0 ? cell.padStart(widths[at]!) : cell.padEnd(widths[at]!)))
      .join(GAP)
      .trimEnd();
  return [
    colors.bold(aligned(HEADINGS)),
    ...collaborators.flatMap(({ setting }, at) => [
      aligned(rows[at]!),
      ...(setting === undefined ? [] : [colors.dim(aligned(['', '', '', `change: ${setting}`]))]),
    ]),
  ];
}

function textOf(file: string, { collaborators, pinnedVariables, notes }: ExplainResult): string {
  const variables = pinnedVariables.map(({ name, isSet }) => (isSet ? name : `${name} (unset)`));
  const remarks = [
    ...(variables.length > 0 ? [`Pinned before the source loads: ${variables.join(', ')}.`] : []),
    ...(collaborators.some(({ setting }) => setting) ? ['The settings go in uta.config.json.'] : []),
    ...notes,
  ];
  const table = collaborators.length > 0 ? tableOf(collaborators) : [`${shown(file)} has no collaborators.`];
  return [table.join('\n'), remarks.join('\n')].filter(Boolean).join('\n\n');
}

export function addExplainCommand(program: Command): void {
  program
    .command('explain')
    .description("list a source's collaborators, and whether generated tests run or replace each; runs no code")
    .argument('<file>', 'the source file')
    .option('--json', 'print one JSON object')
    .addHelpText('after', '\nExample:\n  uta explain src/orders.service.ts')
    .action((file: string, { json }: { json?: boolean }) =>
      perform(json, async (workspace) => {
        const result = await explain(workspace, { file: path.resolve(file) });
        // Offsets serve only the editor, and JSON leaves out what is undefined.
        const collaborators = result.collaborators.map((each) => ({ ...each, ranges: undefined }));
        return { json: { ...result, collaborators }, text: textOf(path.resolve(file), result) };
      }),
    );
}
