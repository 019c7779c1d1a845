import { types } from 'node:util';
import type { ObjectShape } from '../../model/subject/shape';
import type { Expected } from '../../model/test/scenario';
import { fingerprint } from '../../model/test/value';
import { namesMessage } from '../../model/words/vocabulary';
import { isObject, ownValue } from '../reflection';
import { saysNothing } from './exactness';
import { isPlainData, LIMITS, quietly, type Position } from './snapshot-basics';

/** Describes an object by its fields, and an instance of the project's own by its public fields and getters. */
export class ObjectSnapshots {
  /** A getter may lead back to its owner. */
  private readonly querying = new Set<object>();

  describe(value: object, at: Position): Expected {
    const { known, world, depth, isSent } = at;
    const prototype = Object.getPrototypeOf(value) as object | null;
    const isPlain = prototype === null || Object.getPrototypeOf(prototype) === null;
    const all = Object.keys(value);
    const isShown = (key: string): boolean => {
      const descriptor = Object.getOwnPropertyDescriptor(value, key)!;
      // An event's `metadata` holds its time and its request, which say nothing of this event.
      if (!('value' in descriptor) || (key === 'metadata' && known && namesMessage(known.reference.name))) return false;
      const declared = known ? [...known.shape.members, ...(isSent ? known.shape.unresolved : [])] : [];
      const isPublic = declared.some(({ name }) => name === key) && !key.startsWith('_');
      const isSmall =
        !isObject(descriptor.value) ||
        world.ids.has(descriptor.value) ||
        (known?.shape.isEntity && typeof descriptor.value !== 'function') ||
        ((isSent || known?.shape.local) &&
          (isPlainData(descriptor.value) || types.isDate(descriptor.value) || Array.isArray(descriptor.value))) ||
        (depth === 0 && Array.isArray(descriptor.value) && !descriptor.value.some(isObject));
      return isPlain || (isPublic && isSmall && descriptor.value !== undefined);
    };
    const keys = all.filter(isShown).slice(0, isPlain ? LIMITS.keys : LIMITS.instanceKeys);
    const fields = keys.map((key): [string, Expected] => [key, at.part((value as Record<string, unknown>)[key])]);
    const queried = known?.shape.local ? this.queried(value, known.shape, at) : [];
    const entries = withoutMirrored(fields, queried.slice(0, LIMITS.instanceKeys - keys.length));
    if (known?.shape.local && depth > 0 && namesMessage(known.reference.name))
      entries.unshift(['constructor', { kind: 'reference', reference: known.reference }]);
    if (known?.shape.isEntity && isSent) entries.push(...storedProps(value, entries, at));
    const partial = !isPlain || keys.length < all.length || Object.getOwnPropertySymbols(value).length > 0;
    return {
      kind: 'object',
      entries,
      partial,
      ...(!isPlain && {
        className: (prototype.constructor as { name?: string } | undefined)?.name,
        classReference: known?.reference,
      }),
    };
  }

  /** What the getters of an entity or a Result show. */
  private queried(value: object, shape: ObjectShape, at: Position): [string, Expected][] {
    const getters = shape.members.filter(({ kind, name }) => kind === 'accessor' && !name.startsWith('_'));
    const isRead = at.depth < LIMITS.queryDepth && (shape.isEntity || shape.variant) && !this.querying.has(value);
    this.querying.add(value);
    const entries = (isRead ? getters : []).flatMap(({ name }): [string, Expected][] => {
      const answer = quietly(at.world, () => (value as Record<string, unknown>)[name]);
      const expected = answer === undefined ? undefined : at.part(answer);
      return expected && !saysNothing(expected) ? [[name, expected]] : [];
    });
    this.querying.delete(value);
    return entries;
  }
}

/** An instance's fields and getters, less a field such as `props` of which the getters show everything. */
function withoutMirrored(fields: [string, Expected][], getters: [string, Expected][]): [string, Expected][] {
  const shown = new Set(getters.map(([, value]) => fingerprint(value)));
  const isMirrored = (field: Expected): boolean =>
    field.kind === 'object' && shown.size > 0 && field.entries.every(([, value]) => shown.has(fingerprint(value)));
  return [...fields.filter(([, field]) => !isMirrored(field)), ...getters];
}

/**
 * The `props` of an entity that is sent, as in `repository.save(order)`, if its getters show under half of them.
 * They are mostly protected, and so not among its fields, but the test must notice when the wrong data is saved.
 */
function storedProps(entity: object, shown: [string, Expected][], at: Position): [string, Expected][] {
  const props = ownValue(entity, 'props');
  const keys = isObject(props) && isPlainData(props) ? Object.keys(props) : [];
  const hidden = keys.filter((key) => !shown.some(([name]) => name === key || name === 'props'));
  return hidden.length * 2 > keys.length ? [['props', at.part(props)]] : [];
}
