import type { ts } from 'ts-morph';
import { isPrivate, isProtected } from '../../analysis/compiler/symbols';
import type { Primitive } from '../../model/subject/shape';
import { globalReference } from '../../model/test/reference';
import type { Expected } from '../../model/test/scenario';
import type { Recorded } from '../../model/trace/recorded';
import { isEnvironmentValue } from '../../model/words/secrets';
import { partsOfRegExp } from '../../model/words/text-patterns';

const ANYTHING: Expected = { kind: 'any', type: 'Anything' };
const NAMED: Record<string, Primitive> = {
  undefined: undefined,
  NaN: NaN,
  '-0': -0,
  Infinity: Infinity,
  '-Infinity': -Infinity,
};

export function primitiveOf(value: Recorded): { value: Primitive } | undefined {
  if (value === null || typeof value !== 'object') return isEnvironmentValue(value) ? undefined : { value };
  if (value.kind !== 'literal' || value.text.startsWith('/')) return undefined;
  return { value: value.text in NAMED ? NAMED[value.text] : BigInt(value.text.slice(0, -1)) };
}

/** The declared type of a recorded value, which tells its public fields from the rest. */
export interface Typing {
  checker: ts.TypeChecker;
  type: ts.Type | undefined;
}

function made(name: string, args: Expected[], constructs = true): Expected {
  const [root, ...path] = name.split('.');
  return { kind: 'made', callee: globalReference(root!, ...path), constructs, args };
}

function expectedFields(value: Extract<Recorded, { kind: 'object' }>, { checker, type }: Typing): Expected {
  const entries = value.fields.flatMap(([key, field]): [string, Expected][] => {
    const member = type && checker.getNonNullableType(type).getProperty(key);
    if (key.startsWith('#') || (member && (isPrivate(member) || isProtected(member)))) return [];
    const expected = expectedOf(field, { checker, type: member && checker.getTypeOfSymbol(member) });
    return expected === ANYTHING ? [] : [[key, expected]];
  });
  return { kind: 'object', entries, partial: value.className !== undefined || entries.length < value.size };
}

/** What a test can assert of a recorded value. What was cut or hidden is left open. */
export function expectedOf(value: Recorded, typing: Typing): Expected {
  const primitive = primitiveOf(value);
  if (primitive) return { kind: 'literal', ...primitive };
  if (value === null || typeof value !== 'object') return { kind: 'any', type: 'String' };
  const inner = (item: Recorded): Expected => expectedOf(item, { ...typing, type: typing.type?.getNumberIndexType() });
  switch (value.kind) {
    case 'literal':
      return {
        kind: 'regexp',
        ...partsOfRegExp(value.text),
      };
    case 'string':
      return { kind: 'text-containing', text: value.start.slice(0, 60) };
    case 'date':
      return value.time === null
        ? { kind: 'any', type: 'Date' }
        : made('Date', [inner(new Date(value.time).toISOString())]);
    case 'error':
      return { kind: 'error', entries: [], className: value.className, message: value.message };
    case 'object':
      return expectedFields(value, typing);
    case 'map':
      if (value.entries.length < value.size) return ANYTHING;
      return made('Map', [
        { kind: 'array', items: value.entries.map((entry) => ({ kind: 'array', items: entry.map(inner) })) },
      ]);
    case 'list': {
      if (value.items.length < value.size)
        return value.className === 'Array' ? { kind: 'any', type: 'Array' } : ANYTHING;
      const list: Expected = { kind: 'array', items: value.items.map(inner) };
      if (value.className === 'Buffer') return made('Buffer.from', [list], false);
      return value.className === 'Array' ? list : made(value.className, [list]);
    }
    case 'opaque':
      return value.text.startsWith('[function') ? { kind: 'any', type: 'Function' } : ANYTHING;
  }
}

export function awaitedTyping(checker: ts.TypeChecker, node: ts.Node): Typing {
  return { checker, type: checker.getAwaitedType(checker.getTypeAtLocation(node)) };
}
