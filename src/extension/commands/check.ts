import path from 'node:path';
import { describeStrength, type CheckResult } from '../../assistant/check/check-types';
import { Snapshot } from '../documents/snapshot';
import { writeChanges } from '../documents/write-changes';
import { count, execute, notify } from '../messages';
import { propose } from '../preview/proposals';
import { adviceOfGap } from '../recommendations/upkeep-advice';
import type { Commands, Services } from '../services';
import { chosenScope, type ChosenScope } from './targets';

async function previewClosingTests(services: Services, { suggestions, gaps }: CheckResult): Promise<void> {
  const job = { title: 'Preparing the preview', file: suggestions[0]!.file };
  await services.preview.show({
    proposal: await services.engine.work(job, (perform) => propose(perform, suggestions)),
    apply: async ({ changes, kept }) => {
      await writeChanges(changes, kept[0]?.anchor);
      const closed = gaps.filter(({ test }) =>
        kept.some(({ file, label }) => test?.file === file && test.titles.at(-1) === label),
      );
      services.advice.remove(({ location }) => closed.some((gap) => gap === location));
    },
  });
}

function check(services: Services, scope: ChosenScope): Promise<void> {
  const [file = ''] = scope.targets;
  const bulk = scope.targets.length > 1 || path.extname(file) === '';
  const job = { title: `Checking the tests of ${path.basename(file)}`, file, long: true, bulk };
  return services.engine.work(job, async (perform) => {
    const snapshot = new Snapshot();
    const result = await perform('check', { ...scope, suggest: true });
    const { sources, gaps, suggestions, failures, notes } = result;
    const close = { title: 'Preview the closing tests', command: 'uta.previewClosingTests', arguments: [result] };
    await snapshot.include(gaps);
    services.advice.replace(
      'check',
      gaps.map((gap) => adviceOfGap(gap, snapshot, close)),
      ({ location }) => !sources.some((source) => source.file === location.file),
    );
    for (const line of [...failures.map(({ message }) => message), ...notes]) services.log.info(line);
    if (sources.length === 0) return notify('info', 'There is no code to check.');
    const failing = failures.length > 0 ? ` Left out ${count(failures.length, 'failing test')}.` : '';
    notify(failing ? 'warning' : 'info', `${describeStrength(result)}${failing}`, {
      ...(suggestions.length > 0 && { 'Preview Closing Tests': execute(close.command, result) }),
      ...(gaps.length > 0 && { [`Show ${count(gaps.length, 'Gap')}`]: execute('uta.recommendations.focus') }),
      ...(failures.length + notes.length > 0 && { 'Show Log': execute('uta.showLog') }),
    });
  });
}

export function checkCommands(services: Services): Commands {
  return {
    check: (_clicked: unknown, explorer: unknown) => check(services, chosenScope(explorer)),
    previewClosingTests: (result: CheckResult) => previewClosingTests(services, result),
  };
}
