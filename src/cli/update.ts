import path from 'node:path';
import type { Command } from 'commander';
import { unifiedDiff } from '../assistant/edits/unified-diff';
import { Authors } from '../assistant/reports/authors';
import { counted } from '../assistant/reports/reports';
import { updateScopeOf } from '../assistant/update/default-scope';
import { update } from '../assistant/update/update';
import {
  describeChange,
  needsAttention,
  type ChangedResult,
  type Remark,
  type UpdateResult,
} from '../assistant/update/update-types';
import { colors } from './colors';
import { perform, shown } from './perform';
import { section } from './run-text';

interface UpdateOptions {
  since?: string;
  accept?: boolean;
  dryRun?: boolean;
  json?: boolean;
}

const EXAMPLES = `
Examples:
  uta update                        the tests of what changed since the last commit
  uta update --since origin/main    the tests of what a branch changed
  uta update src/cart.ts --dry-run  the diff, for one source
  uta update --accept               also rewrite the expectations of changed results`;

function remarkLines({ file, line, titles, message }: Remark): string[] {
  const [first, ...rest] = [...(titles ? [titles.join(' › ')] : []), ...message.trim().split('\n')];
  return [`  ${shown(file)}:${line} ${first}`, ...rest.map((each) => `    ${each}`)];
}

function changeLines({ reason, note, newTitle, ...change }: ChangedResult): string[] {
  const title = newTitle === undefined ? undefined : `Its title is now: ${newTitle}`;
  const more = [reason, change.status === 'accepted' && note, title].filter(Boolean);
  return remarkLines({ ...change, message: [describeChange(change), ...more].join('\n') });
}

function closingLines({ sources, files, changes, failures }: UpdateResult, { dryRun, since }: UpdateOptions): string[] {
  if (sources.length === 0) return [`No source has changed since ${since}. Name a path, or a commit with --since.`];
  const pending = changes.filter(({ status }) => status === 'pending').length;
  return [
    ...files.map(({ file }) => `${dryRun ? 'Would write' : 'Wrote'} ${shown(file)}`),
    ...(pending > 0
      ? [`${counted(pending, 'changed result')} may be a regression. If all are meant, add --accept.`]
      : []),
    ...(files.length + changes.length + failures.length === 0 ? ['The tests are up to date.'] : []),
  ];
}

function updateText(result: UpdateResult, options: UpdateOptions): string {
  const { files, added, repairs, changes, failures, findings, notes } = result;
  const changesOf = (isAccepted: boolean): string[] =>
    changes.filter(({ status }) => (status === 'accepted') === isAccepted).flatMap(changeLines);
  return [
    ...(options.dryRun ? files.map((change) => unifiedDiff(change, process.cwd())) : []),
    ...section('Repaired', repairs.flatMap(remarkLines)),
    ...section(
      'Added',
      added.map(({ file, titles }) => `  ${shown(file)} ${titles.join(' › ')}`),
    ),
    ...section('Accepted results', changesOf(true)),
    ...section('Changed results', changesOf(false)),
    ...section('Still failing', failures.flatMap(remarkLines)),
    ...section('Suspected bugs', findings.flatMap(remarkLines)),
    ...notes.map((note) => colors.dim(note)),
    ...closingLines(result, options),
  ].join('\n');
}

function updateJson({ files, added, changes, findings, ...rest }: UpdateResult): Record<string, unknown> {
  const titled = <Item extends { titles: string[] }>(item: Item): Item => ({ ...item, title: item.titles.join(' ') });
  return {
    ...rest,
    mended: undefined,
    files: files.map((change) => ({
      file: change.file,
      status: change.previousText === undefined ? 'created' : 'changed',
      diff: unifiedDiff(change, process.cwd()),
    })),
    tests: added.map(titled),
    changes: changes.map((change) => titled({ ...change, rewrite: undefined })),
    findings: new Authors().attribute(findings),
  };
}

export function addUpdateCommand(program: Command): void {
  program
    .command('update')
    .description('bring the tests of changed sources up to date')
    .argument('[paths...]', 'sources, tests or folders (default: what changed since the last commit)')
    .option('--since <ref>', 'only what git says changed since this commit')
    .option('--accept', 'rewrite the expectations of changed results')
    .option('--dry-run', 'print the diff and write nothing')
    .option('--json', 'print one JSON object')
    .addHelpText('after', EXAMPLES)
    .action((paths: string[], options: UpdateOptions) =>
      perform(options.json, async (workspace, task) => {
        const targets = paths.map((each) => path.resolve(each));
        const scope = updateScopeOf(targets, options.since, process.cwd());
        const result = await update(workspace, { ...scope, accept: !!options.accept, write: !options.dryRun }, task);
        const text = updateText(result, { ...options, since: scope.since });
        return { json: options.json ? updateJson(result) : {}, text, failed: needsAttention(result) };
      }),
    );
}
