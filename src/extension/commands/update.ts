import path from 'node:path';
import {
  describeChange,
  needsAttention,
  sharesRewrite,
  type ChangedResult,
  type UpdateResult,
} from '../../assistant/update/update-types';
import { fileOf } from '../documents/files';
import { Snapshot } from '../documents/snapshot';
import { writeChanges } from '../documents/write-changes';
import { count, execute, notify } from '../messages';
import type { Choice } from '../preview/preview';
import { loadProposals, previewsAlways, propose, withFilesOf } from '../preview/proposals';
import { adviceOfGeneration, type Advice } from '../recommendations/advice';
import { adviceOfChangedResult, adviceOfFailure } from '../recommendations/upkeep-advice';
import type { Commands, Services } from '../services';
import { chosenFolder, chosenScope, type ChosenScope } from './targets';

const ORIGIN = 'update';

function describeUpdate({ sources, repairs, changes, failures, findings, notes }: UpdateResult, added: number): string {
  if (sources.length === 0) return 'No source has changed since the last commit.';
  const open = changes.filter(({ status }) => status !== 'accepted');
  const accepted = changes.length - open.length;
  const sentences = [
    open.length === 1 && `Changed result: ${describeChange(open[0]!)}.`,
    open.length > 1 && `${open.length} results have changed.`,
    failures.length > 0 && `${count(failures.length, 'failure remains', 'failures remain')}.`,
    accepted > 0 && `Accepted ${count(accepted, 'changed result')}.`,
    repairs.length > 0 && `Made ${count(repairs.length, 'repair')}.`,
    added > 0 && `Added ${count(added, 'test')}.`,
    findings.length > 0 && `Found ${count(findings.length, 'suspected bug')}.`,
  ].filter(Boolean);
  return sentences.length > 0 ? sentences.join(' ') : (notes[0] ?? 'The tests are up to date.');
}

/** A message keeps its button after a quick fix has accepted some of its results. */
async function acceptResults({ advice, history }: Services, offered: ChangedResult[]): Promise<void> {
  const isAbout = ({ location }: Advice, result: ChangedResult): boolean =>
    sharesRewrite(result, location as ChangedResult);
  const results = offered.filter((result) => advice.placed().some((open) => isAbout(open.advice, result)));
  const { withAccepted } = await loadProposals();
  const changes = withAccepted(await withFilesOf(results), results);
  await history.track(changes, async () => {
    await writeChanges(changes);
    advice.remove((open) => results.some((result) => isAbout(open, result)));
  });
}

/** Lists what is left to a person, and sums up. */
async function report(services: Services, result: UpdateResult, snapshot: Snapshot, added: number): Promise<void> {
  const { changes, failures, repairs, notes } = result;
  const open = changes.filter(({ status }) => status !== 'accepted');
  const advice = [
    ...open.map((change) => adviceOfChangedResult(change, snapshot)),
    ...failures.map((failure) => adviceOfFailure(failure, snapshot)),
    ...adviceOfGeneration(result, snapshot),
  ];
  await snapshot.include(advice.map(({ location }) => location));
  const looked = [...result.sources, ...result.testFiles, ...advice.map(({ location }) => location.file)];
  services.advice.replace(ORIGIN, advice, ({ location }) => !looked.includes(location.file));
  for (const { file, line, message } of repairs) services.log.info(`${file}:${line} ${message}`);
  for (const note of notes) services.log.info(note);
  const pending = open.filter(({ rewrite }) => rewrite);
  notify(needsAttention(result) ? 'warning' : 'info', describeUpdate(result, added), {
    ...(advice.length > 0 && { 'Show Details': execute('uta.recommendations.focus') }),
    ...(pending.length > 0 && {
      [pending.length > 1 ? 'Accept All' : 'Accept']: execute('uta.acceptResults', pending),
    }),
    ...(repairs.length + notes.length > 0 && { 'Show Log': execute('uta.showLog') }),
  });
}

async function update(
  services: Services,
  scope: ChosenScope,
  previews = previewsAlways(scope.targets[0]!),
): Promise<void> {
  const [file = ''] = scope.targets;
  const job = { title: `Updating the tests of ${path.basename(file)}`, file, long: true };
  await services.engine.work(job, async (perform) => {
    const snapshot = new Snapshot();
    const result = await perform('update', { ...scope, accept: false, write: false });
    snapshot.assume(result.files);
    const files = await withFilesOf(result.changes, result.files);
    if (!previews || files.length === 0) {
      await writeChanges(result.files);
      return report(services, result, snapshot, result.added.length);
    }
    const apply = async ({ changes, kept, accepted }: Choice): Promise<void> => {
      await writeChanges(changes);
      const chosen = result.changes.map((each): ChangedResult =>
        accepted.includes(each) ? { ...each, status: 'accepted' } : each,
      );
      await report(services, { ...result, changes: chosen }, snapshot, kept.length);
    };
    const proposal = await propose(perform, files, result.mended);
    await services.preview.show({ proposal, results: result.changes, repairs: result.repairs, apply });
  });
}

export function updateCommands(services: Services): Commands {
  return {
    update: (_clicked: unknown, explorer: unknown) => update(services, chosenScope(explorer)),
    updateWithPreview: (_clicked: unknown, explorer: unknown) => update(services, chosenScope(explorer), true),
    updateChanged: async () => {
      const folder = await chosenFolder();
      if (folder) await update(services, { targets: [fileOf(folder.uri)], since: 'HEAD' });
    },
    acceptResults: (results: ChangedResult[]) => acceptResults(services, results),
  };
}
