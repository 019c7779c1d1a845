import type { Cast, Role, RoleMember, Staging } from '../../model/subject/diagram-test';
import { COMMON, optionOfKind, type Parameter, type Signature } from '../../model/subject/shape';
import { plainBehavior, plainValue } from '../../model/test/plain-value';
import { memberOf } from '../../model/test/reference';
import {
  descendants,
  literal,
  type Behavior,
  type MockValue,
  type ObjectValue,
  type Value,
} from '../../model/test/value';
import { variableName } from '../../model/words/names';
import { construction } from '../skeleton';
import type { Call } from './interactions';

/** What a mock does when nobody has said: it gives a plain value of its type. */
export function defaultBehaviors({ shapes }: Cast, signature: Signature | undefined, name: string): Behavior[] {
  return !signature || signature.returns === COMMON.void ? [] : [plainBehavior(shapes, signature.returns, name)];
}

/** Makes the participants of one test, each once, and gives each those of the others that its constructor asks for. */
export class Participants {
  readonly instances: Staging['instances'] = [];
  private readonly made = new Map<Role, Value | undefined>();
  private lastId = 0;

  /** `calls` are those of every path, as a participant is there whether or not this path reaches it. */
  constructor(
    private readonly cast: Cast,
    private readonly calls: readonly Call[],
    private readonly statedArguments: (role: Role, parameters: readonly Parameter[]) => (Value | undefined)[],
  ) {}

  newId(): number {
    return ++this.lastId;
  }

  /** Undefined while it is itself being made, as when two constructors ask for each other. */
  instanceOf(role: Role, slot = role.shape): Value | undefined {
    if (!this.made.has(role)) {
      this.made.set(role, undefined);
      const value = this.isDouble(role) ? this.double(role) : this.real(role);
      this.made.set(role, value);
      this.instances.push({ name: variableName(role.name), value });
    }
    const id = this.made.get(role)?.id;
    return id === undefined ? undefined : { kind: 'same', of: id, slot };
  }

  /** The mock that a double has for a method. */
  mockOf(role: Role, { name, isStatic }: RoleMember): MockValue | undefined {
    const double = isStatic ? undefined : this.made.get(role);
    return double?.kind === 'object' ? (double.entries.find(({ key }) => key === name)?.value as MockValue) : undefined;
  }

  /** What holds a method: the instance if the test has made one, or else the class. */
  ownerOf(role: Role, { isStatic, isField }: RoleMember): Value | undefined {
    if (!isStatic && this.made.has(role)) return this.instanceOf(role);
    if (!role.reference || (isField && !isStatic)) return undefined;
    return {
      kind: 'reference',
      reference: isStatic ? role.reference : memberOf(role.reference, 'prototype'),
      slot: COMMON.unknown,
    };
  }

  /** The participant that a parameter asks for: by its type, or in untyped code by its name. */
  roleFor({ shape, name }: Parameter, owner: Role): Role | undefined {
    const typeName = optionOfKind(this.cast.shapes, shape, 'object')?.name;
    const others = [...new Set(this.calls.map(({ to }) => to))].filter((role) => role !== owner);
    if (shape === COMMON.unknown)
      return others.find((role) => role.name.toLowerCase().includes(name.toLowerCase()) && name.length > 2);
    return others.find((role) => role.name === typeName) ?? others.find(({ lineage }) => lineage.includes(typeName!));
  }

  private isDouble(role: Role): boolean {
    const received = this.calls.filter(({ to, member }) => to === role && member);
    return !role.creator || (received.length > 0 && received.every(({ from, isStubbed }) => from && isStubbed));
  }

  private double({ shape, members, name }: Role): ObjectValue {
    const { shapes } = this.cast;
    const called = this.calls.filter(({ to }) => to.name === name).map(({ member }) => member);
    const used =
      optionOfKind(shapes, shape, 'object')
        ?.members.filter((member) => member.used)
        .map((member) => member.name) ?? [];
    const entries = members
      .filter(
        (member) => !member.isStatic && !member.isHidden && (called.includes(member) || used.includes(member.name)),
      )
      .map(({ name: key, shape: slot, signature }) => ({
        key,
        value: signature
          ? ({
              kind: 'mock',
              shape: slot,
              slot,
              behaviors: defaultBehaviors(this.cast, signature, key),
              id: this.newId(),
            } as const)
          : plainValue(shapes, slot, key),
      }));
    return { kind: 'object', shape, slot: shape, entries, id: this.newId() };
  }

  private real(role: Role): Value {
    const { shapes } = this.cast;
    const creator = role.creator!;
    const { parameters } = creator.signature;
    const stated = this.statedArguments(role, parameters);
    const connected = parameters.map((parameter, index) => {
      const other = this.roleFor(parameter, role);
      return (other && this.instanceOf(other, parameter.shape)) ?? stated[index];
    });
    const plain = construction(shapes, {
      shape: role.shape,
      creators: [creator],
      members: [],
      injected: [],
      typeArguments: [],
    })[0]!.args;
    for (const value of descendants(plain))
      if (value.kind === 'mock')
        value.behaviors = defaultBehaviors(
          this.cast,
          optionOfKind(shapes, value.shape, 'function')?.signatures[0],
          'result',
        );
    const count = Math.max(plain.length, connected.findLastIndex(Boolean) + 1);
    const args = parameters
      .slice(0, count)
      .map(({ shape }, index) => connected[index] ?? plain[index] ?? literal(undefined, shape));
    return { kind: 'call', ...creator, args, shape: role.shape, slot: role.shape, id: this.newId() };
  }
}
