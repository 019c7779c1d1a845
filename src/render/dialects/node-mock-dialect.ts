import type { Imports } from '../file/imports';
import { Marks } from '../values/marks';
import type { MockDialect, Stubbing } from './mock-terms';
import { PLAIN_MATCHERS, printAssert, printMatch } from './node-assert';
import { access, printKey, quote } from '../values/syntax';

/** An expression that makes a mock, up to where an implementation would go. */
const MAKES_MOCK = /^((?:[\w$]+\.)+(?:fn(?:<.*>)?\(|method\(.*'))\)$/s;

function implementationOf({ does, value }: Stubbing, typed: boolean): string {
  const result = Marks.strip(value).startsWith('{') ? `(${value})` : value;
  return {
    return: `() => ${result}`,
    resolve: `async () => ${result}`,
    reject: `() => Promise.reject(${value})`,
    throw: `() => { throw ${value}; }`,
    'return-this': `function ${typed ? '<Self>(this: Self)' : '()'} { return this; }`,
    fake: value,
  }[does];
}

export function anyFunction(imports: Imports): string {
  return imports.helper(
    'AnyFunction',
    (name) =>
      `/** Written as a method, so that any implementation fits it. */\ntype ${name} = { call(...args: unknown[]): unknown }['call'];`,
  );
}

function declareInTurn(imports: Imports, name: string): string {
  const typed = (text: () => string): string => (imports.typed ? text() : '');
  const any = (): string => anyFunction(imports);
  return `/** Each answer serves one call, and the last serves the rest. */
function ${name}${typed(() => `<Fn extends ${any()}>`)}(...answers${typed(() => `: ${any()}[]`)})${typed(() => ': Fn')} {
  return ((...args${typed(() => ': unknown[]')}) => (answers.length > 1 ? answers.shift() : answers[0])?.(...args))${typed(() => ' as Fn')};
}`;
}

/** The mocks of node:test, which know no answers but whole implementations, and have no assertions of their own. */
export function nodeMockDialect(imports: Imports): MockDialect {
  const library = (): string => imports.fromRunner('mock');
  const mockOf = (type: string): string => `${imports.named('node:test', 'Mock', true)}<${type}>`;
  const looseType = (): string => mockOf(anyFunction(imports));
  const loosened = (mock: string, cast: string): string =>
    MAKES_MOCK.test(mock) ? mock : `(${mock} ${cast} ${looseType()})`;
  const argumentLists = (mock: string): string => `${mock}.mock.calls.map((call) => call.arguments)`;
  const expectCallCount = (mock: string, count: number): string =>
    printAssert(imports, 'equal', `${mock}.mock.callCount()`, String(count));
  const listOf = (items: readonly string[]): string => `[${items.join(', ')}]`;
  const compare = (actual: string, expected: string, isLoose = false): string =>
    isLoose ? printMatch(imports, actual, expected) : printAssert(imports, 'deepEqual', actual, expected);
  const expectCalledWith = (mock: string, args: readonly string[], isLoose?: boolean): string =>
    compare(`${mock}.mock.calls[0]${imports.typed ? '?' : ''}.arguments`, listOf(args), isLoose);
  return {
    matchers: PLAIN_MATCHERS,
    newMock: () => `${library()}.fn()`,
    loosened,
    stub(mock, stubbings) {
      const answers = stubbings.map((stubbing) => implementationOf(stubbing, imports.typed));
      if (answers.length === 0) return mock;
      const start = MAKES_MOCK.exec(mock)?.[1];
      if (start === undefined) {
        const early = answers.slice(0, -1).map((each, turn) => `${mock}.mock.mockImplementationOnce(${each}, ${turn})`);
        return [...early, `${mock}.mock.mockImplementation(${answers.at(-1)})`].join(';\n');
      }
      const inTurn = (): string => imports.helper('inTurn', (name) => declareInTurn(imports, name));
      const answer = answers.length > 1 ? `${inTurn()}(${answers.join(', ')})` : answers[0];
      return `${start}${start.endsWith('(') ? '' : ', '}${answer})`;
    },
    spyOn: (owner, member) => `${library()}.method(${owner}, ${quote(member)})`,
    restub: (owner, member) =>
      imports.typed
        ? `(${access(owner, member)} as ${mockOf(`typeof ${access(owner, member)}`)})`
        : access(owner, member),
    restoreAll: () => `${library()}.restoreAll();`,
    callsOf: (mock) =>
      `${mock}.mock.calls.map((call) => ${imports.typed ? 'Object(call.arguments)' : 'call.arguments'})`,
    looseType,
    exactType: mockOf,
    doubleType: (type, methods) =>
      `{ ${methods.map((method) => `${printKey(method)}: ${mockOf(`${type}[${quote(method)}]`)}`).join('; ')} }`,
    expectCallCount,
    expectCalledWith,
    expectCalls(mock, calls, isLoose) {
      if (calls.every((args) => args.length === 0)) return [expectCallCount(mock, calls.length)];
      if (calls.length > 1) return [compare(argumentLists(mock), listOf(calls.map(listOf)), isLoose)];
      return [expectCallCount(mock, 1), expectCalledWith(mock, calls[0]!, isLoose)];
    },
  };
}
