import type { Check } from '../../../model/test/scenario';
import type { Value } from '../../../model/test/value';
import { camelCase, wordsOf } from '../../../model/words/names';
import type { BodyContext } from '../../../render/kind-printer';
import { printCall, printPrimitive, quote } from '../../../render/values/syntax';
import { keyOfQuery } from '../model/screen';
import type { View } from '../model/view';
import {
  actionsOf,
  isByUser,
  sightsIn,
  type Action,
  type ActionStep,
  type Assertion,
  type ViewTest,
} from '../model/view-test';
import { loopAtStart, type Loop } from './loops';
import type { Handle, MountPrinter } from './mount-printer';
import type { PagePrinter } from './page-printer';
import type { Preamble } from './preamble';
import type { Stub } from './shared-stubs';
import { SightPrinter } from './sights';

/** Makes the printers of one test, which takes these handles from its mounting. */
export type Printers = (handles: Handle[]) => { mounting: MountPrinter; page: PagePrinter };

/** A skeleton's test has not run, so all that it can expect is that something is rendered or returned. */
function guessed({ form }: View, id: number): { data: ViewTest; checks: Check[] } {
  if (form === 'component')
    return { data: { pauses: [], assertions: [{ sight: { of: 'content', value: true } }] }, checks: [] };
  const check: Check = { observation: { at: 'value', of: id }, expected: { kind: 'any', type: 'Anything' } };
  return { data: { pauses: [], assertions: [{ check: 0 }] }, checks: [check] };
}

/** Prints the body of one test. */
export class Body {
  private readonly data: ViewTest;
  private readonly checks: readonly Check[];
  private readonly actions: ActionStep[];
  private readonly sights: SightPrinter;
  private readonly removals = new Map<string, string>();
  private readonly mounting: MountPrinter;
  private readonly page: PagePrinter;
  /** The last call of a hook's function, where its result is what the test asserts. */
  private query = '';

  constructor(
    view: View,
    private readonly context: BodyContext,
    printers: Printers,
    private readonly preamble: Preamble,
  ) {
    const { test } = context;
    const { data, checks } = test.kindData
      ? { data: test.kindData as ViewTest, checks: test.checks }
      : guessed(view, test.scenario.steps[0]!.id);
    [this.data, this.checks, this.actions] = [data, checks, actionsOf(test.scenario)];
    const isDone = (does: string): boolean => this.actions.some(({ action }) => action.does === does);
    const isHook = view.form === 'hook';
    const looksAtAll = sightsIn(data).some(({ of }) => of === 'content');
    const isNeeded = {
      result: isDone('call') || checks.some(({ observation }) => observation.at !== 'calls') || (isHook && looksAtAll),
      container: looksAtAll && !isHook,
      rerender: isDone('rerender'),
      unmount: isDone('unmount'),
    };
    const { mounting, page } = printers((Object.keys(isNeeded) as Handle[]).filter((handle) => isNeeded[handle]));
    [this.mounting, this.page] = [mounting, page];
    this.sights = new SightPrinter(view, context, mounting, page, this.removals);
  }

  /** `stubs` are those that no `beforeEach` has made. */
  print(stubs: readonly Stub[]): string {
    const { steps, values, placeholder } = this.context;
    for (const stub of stubs) steps.stub(stub);
    this.spyOnRemovals();
    const rendered = this.mounting.mount();
    const given = values.statements.splice(0);
    if (this.data.error !== undefined)
      return [given.join('\n'), this.mounting.refusal(rendered, this.data.error)].filter(Boolean).join('\n\n');
    if (this.actions.some(({ action }) => isByUser(action))) given.push(...this.page.prepareUser());
    const opening = this.mounting.opening(rendered);
    given.push(...opening.with(-1, this.settled(opening.at(-1)!, 0)), ...this.allActions());
    const when = given.splice(-1);
    const then = this.data.assertions
      .flatMap((each) => this.assertion(each))
      .map((line) => (placeholder ? `${line} // ${placeholder}` : line));
    const isTitled = given.length > 0 && when.length > 0;
    const sections = Object.entries({ Given: given, When: when, Then: then }).filter(([, lines]) => lines.length > 0);
    return sections.map(([title, lines]) => [...(isTitled ? [`// ${title}`] : []), ...lines].join('\n')).join('\n\n');
  }

  private spyOnRemovals(): void {
    const { values, dialect } = this.context;
    for (const assertion of this.data.assertions) {
      const sight = 'sight' in assertion ? assertion.sight : undefined;
      if (sight?.of !== 'listener' || this.removals.has(sight.target)) continue;
      const name = values.scope.declare('removeEventListener');
      this.removals.set(sight.target, name);
      values.statements.push(`const ${name} = ${dialect.mocks.spyOn(sight.target, 'removeEventListener')};`);
    }
  }

  private allActions(): string[] {
    const length = this.preamble.lengthIn(this.context.test);
    const first = this.actions.slice(0, length).flatMap((step, index) => this.action(step, index));
    return [...(length > 0 ? [this.preamble.call(this.page.user, first)] : []), ...this.actionsFrom(length)];
  }

  private actionsFrom(index: number): string[] {
    const rest = this.actions.slice(index);
    if (rest.length === 0) return [];
    const loop = loopAtStart(rest);
    const length = loop?.rounds.flat().length ?? 0;
    const isQuery = length === rest.length && this.checks.some(({ observation }) => observation.at === 'result');
    if (loop && !isQuery && !this.data.pauses.slice(index, index + length + 1).some(Boolean))
      return [this.loop(loop, index), ...this.actionsFrom(index + length)];
    return [...this.action(rest[0]!, index), ...this.actionsFrom(index + 1)];
  }

  private loop({ rounds, varied }: Loop, start: number): string {
    const { scope } = this.context.values;
    const first = rounds[0]!;
    const words = varied === undefined ? ['time'] : wordsOf(first[varied]!.signature.parameters[0]!.name).slice(-2);
    const name = scope.declare(/^\p{L}/u.test(words[0] ?? '') ? camelCase(words) : 'text', 'each');
    const body = first.map((step, at) =>
      this.settled(this.statement(step, start + at, false, at === varied ? name : undefined), start + at + 1),
    );
    if (varied === undefined)
      return `for (let ${name} = 0; ${name} < ${rounds.length}; ${name}++) {\n${body.join('\n')}\n}`;
    const items = rounds.map((round) => {
      const { action, args } = round[varied]!;
      const { value } = args[0] as Value & { kind: 'literal' };
      return printPrimitive(action.does === 'type' ? this.page.keystrokes(String(value)) : value);
    });
    return `for (const ${name} of [${items.join(', ')}]) {\n${body.join('\n')}\n}`;
  }

  /** An action with the wait before it. A wait for its own target is that target's query. */
  private action(step: ActionStep, index: number): string[] {
    const { action } = step;
    const pause = this.data.pauses[index];
    if (action.does === 'type' && Object(step.args[0]).value === '') return pause ? this.pause(pause) : [];
    const awaited =
      pause?.waits === 'for-element' && 'sight' in pause && pause.sight.of === 'count' ? pause.sight.query : undefined;
    const finds =
      awaited !== undefined &&
      isByUser(action) &&
      'target' in action &&
      keyOfQuery(awaited) === keyOfQuery(action.target);
    const before = pause && !finds ? this.pause(pause) : [];
    const statement = this.settled(this.statement(step, index, finds), index + 1);
    return [...before, ...this.context.values.statements.splice(0), statement];
  }

  /** A step's statement with what lets the framework catch up, unless the test waits next anyway. */
  private settled(statement: string, step: number): string {
    const next = step === this.actions.length ? this.data.assertions[0] : this.data.pauses[step];
    return [statement, ...((!next?.waits && this.mounting.settling?.(step)) || [])].join('\n');
  }

  private pause(pause: Assertion): string[] {
    const sight = pause.waits === 'for-element' && 'sight' in pause ? pause.sight : undefined;
    return sight?.of === 'count' && sight.value === 1 ? [this.page.awaitElement(sight.query)] : this.assertion(pause);
  }

  /** `variable` holds the step's only argument. */
  private statement(step: ActionStep, index: number, finds: boolean, variable?: string): string {
    const { action, args } = step;
    switch (action.does) {
      case 'call':
        return this.call(step, action, index, variable);
      case 'advance':
        return this.mounting.advance(this.context.dialect.runner.advanceClock(action.ms));
      case 'rerender':
        return this.mounting.rerender(step, action.changes);
      case 'unmount':
        return this.mounting.unmount();
      case 'dispatch':
        return this.mounting.dispatch(action.on, `new Event(${quote(action.type)})`);
      default: {
        const [text] = args.flatMap((each) => (each.kind === 'literal' ? [String(each.value)] : []));
        return this.page.act(
          action,
          finds,
          variable ?? (text === undefined ? text : quote(this.page.keystrokes(text))),
        );
      }
    }
  }

  private call(
    { args, signature }: ActionStep,
    { path, assigns }: Action & { does: 'call' },
    index: number,
    variable?: string,
  ): string {
    const { values, test, dialect } = this.context;
    const callee = this.mounting.callee(path);
    const types = (): string => (assigns ? `[typeof ${callee}]` : `Parameters<typeof ${callee}>`);
    const printed = variable ? [variable] : values.printArguments(args, signature, types);
    if (assigns) return `${callee} = ${printed[0]};`;
    const call = printCall(callee, printed);
    const { ending } = test.runs[index + 1]!;
    const message = this.data.thrown?.[index + 1];
    if (message !== undefined)
      return dialect.assertions[ending === 'returned' ? 'throws' : 'rejects'](call, { message: quote(message) });
    if (index === this.actions.length - 1 && this.checks.some(({ observation }) => observation.at === 'result')) {
      this.query = values.scope.declare('returned');
      return `const ${this.query} = ${ending === 'awaited' ? 'await ' : ''}${call};`;
    }
    return this.mounting.call(call, ending);
  }

  private assertion(assertion: Assertion): string[] {
    const { waits } = assertion;
    const [first, ...rest] =
      'sight' in assertion
        ? [this.sights.assertion(assertion.sight, waits === 'for-element')]
        : this.check(this.checks[assertion.check]!);
    return [waits === 'until-true' ? this.page.waitFor(first!) : first!, ...rest];
  }

  private check(check: Check): string[] {
    const { observation, expected } = check;
    const keys = observation.at === 'member' ? observation.member.split('.') : [];
    const path = keys.map((key) => (/^\d+$/.test(key) ? Number(key) : key));
    const actual = (): string => (observation.at === 'result' ? this.query : this.mounting.reading(path));
    return (
      this.mounting.check?.(check, actual) ??
      (observation.at === 'calls' ? this.context.assert(check) : this.context.expected.assert(actual(), expected))
    );
  }
}
