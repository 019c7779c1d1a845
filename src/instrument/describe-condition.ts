import type { BinaryExpression, CallExpression, Node, OptionalCallExpression } from '@babel/types';
import { singular, wordsOf } from '../model/words/names';
import { isMechanical, isPredicate, looksUp, recordOf } from '../model/words/vocabulary';
import type { EditedSource } from './edited-source';
import { isCall, isMember, unwrapped } from './expressions';
import { heldBy, nameOf, propertyOf } from './name-of';

const COUNTABLE =
  /(array|object|integer|error|function|string|number|symbol|buffer|promise|address|date|key|value|name|path|url|id|type|char|element|node|file|token|email|record|[a-z]{2}(er|or|age|ion|ment|min))$/;

/** A condition's outcomes in words, for test titles and for the list of what was not reached. */
export interface Description {
  whenTrue: string;
  whenFalse: string;
  whenEqual?: string;
}

const MOST_WORDS_OF_STATE = 3;
const ADJECTIVE = /(ed|ing|[ai]ble|ive|al|ful|id|ent|ic|ous|ly|y|like|safe|open|null|up|in|out|set|s)$/;
const FLAG =
  /^(is|has|can|should|was|will|use|allow|include|ignore|enable|force|skip)[A-Z_]|(ed|able|Only|ive|^(running|pending|loading|strict|loose|force|silent|valid|ok|done|open|empty|ready|\w*[fF]lag))$/;

const either = (whenTrue: string, whenFalse: string): Description => ({ whenTrue, whenFalse });
const being = (name: string, state: string): Description => either(`${name} is ${state}`, `${name} is not ${state}`);
const answering = (callee: string): Description => either(`${callee} returns true`, `${callee} returns false`);
const reversed = ({ whenTrue, whenFalse, whenEqual }: Description): Description => ({
  whenTrue: whenFalse,
  whenFalse: whenTrue,
  whenEqual,
});

function describeSize(subject: string, operator: string, limit: string): Description | undefined {
  const collection = /^(.+)\.(length|size)$/.exec(subject)?.[1];
  if (!collection) return undefined;
  const test = `${operator.replace(/^([=!]=)=$/, '$1')} ${limit}`;
  if (['== 0', '< 1', '<= 0'].includes(test)) return being(collection, 'empty');
  return ['!= 0', '> 0', '>= 1'].includes(test) ? reversed(being(collection, 'empty')) : undefined;
}

function describeEquality(source: EditedSource, left: Node, right: Node): Description {
  const isOfType = left.type === 'UnaryExpression' && left.operator === 'typeof';
  const subject = nameOf(source, isOfType ? left.argument : left);
  const named = nameOf(source, right);
  const other = isOfType ? named.replaceAll('"', '') : named;
  if (isOfType && other !== named && other !== 'undefined') return being(subject, articleFor(other) + other);
  if (other === 'undefined' || other === 'null') return either(`${subject} is ${other}`, `${subject} is set`);
  if (other === '""') return being(subject, 'empty');
  const isConstant = right.type.endsWith('Literal') || /^[A-Z-]/.test(other);
  // The name of an enum adds nothing to that of its member.
  return isConstant
    ? being(subject, other.replace(/^[A-Z]\w*[a-z]\w*\.(?=\w+$)/, ''))
    : either(`${subject} equals ${other}`, `${subject} differs from ${other}`);
}

function describeComparison(source: EditedSource, node: BinaryExpression): Description | undefined {
  const operands = [unwrapped(node.left), unwrapped(node.right)];
  const isBackwards = /^[=!]=/.test(node.operator) && operands[0]!.type.endsWith('Literal');
  const [left, right] = (isBackwards ? operands.toReversed() : operands) as [Node, Node];
  const [subject, other] = [nameOf(source, left), nameOf(source, right)];
  const { operator } = node;
  const whenEqual = /^[<>]=?$/.test(operator)
    ? `${subject} ${right.type === 'NumericLiteral' ? 'is exactly' : 'equals'} ${other}`
    : undefined;
  const held = heldBy(source, left) ?? left;
  const search = isCall(held) ? nameOf(source, held) : '';
  if (isCall(held) && /\.(lastI|i)ndexOf$/.test(search) && /^(-1|0)$/.test(other) && held.arguments[0]) {
    const found = describeContaining(
      search.replace(/\.\w+$/, ''),
      other === '0' && /^[=!]/.test(operator) ? 'start with' : 'contain',
      nameOf(source, held.arguments[0]),
    );
    const meansFound = other === '0' ? /^(>|==)/.test(operator) : /^(>|!)/.test(operator);
    return { ...(meansFound ? found : reversed(found)), whenEqual: whenEqual && found.whenTrue };
  }
  if (/\.find(Last)?Index$/.test(search) && /^(=== -1|!== -1|< 0|>= 0|> -1)$/.test(`${operator} ${other}`)) {
    const found = describeMatch(search.replace(/\.\w+$/, ''));
    return { ...(/^[>!]/.test(operator) ? found : reversed(found)), whenEqual: whenEqual && found.whenTrue };
  }
  const size = describeSize(subject, operator, other);
  if (size) return { ...size, whenEqual: whenEqual?.replace(/\.(length|size) is exactly 0$/, ' is empty') };
  const below =
    other === '0'
      ? being(subject, 'negative')
      : either(`${subject} is below ${other}`, `${subject} is at least ${other}`);
  const above =
    other === '0'
      ? being(subject, 'positive')
      : either(`${subject} exceeds ${other}`, `${subject} is at most ${other}`);
  const orderings: Record<string, Description> = {
    '<': below,
    '>=': reversed(below),
    '>': above,
    '<=': reversed(above),
  };
  if (operator in orderings) return { ...orderings[operator]!, whenEqual };
  if (operator === 'instanceof') return being(subject, `${/^[AEIOU]/.test(other) ? 'an' : 'a'} ${other}`);
  if (operator === 'in') return either(`${other} has ${subject}`, `${other} has no ${subject}`);
  if (!/^[=!]==?$/.test(operator)) return undefined;
  const equality = describeEquality(source, left, right);
  return operator.startsWith('!') ? reversed(equality) : equality;
}

function describeContaining(owner: string, verb: string, part: string): Description {
  return either(`${owner} ${verb.replace(/^\w+/, '$&s')} ${part}`, `${owner} does not ${verb} ${part}`);
}

function isPattern(source: EditedSource, callee: Node): boolean {
  const owner = isMember(callee) ? unwrapped(callee.object) : undefined;
  const held = owner && (heldBy(source, owner) ?? owner);
  return (
    held !== undefined &&
    (/^(RegExpLiteral|NewExpression)$/.test(held.type) || /[rR]eg[eE]x|[pP]attern|^[A-Z_]+$/.test(source.textOf(held)))
  );
}

function describeMatching(text: string, written: string): Description {
  const pattern = /^(\/.{12}|the value$|new )/.test(written) ? 'the pattern' : written;
  return either(`${text} matches ${pattern}`, `${text} does not match ${pattern}`);
}

function describeMatch(owner: string): Description {
  return either(`${owner} has a match`, `${owner} has no match`);
}

function describeCall(source: EditedSource, node: CallExpression | OptionalCallExpression): Description | undefined {
  const callee = unwrapped(node.callee);
  const method = isMember(callee) ? propertyOf(source, callee) : nameOf(source, callee);
  const owner = isMember(callee) ? nameOf(source, callee.object) : 'it';
  const argument = node.arguments[0] && nameOf(source, node.arguments[0]);
  const verbs = new Map([
    ['includes', 'contain'],
    ['has', 'contain'],
    ['startsWith', 'start with'],
    ['endsWith', 'end with'],
  ]);
  if (argument && verbs.has(method)) return describeContaining(owner, verbs.get(method)!, argument);
  if (argument && (method === 'test' || (method === 'exec' && isPattern(source, callee))))
    return describeMatching(argument, owner);
  if (argument && method === 'match' && node.arguments[0]!.type === 'RegExpLiteral')
    return describeMatching(owner, argument);
  if (argument && method === 'hasOwnProperty') return either(`${owner} has ${argument}`, `${owner} has no ${argument}`);
  if (method === 'some') return describeMatch(owner);
  if (method === 'every') return either(`all of ${owner} match`, `not all of ${owner} match`);
  if (method === 'trim') return reversed(being(owner, 'blank'));
  const [first, ...rest] = wordsOf(method);
  if (first !== 'is' || rest.length === 0) return undefined;
  const state = method === 'isNaN' ? 'NaN' : rest.join(' ');
  if (rest.length > MOST_WORDS_OF_STATE || (argument === undefined && !isMember(callee))) return answering(method);
  const isNoun = COUNTABLE.test(state) || (state.includes(' ') && !ADJECTIVE.test(state));
  const article = isNoun ? articleFor(state) : '';
  return state === (argument ?? owner) ? being(state, 'valid') : being(argument ?? owner, article + state);
}

/** A local constant is told by where its value comes from: a condition, a check or a look-up. */
function describeOrigin(source: EditedSource, node: Node): Description | undefined {
  const value = heldBy(source, node);
  if (!value || node.type !== 'Identifier') return undefined;
  const isCondition =
    (value.type === 'BinaryExpression' && /[=<>]|^in/.test(value.operator)) ||
    (value.type === 'UnaryExpression' && value.operator === '!');
  if (isCondition) return describeCondition(source, value);
  if (!isCall(value)) return undefined;
  const callee = nameOf(source, value.callee);
  const ofCall = callee.endsWith('.trim') ? undefined : describeCall(source, value);
  if (ofCall) return ofCall;
  const method = callee.split('.').at(-1)!;
  const isStored = /^(cached|stored|saved)$/.test(node.name);
  if (!isStored && (FLAG.test(node.name) || /[eE]xists$/.test(node.name))) return answering(callee);
  if (!looksUp(method) || value.arguments[0]?.type === 'StringLiteral') return undefined;
  const own = wordsOf(node.name.replace(/By[A-Z].*/, ''))
    .filter((word) => !/^(existing|found|cached|stored|saved|current|object|entity|record|doc)$/.test(word))
    .join(' ');
  const noun = (isMechanical(own) && recordOf(callee.split('.').at(-2) ?? '')) || own;
  const be = singular(noun) === noun ? 'is' : 'are';
  return isMechanical(noun) && !/^(item|entry)$/.test(noun)
    ? either(`${callee} finds something`, `${callee} finds nothing`)
    : either(`the ${noun} ${be} found`, `no ${noun} ${be} found`);
}

function describeTruth(source: EditedSource, node: Node): Description {
  if (isMember(node) && propertyOf(source, node) === 'ok' && /^res/.test(source.textOf(node)))
    return being('the response', 'ok');
  const name = nameOf(source, node);
  const last = name.split('.').at(-1)!;
  if (/^(length|size)$/.test(last))
    return reversed(being(name === last ? 'it' : name.slice(0, -last.length - 1), 'empty'));
  const held = node.type === 'Identifier' && isMechanical(node.name) ? (heldBy(source, node) ?? node) : node;
  if (isCall(held) && (isPredicate(last) || last === 'is')) return answering(name);
  if (isCall(held) && name === nameOf(source, held.callee))
    return either(`${name} returns something`, `${name} returns nothing`);
  const isFlag = FLAG.test(last) || node.type === 'BinaryExpression';
  return isFlag ? either(`${name} is true`, `${name} is false`) : either(`${name} is set`, `${name} is missing`);
}

export function describeCondition(source: EditedSource, wrapped: Node): Description {
  const node = unwrapped(wrapped);
  if (node.type === 'AwaitExpression') return describeCondition(source, node.argument);
  if (node.type === 'UnaryExpression' && node.operator === '!')
    return reversed(describeCondition(source, node.argument));
  if (node.type === 'LogicalExpression' && node.operator !== '??') {
    const [left, right] = [describeCondition(source, node.left), describeCondition(source, node.right)];
    const [all, any] = node.operator === '&&' ? ['and', 'or'] : ['or', 'and'];
    return either(`${left.whenTrue} ${all} ${right.whenTrue}`, `${left.whenFalse} ${any} ${right.whenFalse}`);
  }
  if (node.type === 'BinaryExpression') return describeComparison(source, node) ?? describeTruth(source, node);
  const special = isCall(node) ? describeCall(source, node) : describeOrigin(source, node);
  return special ?? describeTruth(source, node);
}

export function describePresence(source: EditedSource, node: Node): [present: string, missing: string] {
  const name = nameOf(source, node);
  if (name.startsWith('the entry for ')) return [`there is an${name.slice(3)}`, `there is no${name.slice(3)}`];
  return [`${name} is set`, `${name} is missing`];
}

export function describeCase(source: EditedSource, discriminant: Node, test: Node | null | undefined): string {
  if (!test) return `${nameOf(source, discriminant)} is anything else`;
  if (discriminant.type === 'BooleanLiteral') return describeCondition(source, test).whenTrue;
  return describeEquality(source, unwrapped(discriminant), unwrapped(test)).whenTrue;
}

function articleFor(noun: string): string {
  return /^[aeiou]/.test(noun) ? 'an ' : 'a ';
}
