import type { Step } from '../../../model/test/scenario';
import type { Value } from '../../../model/test/value';

/** A class that a test builds by hand, and whose initialisers and teardown it calls itself. Its data is a {@link Lifecycle}. */
export const LIFECYCLE_KIND = 'lifecycle';

export interface LifecycleCall {
  member: string;
  /** Plain values for its parameters. */
  args: Value[];
  isAsync: boolean;
}

export interface Lifecycle {
  initialisers: LifecycleCall[];
  finalisers: LifecycleCall[];
}

export const NO_LIFECYCLE: Lifecycle = { initialisers: [], finalisers: [] };

/** The initialisers that run before these steps: all of them, or none if a step calls one itself. */
export function initialisersBefore({ initialisers }: Lifecycle, steps: readonly Step[]): LifecycleCall[] {
  const isCalled = ({ member }: LifecycleCall): boolean =>
    steps.some((step) => step.kind === 'method' && step.member === member);
  return initialisers.some(isCalled) ? [] : initialisers;
}
