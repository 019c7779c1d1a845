import type { Reference } from '../../../model/test/reference';
import type { Scenario, Step } from '../../../model/test/scenario';
import type { Value } from '../../../model/test/value';
import type { Code } from './code';
import type { Query, Sight } from './screen';

/** What happens after the first render. The values that it takes are the arguments of its step. */
export type Action =
  | { does: 'click' | 'dblClick' | 'hover' | 'unhover' | 'type' | 'clear' | 'focus'; target: Query }
  /** `opens` where the options show only after a click, as those of a component library do. */
  | { does: 'selectOptions'; target: Query; option: string; opens?: boolean }
  | { does: 'press'; key: string; held?: string }
  | { does: 'dispatch'; on: 'window' | 'document'; type: string }
  /** `path` leads from the hook's result to the function, or to the member that it `assigns`. */
  | { does: 'call'; path: (string | number)[]; assigns?: true }
  | { does: 'advance'; ms: number }
  /** Renders again with another value for the prop of this name, or for the hook's argument at this index. */
  | { does: 'rerender'; changes: string | number }
  | { does: 'unmount' }
  | { does: 'tab' };

export type ActionStep = Step & { kind: 'method'; action: Action };

/** `parents` are what the subject stands in, inside its providers. `matchesMedia` has every media query match. */
export type RenderStep = Step & {
  kind: 'call';
  parents?: Code[];
  matchesMedia?: boolean;
  isOffline?: boolean;
  /** The children that cannot run, and that the framework's test library replaces. */
  stubbedTags?: string[];
};

export function actionsOf({ steps }: Scenario): ActionStep[] {
  return steps.slice(1) as ActionStep[];
}

export function parentsIn({ steps }: Scenario): Code[] {
  return (steps[0] as RenderStep).parents ?? [];
}

export function stubbedTagsIn({ steps }: Scenario): string[] {
  return (steps[0] as RenderStep).stubbedTags ?? [];
}

export function isOffline({ steps }: Scenario): boolean {
  return (steps[0] as RenderStep).isOffline === true;
}

export function matchesMedia({ steps }: Scenario): boolean {
  return (steps[0] as RenderStep).matchesMedia === true;
}

export function entriesOf(value: Value | undefined): Map<string, Value> {
  return new Map(value?.kind === 'object' ? value.entries.map((entry) => [entry.key, entry.value]) : []);
}

/** What the test gives to providers and stores, by the input's name. */
export function inputsOf({ steps }: Scenario): Map<string, Value> {
  return entriesOf(steps[0]!.args[0]);
}

/** The props, or the arguments of the hook. */
export function argumentsOf({ steps }: Scenario): Value[] {
  return steps[0]!.args.slice(1);
}

export function isNameless(action: Action | undefined): boolean {
  return action !== undefined && 'target' in action && action.target.name === '';
}

export function isByUser(action: Action): boolean {
  return ('target' in action && action.does !== 'focus') || action.does === 'press' || action.does === 'tab';
}

/** `user-event` takes an opening bracket for the start of a key's name, unless it is doubled. */
export function keystrokesOf(text: string): string {
  return text.replace(/[{[]/g, '$&$&');
}

export function keystrokesFor({ key, held }: Action & { does: 'press' }): string {
  const named = /^(Space$|Key|Digit)/.test(key) ? `[${key}]` : `{${key}}`;
  const stroke = key.length === 1 ? keystrokesOf(key) : named;
  return held ? `{${held}>}${stroke}{/${held}}` : stroke;
}

/** `check` is an index into the test's checks. */
export type Assertion = ({ sight: Sight } | { check: number }) & {
  /** It holds only later: as soon as its element is there, or at some point after. */
  waits?: 'for-element' | 'until-true';
};

/** What the driver tells the printer of one test. */
export interface ViewTest {
  assertions: Assertion[];
  /** For each step but the last, what shows that the work which it started is done. */
  pauses: (Assertion | undefined)[];
  /** The keys of the stored items that the code asks for, by the names of their inputs. */
  storageKeys?: Record<string, string>;
  /** The entries that it puts in a query client's cache. */
  seeded?: { variable: string; key: string; input: string }[];
  /** What its spies are on, by their seams. */
  callees?: Record<string, Reference>;
  /** The names of what it needs and the DOM environment lacks. */
  gaps?: string[];
  /** The message with which the first render throws. */
  error?: string;
  /** By the index of each step whose call fails, its error's message. */
  thrown?: Record<number, string>;
  /** Waiting for promises alone is not enough. */
  waitsForTimer?: boolean;
  /** The steps that start work which goes on after they return. */
  lateSteps?: number[];
  /** What the framework's toolkit has noted. */
  notes?: unknown;
}

/** All that a test looks at on the page and around it. */
export function sightsIn({ assertions = [], pauses = [] }: Partial<ViewTest> = {}): Sight[] {
  return [...assertions, ...pauses].flatMap((each) => (each && 'sight' in each ? [each.sight] : []));
}
