import type { Node } from '@babel/types';
import type { WrittenAssertion } from '../model/test/assertion';
import { closest, spell } from './call-probes-names';
import { isCall, isMember } from './expressions';
import type { Path } from './walk';

const LONGEST_ARGUMENT = 400;

function chainAround(path: Path): Node {
  const goesOn = path.parent && (path.key === 'callee' || (path.key === 'object' && isMember(path.parent.node)));
  return goesOn ? chainAround(path.parent!) : path.node;
}

/** Reads the assertion that starts with `expect(value)`, `value.should` or `assert.equal(value, …)`. */
export function writtenAssertion(text: string, path: Path): WrittenAssertion {
  const whole = chainAround(path);
  const args = isCall(whole) ? whole.arguments.slice(whole === path.node ? 1 : 0) : [];
  return {
    words: spell(whole).replaceAll('(...)', '').split('.'),
    args: args.map(({ start, end }) => text.slice(start!, end!).slice(0, LONGEST_ARGUMENT)),
    lastLine: whole.loc!.end.line,
    inCatch: closest(path, ({ type }) => type === 'CatchClause') !== undefined,
  };
}
