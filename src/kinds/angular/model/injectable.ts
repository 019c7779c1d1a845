import type { Reference } from '../../../model/test/reference';
import { actionIndex, type Scenario, type Step } from '../../../model/test/scenario';
import type { Bed, Traffic } from './test-bed';

/** A service, pipe, guard, resolver or interceptor that TestBed makes or calls. Its data is an {@link Injectable}. */
export const INJECTABLE_KIND = 'angular-injectable';

/** The search reads an observable property through a method, whose name is the property's with this after it. */
export const READER = '$';

/** A step that sets the member of this name, with an index after it, adds data to the double at that index. */
export const DOUBLE = 'double ';

/** How a test sets a member that takes no assignment: by a method of the signal or form that it holds, or as an input. */
export type Setter = { by: 'set' | 'patchValue'; mayBeMissing?: boolean } | { by: 'setInput'; name: string };

/** A component without its template, for what its page does not reach. */
export interface ComponentClass {
  /** How TestBed learns of it, if it needs a view around it. Otherwise it is injected like a service. */
  fixture?: 'imports' | 'declarations';
  outputs: string[];
}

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
  /** Those that hold forms, whose value is read in the same way. */
  forms: string[];
  setters: Record<string, Setter>;
  component?: ComponentClass;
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
  /** It needs effects to run only once, when the subject is made. */
  skipsEffects?: boolean;
}

/** An observable does nothing until it is subscribed to, so an earlier call is, unless the scenario has its own use for it. */
export function isLeftUnused(scenario: Scenario, step: Step): boolean {
  const { steps } = scenario;
  const isEarlier = steps.slice(0, actionIndex(scenario)).some(({ id }) => id === step.id);
  return isEarlier && step.kind === 'method' && !steps.some((other) => 'on' in other && other.on === step.id);
}
