import {
  optionOfKind,
  optionsOf,
  type Parameter,
  type Shape,
  type ShapeId,
  type Shapes,
} from '../../model/subject/shape';
import type { Value } from '../../model/test/value';
import { isIdentifier, wordsOf } from '../../model/words/names';
import { isVerb } from '../../model/words/verbs';
import { isAlgorithmsTool, mayOnlyCompute } from '../../model/words/vocabulary';

/** Expressions over one value of a type, from which small functions are put together. */
interface Aspects {
  keys: string[];
  sizes: string[];
  tests: string[];
}

function aspectsOf(shapes: Shapes, id: ShapeId, name: string): Aspects | undefined {
  const shape = shapes[id]!;
  if (shape.kind === 'string')
    return {
      keys: [`${name}.charAt(0)`, `${name}.toUpperCase()`],
      sizes: [`${name}.length`],
      tests: [`${name}.length > 5`, `${name}.includes('a')`],
    };
  if (shape.kind === 'number')
    return { keys: [`String(${name})`], sizes: [name, `${name} % 10`], tests: [`${name} > 10`, `${name} % 2 === 0`] };
  if (shape.kind !== 'object' || shape.role !== 'data') return undefined;
  const fields = (kind: Shape['kind']): string[] =>
    shape.members
      .filter((member) => !member.optional && isIdentifier(member.name) && shapes[member.shape]!.kind === kind)
      .map((member) => `${name}.${member.name}`)
      .slice(0, 2);
  const [keys, numbers] = [fields('string'), fields('number')];
  return {
    keys,
    sizes: [...numbers, ...keys.map((key) => `${key}.length`)],
    tests: [...fields('boolean'), ...numbers.map((each) => `${each} > 10`)],
  };
}

/** Bodies for a function of two values of one type: a comparator, a test of equality or a reducer. */
function ofPair(shapes: Shapes, { shape }: Parameter, [a, b]: string[], returns: ShapeId, name: string): string[] {
  const [left, right] = [aspectsOf(shapes, shape, a!), aspectsOf(shapes, shape, b!)];
  const bySize = (operator: string): string[] =>
    (left?.sizes ?? []).map((size, index) => `${size} ${operator} ${right!.sizes[index]}`);
  const { kind } = shapes[returns]!;
  if (kind === 'boolean') return /equal|same|match/i.test(name) ? [`${a} === ${b}`] : bySize('<');
  if (kind === 'number' && (returns !== shape || isAlgorithmsTool(name) || /sort|order/i.test(name)))
    return bySize('-');
  return returns === shape && left && kind !== 'object' ? [`${a} + ${b}`] : [];
}

/**
 * Small real functions for a callback that only computes: a comparator, a key, a predicate, a mapper or a reducer.
 * None for one that answers through a promise or does something. A dependency is taken for a collaborator, unless it is
 * named as an algorithm's tool.
 */
export function pureFunctions(shapes: Shapes, slot: ShapeId, name: string, isDependency = false): Value[] {
  const [signature] = optionOfKind(shapes, slot, 'function')?.signatures ?? [];
  const [first, second] = signature?.parameters ?? [];
  if (!signature || !first || first.rest || !(isDependency ? isAlgorithmsTool(name) : mayOnlyCompute(name))) return [];
  const isPair = second?.shape === first.shape && !/^(i|idx|index)$/.test(second.name);
  const used = (isPair ? [first, second] : [first]).map((each, index) => ({
    name: isIdentifier(each.name) && !/^(_|arg\d)/.test(each.name) ? each.name : 'ab'[index]!,
    shape: each.shape,
  }));
  const aspects = aspectsOf(shapes, first.shape, used[0]!.name);
  const bodiesFor = (returns: ShapeId): string[] => {
    if (isPair)
      return ofPair(
        shapes,
        first,
        used.map((each) => each.name),
        returns,
        name,
      );
    const { kind } = shapes[returns]!;
    const isTest = kind === 'boolean' || (kind === 'unknown' && /predicate|filter|test|match/i.test(name));
    if (isTest) return aspects?.tests ?? [];
    if (kind === 'number') return aspects?.sizes.map((size) => (size === used[0]!.name ? `${size} * 2` : size)) ?? [];
    // What a name such as `decode` asks for, no small function does.
    const hasOwnJob = wordsOf(name).some(
      (word) => isVerb(word) && !/^(map|transform|format|select|get|group)$/.test(word),
    );
    return (
      (kind === 'string' && !hasOwnJob && (/key|group|by$/i.test(name) ? aspects?.keys : aspects?.keys.toReversed())) ||
      []
    );
  };
  const results = optionsOf(shapes, signature.returns);
  const hasEffect = results.some((each) => /^(void|promise)$/.test(shapes[each]!.kind));
  return (hasEffect ? [] : results)
    .flatMap(bodiesFor)
    .map((body) => ({ kind: 'function', parameters: used, body, slot }));
}
