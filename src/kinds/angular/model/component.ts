import type { Reference } from '../../../model/test/reference';
import type { Scenario } from '../../../model/test/scenario';
import type { Code } from '../../dom/model/code';
import { parentsIn } from '../../dom/model/view-test';
import type { View } from '../../dom/model/view';
import type { Bed } from './test-bed';

/** A component, which a test creates through TestBed and uses through its page. Its data is a {@link Component}. */
export const COMPONENT_KIND = 'angular-component';

/** The step that creates a component takes what storage holds and the inputs, and from here on the doubles. */
export const FIRST_DOUBLE = 2;

export const NO_ERRORS_SCHEMA: Reference = {
  module: '@angular/core',
  exported: 'NO_ERRORS_SCHEMA',
  name: 'NO_ERRORS_SCHEMA',
  path: [],
};

/** What the validators of one form control compare with. */
export interface Limits {
  min?: number;
  max?: number;
  minLength?: number;
  maxLength?: number;
  pattern?: string;
}

/** Its `parents` are the sets of children to leave out, should it not render with them. */
export interface Component extends View {
  bed: Bed;
  /** Set where a module declares it, as TestBed then must: with the pipes and controls that its template needs. */
  declarations?: Reference[];
  /** The component if it is standalone, or else the modules that its template needs. */
  imports: Reference[];
  /** Its template has elements or attributes that TestBed does not know. */
  hasStrangers: boolean;
  /** The calls of `forRoot` and of the functions whose providers it or its children need. */
  roots: Code[];
  providers: Code[];
  /** By the name of each form control. */
  limits: Record<string, Limits>;
  /** The events that stand for typing. */
  typing: string[];
  /** Its controls join their form only after a promise, as those of `ngModel` do. */
  startsLate: boolean;
}

/** What TestBed imports for a scenario, and whether it must bear with unknown elements. */
export function moduleFor(
  { declarations, imports, hasStrangers }: Component,
  scenario: Scenario,
): { imports: Reference[]; isLenient: boolean } {
  const leftOut = declarations ? leftOutIn(scenario).map(({ name }) => name) : [];
  return {
    imports: imports.filter(({ name }) => !leftOut.includes(name)),
    isLenient: hasStrangers || leftOut.length > 0,
  };
}

/** The children that a scenario renders as empty elements. */
export function leftOutIn(scenario: Scenario): Reference[] {
  return parentsIn(scenario).flatMap((code) => (code.is === 'reference' ? [code.reference] : []));
}
