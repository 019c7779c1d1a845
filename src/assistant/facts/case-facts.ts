import type { Change, InputPath } from '../../model/test/change';
import { dottedName } from '../../model/test/reference';
import {
  childrenOfExpected,
  keyOf,
  nameOfStep,
  type Check,
  type Expected,
  type Scenario,
} from '../../model/test/scenario';
import { fingerprint, type Behavior, type Value } from '../../model/test/value';
import type { TitledTest } from '../../render/file/suite-printer';
import type { CaseFact } from '../generation/generation-types';

const LONGEST_VALUE = 160;
const MOST_EFFECTS = 6;

function short(code: string): string {
  return code.length > LONGEST_VALUE ? `${code.slice(0, LONGEST_VALUE - 1)}…` : code;
}

function literalCode(value: unknown): string {
  return typeof value === 'string' ? JSON.stringify(value) : String(value);
}

function objectCode(entries: string[]): string {
  return entries.length > 0 ? `{ ${entries.join(', ')} }` : '{}';
}

function pathCode(path: InputPath): string {
  const links = path.map((link) => {
    if ('name' in link) return link.name.startsWith('(') ? link.name : `.${link.name}`;
    if (link.by === 'item') return `[${link.index}]`;
    return `(${link.turns > 1 ? `call ${link.turn + 1}` : ''})${link.by === 'failure' ? '.<error>' : ''}`;
  });
  return links.join('').replace(/^\./, '');
}

/** Writes a scenario's inputs and outcomes much as code would, for a reader who has the source at hand. */
class Notation {
  private readonly names = new Map<number, string>();

  constructor({ stubs, steps }: Scenario) {
    for (const { seam, mock } of stubs) this.name(mock, seam.replace(/.*#/, ''));
    for (const step of steps) {
      this.names.set(step.id, nameOfStep(step).replace(/^new /, ''));
      const parameters = 'signature' in step ? step.signature.parameters : [];
      step.args.forEach((value, index) => this.name(value, (parameters[index] ?? parameters.at(-1))?.name ?? 'value'));
    }
  }

  change(change: Change): string {
    switch (change.of) {
      case 'input':
        return `${pathCode(change.at)}: ${short(this.value(change.from))} → ${short(this.value(change.to))}`;
      case 'step':
        return `${change.isAdded ? 'after' : 'without'} ${nameOfStep(change.step)}(${short(this.values(change.step.args))})`;
      case 'variable':
        return `process.env.${change.name}: ${change.to === undefined ? 'unset' : literalCode(change.to)}`;
      case 'random':
        return `Math.random(): ${change.to}`;
    }
  }

  /** What a check finds, as far as that differs from what the parent's found. */
  effects(check: Check, before: Check | undefined): string[] {
    const place = this.place(check);
    if (check.observation.at !== 'calls') return this.differences(place, check.expected, before?.expected);
    const calls = ({ expected }: Check): string =>
      short(
        childrenOfExpected(expected)
          .map((call) => `(${this.all(childrenOfExpected(call))})`)
          .join(', '),
      ) || 'none';
    if (!before) return [`${place}: ${calls(check)}`];
    return fingerprint(check.expected) === fingerprint(before.expected)
      ? []
      : [`${place}: ${calls(before)} → ${calls(check)}`];
  }

  private name(value: Value, name: string): void {
    if (value.id !== undefined) this.names.set(value.id, name);
    if (value.kind === 'object') for (const entry of value.entries) this.name(entry.value, `${name}.${entry.key}`);
    if (value.kind === 'array') value.items.forEach((item, index) => this.name(item, `${name}[${index}]`));
    if (value.kind === 'call')
      value.args.forEach((each, index) =>
        this.name(each, `${name}.${value.signature?.parameters[index]?.name ?? index}`),
      );
    if (value.kind === 'mock')
      for (const each of value.behaviors) if ('value' in each) this.name(each.value, `${name}()`);
  }

  private nameOf(id: number): string {
    return this.names.get(id) ?? 'an input';
  }

  private place({ observation }: Check): string {
    if (!('of' in observation)) return observation.at === 'thrown' ? 'throws' : 'result';
    const owner = this.nameOf(observation.of);
    if (observation.at !== 'member') return observation.at === 'calls' ? `calls of ${owner}` : owner;
    return `${owner}.${observation.member}${observation.args ? `(${this.values(observation.args)})` : ''}`;
  }

  private differences(place: string, now: Expected, old: Expected | undefined): string[] {
    if (!old) return [`${place}: ${short(this.expected(now))}`];
    if (now.kind === 'object' && old.kind === 'object') {
      const parts = new Map(old.entries);
      const keepsAll = now.partial || old.entries.every(([key]) => now.entries.some(([own]) => own === key));
      if (keepsAll)
        return now.entries.flatMap(([key, part]) => this.differences(`${place}.${key}`, part, parts.get(key)));
    }
    return fingerprint(now) === fingerprint(old)
      ? []
      : [`${place}: ${short(this.expected(old))} → ${short(this.expected(now))}`];
  }

  private values(values: readonly Value[]): string {
    return values.map((each) => this.value(each)).join(', ');
  }

  private behavior(behavior: Behavior): string {
    if ('value' in behavior) return `${behavior.does} ${this.value(behavior.value)}`;
    return 'args' in behavior ? `${behavior.does} ${this.values(behavior.args)}` : behavior.does;
  }

  private value(value: Value | undefined): string {
    switch (value?.kind) {
      case 'literal':
        return literalCode(value.value);
      case 'reference':
        return dottedName(value.reference);
      case 'regexp':
        return `/${value.source}/${value.flags}`;
      case 'array':
        return `[${this.values(value.items)}]`;
      case 'function':
        return `(${value.parameters.map(({ name }) => name).join(', ')}) => ${value.body}`;
      case 'same':
        return this.nameOf(value.of);
      case 'object':
        return objectCode(value.entries.map((entry) => `${entry.key}: ${this.value(entry.value)}`));
      case 'mock':
        return `mock(${value.behaviors.map((each) => this.behavior(each)).join(', then ')})`;
      case 'call':
        return `${value.constructs ? 'new ' : ''}${dottedName(value.callee)}(${this.values(value.args)})`;
      case undefined:
        return 'absent';
    }
  }

  private all(list: readonly Expected[]): string {
    return list.map((each) => this.expected(each)).join(', ');
  }

  private expected(expected: Expected): string {
    switch (expected.kind) {
      case 'array':
        return `[${this.all(expected.items)}]`;
      case 'object':
        return objectCode(expected.entries.map(([key, part]) => `${key}: ${this.expected(part)}`));
      case 'made':
        return `${dottedName(expected.callee)}(${this.all(expected.args)})`;
      case 'error':
        return `${expected.className}(${expected.message && literalCode(expected.message)})`;
      case 'text-matching':
        return `a text like /${expected.source}/`;
      case 'text-containing':
        return `a text with ${literalCode(expected.text)}`;
      case 'any':
        return `any ${expected.type}`;
      default:
        return this.value(expected as Value);
    }
  }
}

/** What a generated test changes in the example that it comes from, and what that changes in the outcome. */
export function caseFactOf({ titles, test: { scenario, checks, derivation } }: TitledTest): CaseFact {
  const notation = new Notation(scenario);
  const before = (check: Check): Check | undefined =>
    derivation?.parentChecks.find(({ observation }) => keyOf(observation) === keyOf(check.observation));
  const effects = checks.flatMap((check) => notation.effects(check, before(check)));
  return {
    titles,
    given: derivation?.context.map((change) => notation.change(change)) ?? [],
    change: derivation?.changes.map((change) => notation.change(change)) ?? [],
    effect: derivation && effects.length === 0 ? ['none: the outcome stays the same'] : effects.slice(0, MOST_EFFECTS),
  };
}
