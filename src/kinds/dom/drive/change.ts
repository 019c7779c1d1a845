import type { Value } from '../../../model/test/value';
import type { State } from './conditions';

/** Another value for one place of a scenario. */
export interface Change {
  value: Value;
  state: State;
  /** `state`: one that any reader would ask about, such as a failed request. `hint`: the code compared with it. */
  sort: 'state' | 'hint' | 'other';
  /** Set where it changes one member of the value. */
  member?: string;
  /** Set where it changes several. */
  members?: string[];
  /** The goals of the comparison that has asked for it. */
  goals?: number[];
  /** The index of the step that it bears on, where that is not the first to use the value. */
  step?: number;
}
