import type { Reference } from '../../../model/test/reference';
import { actionIndex, type Scenario, type Step } from '../../../model/test/scenario';
import type { Bed, Traffic } from './test-bed';

/** A service, pipe, guard, resolver or interceptor that TestBed makes or calls. Its data is an {@link Injectable}. */
export const INJECTABLE_KIND = 'angular-injectable';

/** The search reads an observable property through a method, whose name is the property's with this after it. */
export const READER = '$';

export interface Injectable {
  reference: Reference;
  /** A function is the one member of a made-up instance, and is called in the injection context. */
  form: 'class' | 'function';
  /** The one member of its made-up instance sends a request through it, to a URL and perhaps with a method. */
  intercepts: boolean;
  isGuard: boolean;
  bed: Bed;
  /** The properties that hold observables. */
  observables: string[];
  /** The members that give an observable, though their type allows more. */
  mayBeObservable: string[];
}

/** Angular's objects as a test compares them: a `UrlTree` or a `RedirectCommand` by its URL, and a response by its parts. */
export type Reduction = 'url' | 'redirect' | 'response' | 'error-response';

/** The `kindData` of a test. */
export interface InjectableTest extends Traffic {
  result?: Reduction;
  /** The indexes of the steps before the action whose observables it subscribes to. */
  subscribed: number[];
}

/** An observable does nothing until it is subscribed to, so an earlier call is, unless the scenario has its own use for it. */
export function isLeftUnused(scenario: Scenario, step: Step): boolean {
  const { steps } = scenario;
  const isEarlier = steps.slice(0, actionIndex(scenario)).some(({ id }) => id === step.id);
  return isEarlier && step.kind === 'method' && !steps.some((other) => 'on' in other && other.on === step.id);
}
