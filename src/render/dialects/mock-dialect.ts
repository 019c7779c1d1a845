import { installedPackage } from '../../project/packages';
import { isAtLeast } from '../../project/runner/runner-names';
import type { Imports } from '../file/imports';
import { printCall, printKey, quote } from '../values/syntax';
import type { Matchers, MockDialect, Stubbing } from './mock-terms';
import { nodeMockDialect } from './node-mock-dialect';

export type { Matchers, MockDialect, Stubbing };

const NATIVE_METHODS = {
  return: 'mockReturnValue',
  resolve: 'mockResolvedValue',
  reject: 'mockRejectedValue',
  fake: 'mockImplementation',
};
const SINON_METHODS = {
  return: 'returns',
  resolve: 'resolves',
  throw: 'throws',
  reject: 'rejects',
  'return-this': 'returnsThis',
  fake: 'callsFake',
};
const SINON_MATCHERS: Record<string, string> = {
  Function: 'func',
  String: 'string',
  Number: 'number',
  Object: 'object',
  Array: 'array',
  Date: 'date',
  Symbol: 'symbol',
};

function pick(type: string, methods: readonly string[]): string {
  return `Pick<${type}, ${methods.map(quote).join(' | ')}>`;
}

export function looseDoubleType(dialect: MockDialect, methods: readonly string[]): string {
  const mock = dialect.looseType();
  return methods.length === 1
    ? `{ ${printKey(methods[0]!)}: ${mock} }`
    : `Record<${methods.map(quote).join(' | ')}, ${mock}>`;
}

function sinonStubbing({ does, value, isLiteral }: Stubbing): string {
  if (!isLiteral) return `.${SINON_METHODS[does]}(${does === 'return-this' ? '' : value})`;
  // Sinon's `throws('oops')` throws an error named "oops", and not the text.
  const fake = does === 'throw' ? `() => { throw ${value}; }` : `() => Promise.reject(${value})`;
  return sinonStubbing({ does: 'fake', value: fake });
}

function nativeStubbing({ does, value }: Stubbing, isLast: boolean): string {
  if (does === 'return-this') return '.mockReturnThis()';
  if (does === 'throw') return nativeStubbing({ does: 'fake', value: `() => { throw ${value}; }` }, isLast);
  return `.${NATIVE_METHODS[does]}${isLast ? '' : 'Once'}(${value})`;
}

export function expectMatchers(imports: Imports): Matchers {
  const matcher = (name: string, argument = ''): string => `${imports.fromRunner('expect')}.${name}(${argument})`;
  return {
    any: (type) => matcher('any', type),
    anything: () => matcher('anything'),
    containing: (object) => matcher('objectContaining', object),
    textContaining: (text) => matcher('stringContaining', quote(text)),
    textMatching: (pattern) => matcher('stringMatching', pattern),
  };
}

/** `vi` and `jest`, which differ in little but their name. Mocha has no mocks of its own, and takes Sinon's. */
export function nativeDialect(imports: Imports): MockDialect {
  if (imports.project.runner.name === 'mocha') return sinonDialect(imports);
  if (imports.project.runner.name === 'node:test') return nodeMockDialect(imports);
  const isVitest = imports.project.runner.name === 'vitest';
  const library = (): string => imports.fromRunner(isVitest ? 'vi' : 'jest');
  const { runner, conventions } = imports.project;
  const typeNamed = (name: string): string => {
    if (isVitest) return imports.named('vitest', name, true);
    // Only from 29.1 has the `jest` of @jest/globals any types under it.
    const hasTypes = conventions.globals || isAtLeast(runner, '29.1');
    return hasTypes ? `${imports.jestNamespace()}.${name}` : imports.named('jest-mock', name, true);
  };
  // The mocks of @jest/globals take and return `unknown`, and so refuse `mockResolvedValue`, unless told otherwise.
  const needsSignature = imports.typed && !isVitest && !imports.project.conventions.globals;
  // A strict package manager such as pnpm keeps jest-mock, which exports this type, out of the project's reach.
  const functionLike = (): string =>
    installedPackage(imports.project.root, 'jest-mock')
      ? imports.named('jest-mock', 'FunctionLike', true)
      : imports.helper('FunctionLike', (name) => `type ${name} = NonNullable<Parameters<typeof ${library()}.fn>[0]>;`);
  const signature = (): string => (needsSignature ? `<${functionLike()}>` : '');
  // `expect(vi.mocked(load))` becomes `expect(load)`. `vi.mocked(user.save)` stays, as lint rules take a bare method
  // for unbound.
  const expect = (actual: string): string =>
    `${imports.fromRunner('expect')}(${actual.replace(/^\w+\.mocked\(([\w$]+)\)$/, '$1')})`;
  const expectCallCount = (mock: string, count: number): string =>
    `${expect(mock)}.${count === 0 ? 'not.toHaveBeenCalled()' : `toHaveBeenCalledTimes(${count})`};`;
  return {
    matchers: expectMatchers(imports),
    newMock: (inTypedPlace) => `${library()}.fn${inTypedPlace ? '' : signature()}()`,
    loosened: (mock, cast) => `(${mock} ${cast} ${typeNamed('Mock')}${signature()})`,
    stub: (mock, stubbings) =>
      mock + stubbings.map((stubbing, index) => nativeStubbing(stubbing, index === stubbings.length - 1)).join(''),
    spyOn: (owner, member) => `${library()}.spyOn(${owner}, ${quote(member)})`,
    restub: (owner, member) => `${library()}.mocked(${owner}.${member})`,
    restoreAll: () => `${library()}.restoreAllMocks();`,
    callsOf: (mock) => `${mock}.mock.calls`,
    looseType: () => typeNamed('Mock') + signature(),
    wholeDoubleType: (type) => `${typeNamed('Mocked')}<${type}>`,
    doubleType: (type, methods) => `${typeNamed('Mocked')}<${pick(type, methods)}>`,
    expectCallCount,
    expectCalledWith: (mock, args) =>
      `${printCall(`${expect(mock)}.toHaveBeenCalled${args.length > 0 ? 'With' : ''}`, args)};`,
    expectCalls(mock, calls) {
      const [only] = calls;
      if (!only || calls.every((args) => args.length === 0)) return [expectCallCount(mock, calls.length)];
      if (calls.length > 1)
        return [
          `${expect(`${mock}.mock.calls`)}.toEqual([${calls.map((args) => `[${args.join(', ')}]`).join(', ')}]);`,
        ];
      if (isVitest && isAtLeast(runner, '3'))
        return [`${printCall(`${expect(mock)}.toHaveBeenCalledExactlyOnceWith`, only)};`];
      return [expectCallCount(mock, 1), `${printCall(`${expect(mock)}.toHaveBeenCalledWith`, only)};`];
    },
  };
}

export function sinonName(imports: Imports): string {
  return imports.value({ module: 'sinon', exported: 'default', name: 'sinon', path: [] });
}

export function sinonDialect(imports: Imports): MockDialect {
  const sinon = (): string => sinonName(imports);
  const assert = (name: string, ...args: string[]): string => `${printCall(`${sinon()}.assert.${name}`, args)};`;
  const expectCallCount = (mock: string, count: number): string => {
    const name = ['notCalled', 'calledOnce', 'calledTwice'][count];
    return name ? assert(name, mock) : assert('callCount', mock, String(count));
  };
  return {
    matchers: {
      any: (type) => `${sinon()}.match.${SINON_MATCHERS[type] ?? `instanceOf(${type})`}`,
      anything: () => `${sinon()}.match.any`,
      containing: (object) => `${sinon()}.match(${object})`,
      textContaining: (text) => `${sinon()}.match(${quote(text)})`,
      textMatching: (pattern) => `${sinon()}.match(${pattern})`,
    },
    newMock: () => `${sinon()}.stub()`,
    loosened: (mock, cast) => `(${mock} ${cast} ${sinon()}.SinonStub)`,
    stub(mock, stubbings) {
      const early = stubbings.slice(0, -1).map((stubbing, index) => `.onCall(${index})${sinonStubbing(stubbing)}`);
      return mock + stubbings.slice(-1).map(sinonStubbing).join('') + early.join('');
    },
    spyOn: (owner, member) => `${sinon()}.stub(${owner}, ${quote(member)})`,
    restub: (owner, member) => (imports.typed ? `(${owner}.${member} as ${sinon()}.SinonStub)` : `${owner}.${member}`),
    restoreAll: () => `${sinon()}.restore();`,
    callsOf: (mock) => `${mock}.args`,
    looseType: () => `${sinon()}.SinonStub`,
    wholeDoubleType: (type) => `${sinon()}.SinonStubbedInstance<${type}>`,
    doubleType: (type, methods) => `${sinon()}.SinonStubbedInstance<${pick(type, methods)}>`,
    expectCallCount,
    expectCalledWith: (mock, args) => assert(args.length > 0 ? 'calledWithExactly' : 'called', mock, ...args),
    expectCalls(mock, calls) {
      if (calls.every((args) => args.length === 0)) return [expectCallCount(mock, calls.length)];
      if (calls.length === 1) return [assert('calledOnceWithExactly', mock, ...calls[0]!)];
      return [
        expectCallCount(mock, calls.length),
        ...calls.map((args, index) => assert('calledWithExactly', `${mock}.getCall(${index})`, ...args)),
      ];
    },
  };
}
