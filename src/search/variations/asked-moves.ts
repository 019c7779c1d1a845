import { dateValue, timeOf } from '../../model/test/value';
import { DAY_MS } from '../../model/words/samples';
import type { Case } from '../case';
import type { Search } from '../search';
import { primitiveOf, valueIn } from '../values/inputs';
import { liveInputs, withInput, type Move } from './move';

/** Each value that another file of the project demands of an input by that name, and each side of the file's own dates. */
export function* askedMoves({ file }: Search, from: Case): Generator<Move> {
  const { shapes, askedValues, moments } = file;
  for (const input of askedValues.size + moments.length > 0 ? liveInputs(shapes, from) : []) {
    const [link, held] = [input.path.at(-1)!, primitiveOf(shapes, input.value)?.value];
    // Two days away, a date lies on the same side in every time zone.
    for (const moment of timeOf(input.value) === undefined ? [] : moments)
      for (const days of [2, -2]) {
        const value = dateValue(moment + days * DAY_MS, input.value.slot);
        yield { scenario: withInput(shapes, from.scenario, input, value), sort: 'ordinary' };
      }
    for (const asked of ('name' in link && askedValues.get(link.name)) || []) {
      const value = typeof asked === typeof held && asked !== held && valueIn(shapes, input.value.slot, asked);
      if (value) yield { scenario: withInput(shapes, from.scenario, input, value), sort: asked ? 'ordinary' : 'edge' };
    }
  }
}
