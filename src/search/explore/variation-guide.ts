import type { SubjectFile } from '../../model/subject/subject';
import type { Scenario } from '../../model/test/scenario';
import type { Execution } from '../../runtime/explore/execution';
import type { Callback } from '../values/callbacks';
import { placeHints, type PlacedHint } from './apply-hint';

/** What one execution of a scenario showed about how it could go on. */
export interface VariationGuide {
  placedHints: PlacedHint[];
  callbacks: Callback[];
  ambientSeams: string[];
  /** The imports that it called, and that have no stub. */
  realSeams: string[];
  uses: Execution['uses'];
  /** What other code said when it refused a value. */
  complaint?: string;
  /** How long until each of the timers that it left is due. */
  timerDelays: number[];
  /** It left timers or promises behind. */
  isAsync: boolean;
}

/** The execution must have been made with `learn`. */
export function guideFrom(
  scenario: Scenario,
  { hints, world, seams, uses, runs, leftWork, interruption }: Execution,
  file: SubjectFile,
  { timerDelays, callbacks }: Pick<VariationGuide, 'timerDelays' | 'callbacks'>,
): VariationGuide {
  const readOnLoad = file.pinnedVariables.filter(({ isOwn }) => isOwn).map(({ name }) => name);
  return {
    placedHints: placeHints(hints, world),
    callbacks,
    ambientSeams: file.seams
      .filter(
        ({ key, stub, role }) => stub === 'ambient' && (seams.has(key) || (role === 'global' && !(key in globalThis))),
      )
      .map(({ key }) => key),
    realSeams: [...seams].filter((key) => !scenario.stubs.some(({ seam }) => seam === key)),
    uses: { ...uses, environment: [...new Set([...uses.environment, ...readOnLoad])] },
    timerDelays,
    complaint: interruption?.complaint,
    isAsync: leftWork || runs.some(({ ending }) => ending !== 'returned'),
  };
}
