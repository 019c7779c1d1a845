import { URLSearchParams } from 'node:url';
import { types } from 'node:util';
import type { Primitive } from '../../model/subject/shape';
import type { ProbeSite } from '../../model/subject/sites';

/** Something the code revealed: where an input is `seen`, `wanted` would take another way. */
export interface Hint {
  seen: unknown;
  wanted: unknown;
  /** `part`: the text should contain it; `pattern`: should match it; `class`: should be an instance of it; `key`: should have it; `json`: should parse; `query`: a URL should have it as a parameter. */
  as: 'value' | 'part' | 'pattern' | 'class' | 'key' | 'json' | 'query';
  /** The operator, as it reads with `seen` on its left, or the method. */
  operator?: string;
  /** Where it was seen, and at which of the times that the code came there. */
  origin?: { site: ProbeSite; turn: number; inAction: boolean };
}

/** A value that the code checked for being there, or for being one of those that its type allows, and what would fail the check. */
export interface Doubt {
  seen: unknown;
  other: Primitive;
}

const MOST_MEMBERS = 6;

export function hintsOfComparison(operator: string, left: unknown, right: unknown): Hint[] {
  if (operator === 'instanceof') return [{ seen: left, wanted: right, as: 'class' }];
  if (operator === 'in')
    return [{ seen: right, wanted: left, as: 'key' }, ...hintsOfLookUp(Object.keys(right as object), left)];
  return [
    { seen: left, wanted: right, as: 'value', operator },
    {
      seen: right,
      wanted: left,
      as: 'value',
      operator: operator.replace(/[<>]/, (sign) => (sign === '<' ? '>' : '<')),
    },
  ];
}

function hintsOfLookUp(members: unknown[], key: unknown): Hint[] {
  const among = members.slice(0, MOST_MEMBERS);
  return [
    ...among.map((member): Hint => ({ seen: key, wanted: member, as: 'value' })),
    ...among.slice(0, 1).map((member): Hint => ({ seen: member, wanted: key, as: 'value' })),
  ];
}

export function hintsOfMethod(receiver: unknown, name: string, [argument]: unknown[]): Hint[] {
  if (receiver === JSON) return [{ seen: argument, wanted: undefined, as: 'json' }];
  if (receiver instanceof URLSearchParams && typeof argument === 'string' && !receiver.has(argument))
    return [{ seen: null, wanted: argument, as: 'query' }];
  if (types.isRegExp(receiver)) return [{ seen: argument, wanted: receiver, as: 'pattern' }];
  if (typeof receiver === 'string' && types.isRegExp(argument))
    return [{ seen: receiver, wanted: argument, as: 'pattern' }];
  if (typeof receiver === 'string' && typeof argument === 'string') {
    const part = name === 'startsWith' ? receiver.slice(0, 2) : receiver.slice(-2);
    return [
      { seen: receiver, wanted: argument, as: 'part' },
      { seen: argument, wanted: part, as: 'value' },
    ];
  }
  if (types.isMap(receiver) || types.isSet(receiver)) return hintsOfLookUp([...receiver.keys()], argument);
  return Array.isArray(receiver) && /^(includes|indexOf|lastIndexOf)$/.test(name)
    ? hintsOfLookUp(receiver, argument)
    : [];
}
