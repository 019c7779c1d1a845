import { createPatch, OMIT_HEADERS } from 'diff';
import type { Gap } from '../check/check-types';
import { gapLines, listed, placedLines, type Namer } from '../facts/facts-text';
import type { Fault } from './admission';
import { DONE, fenced } from './answer';

const MOST_FAULTS = 30;

const ON_MISMATCH =
  'Where the code gives another result than a test expects: if your set-up is at fault, mend that, and keep the title and the expectation. Otherwise leave the test as it is, and the user will see it as a suspected bug. A test whose expectation you change to the actual value is left out.';

export interface Findings {
  faults: Fault[];
  gaps: Gap[];
  /** The text that passed the gate, before and after generated tests were added to it. */
  varied?: [before: string, after: string];
}

/** What a model is told about its answer. The request comes first, since the end may be cut. */
export function feedbackOn({ faults, gaps, varied }: Findings, name: Namer): string {
  const patch = varied && createPatch('', ...varied, undefined, undefined, { context: 2, headerOptions: OMIT_HEADERS });
  const wish =
    faults.length > 0
      ? 'Mend the problems, close the gaps that a caller could notice, and answer with the whole file again.'
      : `It has no problem. Take in what follows, as far as a caller could notice it, and answer with the whole file again. If nothing is worth a test, answer ${DONE}.`;
  return [
    `Your file was compiled and run. ${wish}`,
    ...(faults.some(({ mismatch }) => mismatch) ? [ON_MISMATCH] : []),
    '',
    ...listed('Problems', placedLines(faults.slice(0, MOST_FAULTS), name)),
    ...listed(
      'These generated tests pass, and close gaps that yours leave. Add their cases in your own words',
      patch ? [fenced(patch)] : [],
    ),
    ...gapLines(gaps, name),
  ].join('\n');
}
