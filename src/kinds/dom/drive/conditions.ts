import { isNullish, type Primitive, type Shapes } from '../../../model/subject/shape';
import type { Entry, Value } from '../../../model/test/value';

export type State =
  | { is: 'value'; value: Primitive }
  | { is: 'constant'; name: string }
  /** One of a union of objects, known by a member. */
  | { is: 'tagged'; key: string; tag: State }
  | { is: 'sized'; size: number; unit: 'character' | 'item' }
  | {
      is:
        | 'given'
        | 'missing'
        | 'empty'
        | 'pending'
        | 'sparse'
        | 'offline'
        | 'server-error'
        | 'unreadable'
        | 'renewed'
        | 'matching'
        | 'checked'
        | 'bare';
    }
  /** `trait` tells its error from a plain one. */
  | { is: 'failing'; trait?: string }
  /** Whether it names something that the subject already has. */
  | { is: 'known' | 'unknown' };

/** What a condition is about. */
export interface Topic {
  /** Of an answer, the name of the function that gives it. */
  name: string;
  sort: 'value' | 'request' | 'answer' | 'stored' | 'cached' | 'field' | 'form';
  /** The name for one item of the list, where it is an item or a part of that: the second, unless it `isFirst`. */
  item?: string;
  isFirst?: boolean;
  /** The stub that it is, or whose answer it lies in. */
  source?: string;
}

/** One way in which a scenario differs from the baseline. */
export interface Condition {
  topic: Topic;
  state: State;
}

export function hasSameTopic({ topic: one }: Condition, { topic: other }: Condition): boolean {
  return one.name === other.name && one.item === other.item && one.source === other.source;
}

export function stateOf(shapes: Shapes, value: Value): State {
  if (value.kind === 'reference') return { is: 'constant', name: value.reference.path.at(-1) ?? value.reference.name };
  if (value.kind === 'literal') return value.value === '' ? { is: 'empty' } : { is: 'value', value: value.value };
  const isTag = ({ value: { kind, slot } }: Entry): boolean =>
    kind === 'literal' && shapes[slot]!.kind === 'literal' && !isNullish(shapes[slot]!);
  const tag = value.kind === 'object' ? value.entries.find(isTag) : undefined;
  return tag ? { is: 'tagged', key: tag.key, tag: stateOf(shapes, tag.value) } : { is: 'given' };
}
