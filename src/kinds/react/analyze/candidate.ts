import type { ts } from 'ts-morph';
import type { Reference } from '../../../model/test/reference';
import type { View } from '../../dom/model/view';

export interface Export {
  symbol: ts.Symbol;
  code: ts.Node;
  reference: Reference;
}

/** An export that is a component, a hook or a route. */
export interface Candidate extends Export {
  form: View['form'];
  /** Set for a route: the other exports that belong to it, by the options that they are. */
  route?: ReadonlyMap<string, Export>;
}
