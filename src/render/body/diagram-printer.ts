import type { Act, Ending, Staging, Watch } from '../../model/subject/diagram-test';
import type { Shapes } from '../../model/subject/shape';
import { descendants, type Value } from '../../model/test/value';
import type { Dialect } from '../dialects/dialect';
import { sinonName } from '../dialects/mock-dialect';
import { Scope } from '../values/scope';
import { access, printCall, printObject, quote } from '../values/syntax';
import { ValuePrinter } from '../values/value-printer';

export interface DiagramSuite {
  title: string;
  stagings: Staging[];
  /** Whether the diagram's own values are cast to their types, which they may state only in part. */
  castsQuotes: boolean;
}

/** A function that lists the names of some mocks' calls in the order in which they came. */
function printOrderHelper({ imports }: Dialect, name: string): string {
  const isSinon = imports.project.conventions.mocks === 'sinon';
  const mock = isSinon
    ? `Pick<${sinonName(imports)}.SinonSpy, 'getCalls'>`
    : '{ mock: { invocationCallOrder: number[] } }';
  const [calls, compare] = isSinon
    ? ['getCalls()', 'a.call.calledBefore(b.call) ? -1 : 1']
    : ['mock.invocationCallOrder', 'a.call - b.call'];
  return `function ${name}(spies${imports.typed ? `: Record<string, ${mock}>): string[]` : ')'} {
    const calls = Object.entries(spies).flatMap(([name, spy]) => spy.${calls}.map((call) => ({ name, call })));
    return calls.sort((a, b) => ${compare}).map(({ name }) => name);
  }`;
}

/** node:test keeps no order across its mocks, so there a function notes each call as it comes. */
function printCallNoter({ typed }: Dialect['imports'], name: string): string {
  const parameters = typed
    ? '(order: string[], name: string, owner: object, method: string): void'
    : '(order, name, owner, method)';
  return `/** Adds the name to \`order\` at each call of a method. */
function ${name}${parameters} {
  const noting = new Proxy(Reflect.get(owner, method), {
    apply(target, receiver, args) {
      order.push(name);
      return Reflect.apply(target, receiver, args);
    },
  });
  Reflect.set(owner, method, noting);
}`;
}

function usesNodeMocks({ imports: { project } }: Dialect): boolean {
  return project.runner.name === 'node:test' && project.conventions.mocks === 'native';
}

/** Prints the body of one use case's test. */
class StagingPrinter {
  private readonly values: ValuePrinter;
  private readonly isSinon: boolean;
  private readonly passedOn: Set<number>;

  constructor(
    private readonly dialect: Dialect,
    shapes: Shapes,
    private readonly staging: Staging,
    scope: Scope,
    castsQuotes: boolean,
  ) {
    const { instances, watches, acts, quoted } = staging;
    const referenced = new Set([...instances.map(({ value }) => value.id!), ...watches.map(({ mock }) => mock.id!)]);
    const isWhole = (value: Value): boolean => value.kind === 'reference' && !/^[[{]/.test(value.reference.name);
    const castLevels = new Map(quoted.filter((value) => castsQuotes && !isWhole(value)).map((value) => [value, 1]));
    this.values = new ValuePrinter(dialect, shapes, new Scope([], scope), { referenced, castLevels });
    this.isSinon = dialect.imports.project.conventions.mocks === 'sinon';
    this.passedOn = new Set(
      descendants(acts.flatMap(({ args }) => args)).flatMap((value) => (value.kind === 'same' ? [value.of] : [])),
    );
  }

  body(orderHelper: string): string {
    const { instances, watches, acts, order, hasLoop } = this.staging;
    const { values } = this;
    for (const { name, value } of instances) {
      values.print(value, { name });
      const isAwaited = value.kind === 'call' && this.isPromised(value);
      if (isAwaited) values.statements.push(values.statements.pop()!.replace(' = ', ' = await '));
    }
    for (const watch of watches) this.spy(watch);
    const calls = usesNodeMocks(this.dialect) ? this.noteCalls() : this.callOrder(orderHelper);
    const given = values.statements.splice(0);
    const when = acts.flatMap((act) => this.act(act));
    const listed = hasLoop ? `[...new Set(${calls()})]` : calls();
    const ordered =
      watches.length > 0
        ? [this.dialect.assertions.equal(listed, `[${order.map(({ name }) => quote(name)).join(', ')}]`, false)]
        : [];
    const then = [...ordered, ...watches.flatMap((watch) => this.assertCalls(watch))];
    return [given, when, then]
      .filter((lines) => lines.length > 0)
      .map((lines) => lines.join('\n'))
      .join('\n\n');
  }

  private callOrder(helper: string): () => string {
    const { staging, values } = this;
    return () => `${helper}(${printObject(staging.watches.map(({ name, mock }) => [name, values.nameOf(mock.id!)]))})`;
  }

  private noteCalls(): () => string {
    const {
      values,
      staging,
      dialect: { imports },
    } = this;
    const order = values.scope.declare('order', 'calls');
    if (staging.watches.length > 0) values.statements.push(`const ${order}${imports.typed ? ': string[]' : ''} = [];`);
    for (const { name, owner, member, mock } of staging.watches) {
      const holder = owner ? values.inner(owner, name) : values.nameOf(mock.id!).slice(0, -access('', member).length);
      const noter = imports.helper('noteCalls', (local) => printCallNoter(imports, local));
      values.statements.push(`${printCall(noter, [order, quote(name), holder, quote(member)])};`);
    }
    return () => order;
  }

  private isPromised({ constructs, signature, shape }: Value & { kind: 'call' }): boolean {
    return !constructs && signature?.returns !== shape;
  }

  private spy({ name, owner, member, mock }: Watch): void {
    if (!owner) return;
    const { values, dialect } = this;
    const target = values.inner(owner, name);
    const stubbings = values.stubbings(mock, member, () => `typeof ${access(target, member)}`);
    const spy =
      this.isSinon && stubbings.length === 0
        ? `${sinonName(dialect.imports)}.spy(${target}, ${quote(member)})`
        : dialect.mocks.spyOn(target, member);
    const variable = values.scope.declare(name, `${name}Spy`);
    values.setName(mock.id, variable);
    values.statements.push(`const ${variable} = ${dialect.mocks.stub(spy, stubbings)};`);
  }

  private assertValue(actual: string, expected: string): string {
    const { assertions } = this.dialect;
    // A diagram often shows only the fields that matter.
    if (expected.startsWith('{')) return assertions.contains(actual, expected, false);
    return /^(\[|new |\/)/.test(expected)
      ? assertions.equal(actual, expected, false)
      : assertions.identical(actual, expected);
  }

  private act({ id, name, owner, member, signature, args, isAsync, ending }: Act): string[] {
    const {
      values,
      dialect: { assertions },
    } = this;
    const target = access(values.inner(owner, name), member);
    const call = signature
      ? printCall(
          target,
          values.printArguments(args, signature, () => `Parameters<typeof ${target}>`),
        )
      : target;
    const before = values.statements.splice(0);
    if (ending && 'throws' in ending) {
      const { message, className } = ending.throws;
      const error = {
        message: message && quote(message),
        className: className && className in globalThis ? className : undefined,
      };
      return [...before, isAsync ? assertions.rejects(call, error) : assertions.throws(call, error)];
    }
    const result = isAsync ? `await ${call}` : call;
    if (!this.passedOn.has(id)) return [...before, ending ? this.assertValue(result, ending.returns) : `${result};`];
    values.setName(id, values.scope.declare(name));
    return [
      ...before,
      `const ${values.nameOf(id)} = ${result};`,
      ...(ending ? [this.assertValue(values.nameOf(id), ending.returns)] : []),
    ];
  }

  private assertCalls({ mock, calls, isAsync }: Watch): string[] {
    const name = this.values.nameOf(mock.id!);
    const hasArguments =
      calls.length > 0 &&
      !this.staging.hasLoop &&
      calls.every(({ args }) => args !== undefined && !args.some((text) => text.startsWith('{')));
    const endings = calls.flatMap(({ ending }, turn) =>
      ending && (turn === 0 || !this.staging.hasLoop) ? [this.assertEnding(name, turn, ending, isAsync)] : [],
    );
    return [
      ...(hasArguments
        ? this.dialect.mocks.expectCalls(
            name,
            calls.map(({ args }) => args!),
          )
        : []),
      ...endings,
    ];
  }

  private assertEnding(spy: string, turn: number, ending: Ending, isAsync: boolean): string {
    const { assertions } = this.dialect;
    const isNode = usesNodeMocks(this.dialect);
    const [list, field] = isNode ? ['calls', 'result'] : ['results', 'value'];
    const call = this.isSinon ? `${spy}.getCall(${turn})` : `${spy}.mock.${list}[${turn}]?`;
    const result = `${call}.${this.isSinon ? 'returnValue' : field}`;
    if ('returns' in ending) return this.assertValue(isAsync ? `await ${result}` : result, ending.returns);
    if (isAsync) return assertions.rejects(isNode ? `Promise.resolve(${result})` : result, {});
    if (isNode) return assertions.defined(`${call}.error`);
    return this.isSinon
      ? assertions.identical(`${call}.threw()`, 'true')
      : assertions.identical(`${call}.type`, quote('throw'));
  }
}

/** The `describe` blocks of some use cases. `declared` are the names that their file already has. */
export function printDiagramTests(
  dialect: Dialect,
  scope: Scope,
  shapes: Shapes,
  suites: readonly DiagramSuite[],
  declared: readonly string[],
): string {
  const { imports, mocks } = dialect;
  const hasHelper = declared.includes('callOrder');
  const helper = hasHelper ? 'callOrder' : scope.declare('callOrder');
  const blocks = suites.map(({ title, stagings, castsQuotes }) => {
    const tests = stagings.map((staging) => {
      const body = new StagingPrinter(dialect, shapes, staging, scope, castsQuotes).body(helper);
      return `${imports.fromRunner(imports.project.conventions.testFunction)}(${quote(staging.title)}, ${/\bawait /.test(body) ? 'async ' : ''}() => {\n${body}\n});`;
    });
    const isLasting = stagings.some(({ watches }) => watches.some(({ owner }) => owner?.kind === 'reference'));
    const restore = isLasting ? [`${imports.fromRunner('afterEach')}(() => {\n${mocks.restoreAll()}\n});`] : [];
    return `${imports.fromRunner('describe')}(${quote(title)}, () => {\n${[...restore, ...tests].join('\n\n')}\n});`;
  });
  const needsHelper =
    !hasHelper &&
    !usesNodeMocks(dialect) &&
    suites.some(({ stagings }) => stagings.some(({ watches }) => watches.length > 0));
  return [...(needsHelper ? [printOrderHelper(dialect, helper)] : []), ...blocks].join('\n\n');
}
