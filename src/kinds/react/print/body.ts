import type { Check } from '../../../model/test/scenario';
import type { Value } from '../../../model/test/value';
import { camelCase, wordsOf } from '../../../model/words/names';
import type { BodyContext } from '../../../render/kind-printer';
import { access, printCall, printPrimitive, quote } from '../../../render/values/syntax';
import { keyOfQuery, optionNamed, type Sight } from '../model/screen';
import { TESTING_LIBRARY, USER_EVENT, type View } from '../model/view';
import {
  actionsOf,
  isByUser,
  keystrokesFor,
  keystrokesOf,
  type ActionStep,
  type Assertion,
  type ViewTest,
} from '../model/view-test';
import type { Clock } from './clock';
import { loopAtStart, type Loop } from './loops';
import type { Preamble } from './preamble';
import type { Rendering } from './rendering';
import type { Stub } from './shared-stubs';
import { SightPrinter } from './sights';

/** What a test takes from the result of its render. */
const HANDLES = ['result', 'container', 'rerender', 'unmount'] as const;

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
  private readonly handles = new Map<(typeof HANDLES)[number], string>();
  private user = '';
  /** The last call of a hook's function, where its result is what the test asserts. */
  private query = '';

  constructor(
    private readonly view: View,
    private readonly context: BodyContext,
    private readonly rendering: Rendering,
    private readonly clock: Clock,
    private readonly preamble: Preamble,
  ) {
    const { test, dialect, values } = context;
    const { data, checks } = test.kindData
      ? { data: test.kindData as ViewTest, checks: test.checks }
      : guessed(view, test.scenario.steps[0]!.id);
    [this.data, this.checks, this.actions] = [data, checks, actionsOf(test.scenario)];
    const isDone = (does: string): boolean => this.actions.some(({ action }) => action.does === does);
    const isHook = view.form === 'hook';
    const looksAtAll = this.seen.some(({ of }) => of === 'content');
    const isNeeded = {
      result: isDone('call') || checks.some(({ observation }) => observation.at !== 'calls') || (isHook && looksAtAll),
      container: looksAtAll && !isHook,
      rerender: isDone('rerender'),
      unmount: isDone('unmount'),
    };
    for (const handle of HANDLES) if (isNeeded[handle]) this.handles.set(handle, values.scope.declare(handle));
    const names = {
      container: this.handles.get('container') ?? '',
      current: isHook ? this.current : undefined,
      removal: (target: string) => this.removals.get(target)!,
    };
    this.sights = new SightPrinter(dialect, context.expected, view.setUp.matchers !== undefined, names);
  }

  /** `stubs` are those that no `beforeEach` has made. */
  print(stubs: readonly Stub[]): string {
    const { steps, values, dialect, placeholder } = this.context;
    for (const stub of stubs) steps.stub(stub);
    this.spyOnRemovals();
    const rendered = this.rendering.first();
    const given = values.statements.splice(0);
    if (this.data.error !== undefined)
      return [given.join('\n'), this.refusal(rendered, this.data.error)].filter(Boolean).join('\n\n');
    if (this.actions.some(({ action }) => isByUser(action))) {
      this.user = values.scope.declare('user', 'visitor');
      given.push(
        `const ${this.user} = ${dialect.imports.value(USER_EVENT)}.setup(${this.clock.userOptions(dialect)});`,
      );
    }
    const handles = [...this.handles].map(([handle, name]) => (handle === name ? name : `${handle}: ${name}`));
    const render = handles.length > 0 ? `const { ${handles.join(', ')} } = ${rendered};` : `${rendered};`;
    given.push(render, ...this.cachedQueries(), ...this.allActions());
    const when = given.splice(-1);
    const then = this.data.assertions
      .flatMap((each) => this.assertion(each))
      .map((line) => (placeholder ? `${line} // ${placeholder}` : line));
    const isTitled = given.length > 0 && when.length > 0;
    const sections = Object.entries({ Given: given, When: when, Then: then }).filter(([, lines]) => lines.length > 0);
    return sections.map(([title, lines]) => [...(isTitled ? [`// ${title}`] : []), ...lines].join('\n')).join('\n\n');
  }

  private get current(): string {
    return `${this.handles.get('result')}.current`;
  }

  private get seen(): Sight[] {
    return [...this.data.assertions, ...this.data.pauses].flatMap((each) =>
      each && 'sight' in each ? [each.sight] : [],
    );
  }

  /** Only a query that is in the cache can be marked as out of date. */
  private cachedQueries(): string[] {
    const statements = this.seen.flatMap((sight) =>
      sight.of === 'stale' ? [`${sight.variable}.setQueryData(${sight.value}, []);`] : [],
    );
    return [...new Set(statements)];
  }

  private refusal(rendered: string, message: string): string {
    const { assertions } = this.context.dialect;
    const error = { message: quote(message) };
    return this.view.isAsync
      ? assertions.rejects(`(async () => ${rendered})()`, error)
      : assertions.throws(rendered, error);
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
    return [...(length > 0 ? [this.preamble.call(this.user, first)] : []), ...this.actionsFrom(length)];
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
    const body = first.map((step, at) => this.statement(step, start + at, false, at === varied ? name : undefined));
    if (varied === undefined)
      return `for (let ${name} = 0; ${name} < ${rounds.length}; ${name}++) {\n${body.join('\n')}\n}`;
    const items = rounds.map((round) => {
      const { action, args } = round[varied]!;
      const { value } = args[0] as Value & { kind: 'literal' };
      return printPrimitive(action.does === 'type' ? keystrokesOf(String(value)) : value);
    });
    return `for (const ${name} of [${items.join(', ')}]) {\n${body.join('\n')}\n}`;
  }

  /** An action with the wait before it. A wait for its own target is that target's query. */
  private action(step: ActionStep, index: number): string[] {
    const { action } = step;
    const pause = this.data.pauses[index];
    const awaited =
      pause?.waits === 'for-element' && 'sight' in pause && pause.sight.of === 'count' ? pause.sight.query : undefined;
    const finds =
      awaited !== undefined &&
      isByUser(action) &&
      'target' in action &&
      keyOfQuery(awaited) === keyOfQuery(action.target);
    const before = pause && !finds ? this.pause(pause) : [];
    const statement = this.statement(step, index, finds);
    return [...before, ...this.context.values.statements.splice(0), statement];
  }

  private pause(pause: Assertion): string[] {
    const sight = pause.waits === 'for-element' && 'sight' in pause ? pause.sight : undefined;
    return sight?.of === 'count' && sight.value === 1
      ? [`${this.sights.element(sight.query, 'find')};`]
      : this.assertion(pause);
  }

  /** `variable` holds the step's only argument. */
  private statement(step: ActionStep, index: number, finds: boolean, variable?: string): string {
    const { imports, runner } = this.context.dialect;
    const { action, args } = step;
    switch (action.does) {
      case 'call':
        return this.call(step, action.path, index, variable);
      case 'advance':
        return `await ${imports.named(TESTING_LIBRARY, 'act')}(() => ${runner.advanceClock(action.ms)});`;
      case 'rerender':
        return `${this.handles.get('rerender')}(${this.rendering.again(step, action.changes)});`;
      case 'unmount':
        return `${this.handles.get('unmount')}();`;
      case 'dispatch':
        return `${imports.named(TESTING_LIBRARY, 'fireEvent')}(${action.on}, new Event(${quote(action.type)}));`;
      case 'press':
        return `await ${this.user}.keyboard(${quote(keystrokesFor(action))});`;
      case 'focus':
        return `${imports.named(TESTING_LIBRARY, 'act')}(() => ${this.sights.element(action.target)}.focus());`;
      case 'tab':
        return `await ${this.user}.tab();`;
      default: {
        const typed = args.flatMap((text) => (text.kind === 'literal' ? [keystrokesOf(String(text.value))] : []));
        const texts = action.does === 'selectOptions' ? [action.option] : typed;
        const target = this.sights.element(action.target, finds ? 'find' : 'get');
        if (action.does === 'selectOptions' && action.opens) {
          const option = this.sights.element(optionNamed(action.option), 'find');
          return [target, option].map((element) => `await ${this.user}.click(${element});`).join('\n');
        }
        return `await ${printCall(`${this.user}.${action.does}`, [target, ...(variable ? [variable] : texts.map(quote))])};`;
      }
    }
  }

  private call(
    { args, signature }: ActionStep,
    path: readonly (string | number)[],
    index: number,
    variable?: string,
  ): string {
    const { values, dialect, test } = this.context;
    const callee = path.reduce(access, this.current);
    const call = printCall(
      callee,
      variable ? [variable] : values.printArguments(args, signature, () => `Parameters<typeof ${callee}>`),
    );
    if (index === this.actions.length - 1 && this.checks.some(({ observation }) => observation.at === 'result')) {
      this.query = values.scope.declare('returned');
      return `const ${this.query} = ${call};`;
    }
    const act = dialect.imports.named(TESTING_LIBRARY, 'act');
    const { ending } = test.runs[index + 1]!;
    if (ending === 'returned') return `${act}(() => {\n${call};\n});`;
    return `await ${act}(async () => {\n${ending === 'awaited' ? 'await' : 'void'} ${call};\n});`;
  }

  private assertion(assertion: Assertion): string[] {
    const { waits } = assertion;
    const [first, ...rest] =
      'sight' in assertion
        ? [this.sights.assertion(assertion.sight, waits === 'for-element')]
        : this.check(this.checks[assertion.check]!);
    if (waits !== 'until-true') return [first!, ...rest];
    return [
      `await ${this.context.dialect.imports.named(TESTING_LIBRARY, 'waitFor')}(() => ${first!.replace(/;$/, '')});`,
      ...rest,
    ];
  }

  private check(check: Check): string[] {
    const { observation, expected } = check;
    if (observation.at === 'calls') return this.context.assert(check);
    if (observation.at !== 'member')
      return this.context.expected.assert(observation.at === 'result' ? this.query : this.current, expected);
    const { member } = observation;
    const part = member.split('.').reduce((owner, key) => access(owner, /^\d+$/.test(key) ? Number(key) : key), '');
    return this.context.expected.assert(
      this.current + (this.view.mayReturnNothing ? part.replace(/^\.?/, '?.') : part),
      expected,
    );
  }
}
