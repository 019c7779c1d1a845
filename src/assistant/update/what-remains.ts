import { typeErrorsOf } from '../../fixes/repairs/next-repair';
import { wasBlocked } from '../../model/trace/trace';
import type { Location, TracedTest } from '../run/run-types';
import type { Mending, Sighted } from './mending';
import { hasStatus } from './repair-set-up';
import type { ChangedResult, Remark } from './update-types';

/** Those that the file had before the change are not this command's business. Without a base, none can be told from them. */
export async function newTypeErrors(mending: Mending): Promise<Sighted<Remark>[]> {
  const { file, text, overlaysBefore } = mending;
  const errors = typeErrorsOf(await mending.fixContext());
  if (errors.length === 0 || !overlaysBefore) return [];
  const old = typeErrorsOf(await mending.fixContext(overlaysBefore)).map(({ message }) => message);
  const added = errors.length > old.length ? errors.filter(({ message }) => !old.includes(message)) : [];
  return added.map(({ offset, message }) => {
    const line = text.slice(0, offset).split('\n').length;
    return { file, line, column: 1, text, message: `It no longer compiles: ${message}` };
  });
}

/** The failures that no changed result explains, apart from those of tests that have always needed the outside world. */
export async function remainingFailures(
  mending: Mending,
  changes: readonly ChangedResult[],
): Promise<{ failures: Sighted<Remark>[]; unjudged: number }> {
  const { file, text, overlaysBefore } = mending;
  const { tests, errors } = await mending.run();
  const isListed = ({ titles }: TracedTest): boolean =>
    changes.some((change) => change.status === 'manual' && change.titles.join() === titles.join());
  const failed = tests.filter((test) => test.status === 'failed' && !isListed(test));
  const earlier =
    failed.some(({ flow }) => wasBlocked(flow)) && overlaysBefore ? await mending.runWith(overlaysBefore) : undefined;
  const judged = failed.filter(
    (test) => !wasBlocked(test.flow) || (earlier && hasStatus(earlier, test.titles, 'passed')),
  );
  const inFile = (...places: (Location | undefined)[]): number =>
    places.find((place) => place?.file === file)?.line ?? 1;
  const failures = [
    ...judged.map((test) => ({
      titles: test.titles,
      line: inFile(test.errors[0]?.location, test.location),
      message: test.errors[0]?.message ?? 'The test failed.',
    })),
    ...errors.map(({ message, location }) => ({ line: inFile(location), message })),
  ];
  return {
    failures: failures.map((each) => ({ ...each, file, column: 1, text })),
    unjudged: failed.length - judged.length,
  };
}
