import { addAndRemove } from './add-and-remove';
import { comparators } from './comparators';
import type { PatternContext } from './context';
import { contracts } from './contracts';
import { copies } from './copies';
import { disposables } from './disposables';
import { domainPairs } from './domain-pairs';
import { equality } from './equals';
import { examples } from './examples';
import { getAndSet } from './get-and-set';
import { iterators } from './iterators';
import { listeners } from './listeners';
import { mapAndSet } from './map-and-set';
import { openAndClose } from './open-and-close';
import type { Hypothesis, Pattern } from './pattern';
import { roundTrip } from './round-trip';
import { stackAndQueue } from './stack-and-queue';

/** In the order in which their tests are printed: what is stated, then what is guessed. */
const PATTERNS: Pattern[] = [
  examples,
  contracts,
  domainPairs,
  getAndSet,
  addAndRemove,
  stackAndQueue,
  mapAndSet,
  openAndClose,
  listeners,
  roundTrip,
  copies,
  iterators,
  equality,
  comparators,
  disposables,
];

/** Every rule that a subject seems to be under. A pair that the settings name is not also guessed at. */
export function hypothesesFor(context: PatternContext): Hypothesis[] {
  if (context.subject.kind?.skipsPatterns) return [];
  const all = PATTERNS.flatMap((pattern) => pattern(context));
  return all.filter(({ isStated, group }) => isStated || !all.some((other) => other.isStated && other.group === group));
}
