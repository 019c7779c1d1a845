import type { Case } from '../case';
import type { Search } from '../search';
import { primitiveOf, valueIn } from '../values/inputs';
import { liveInputs, withInput, type Move } from './move';

/** Each value that another file of the project demands of an input by that name. */
export function* askedMoves({ file }: Search, from: Case): Generator<Move> {
  const { shapes, askedValues } = file;
  for (const input of askedValues.size > 0 ? liveInputs(shapes, from) : []) {
    const [link, held] = [input.path.at(-1)!, primitiveOf(shapes, input.value)?.value];
    for (const asked of ('name' in link && askedValues.get(link.name)) || []) {
      const value = typeof asked === typeof held && asked !== held && valueIn(shapes, input.value.slot, asked);
      if (value) yield { scenario: withInput(shapes, from.scenario, input, value), sort: asked ? 'ordinary' : 'edge' };
    }
  }
}
