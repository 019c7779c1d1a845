import path from 'node:path';
import { ts } from 'ts-morph';
import { isPrivate, isProtected } from '../../analysis/compiler/symbols';
import { UserError } from '../../model/errors';
import type { CallRecord } from '../../model/trace/fix-offer';
import { whyExportIsFixed } from '../../project/runner/fixed-exports';
import { mockOfCallee } from '../../render/dialects/dialect';
import { nativeDialect, sinonDialect, type MockDialect } from '../../render/dialects/mock-dialect';
import { namespaceOf } from '../../render/dialects/runner-dialect';
import { access, printKey, quote } from '../../render/values/syntax';
import type { FixContext } from '../context';
import type { Draft } from '../editing/draft';
import type { SourceCall } from './source-call';

/** The mock that answers a call, as a test can write it. */
export interface Mock {
  /** An expression for the mock, which may also make it. */
  mock: string;
  dialect: MockDialect;
  /** The type of the function that it stands for. Absent for a mock that takes any answer. */
  type?: () => string;
  sync?: string;
  restore?: string[];
}

/** One way to get at the mock. Which ways compile is left to the compiler to say. */
export type MockAccess = (draft: Draft) => Mock;

export function dialectOf(draft: Draft, { library }: CallRecord): MockDialect {
  if (library === undefined) return draft.dialect.mocks;
  return library === 'sinon' ? sinonDialect(draft.imports) : nativeDialect(draft.imports);
}

/** The ways through the test's variables that start with a name which is in scope and pass no private member. */
export function pathsInScope({ checker }: FixContext, paths: string[][] = [], at: ts.Node): string[] {
  const isOpen = (symbol: ts.Symbol | undefined, [next, ...rest]: string[]): boolean => {
    if (!symbol) return true;
    if (isPrivate(symbol) || isProtected(symbol)) return false;
    return (
      next === undefined || isOpen(checker.getNonNullableType(checker.getTypeOfSymbol(symbol)).getProperty(next), rest)
    );
  };
  return paths.flatMap(([root, ...rest]) => {
    const symbol = checker.resolveName(root!, at, ts.SymbolFlags.Value | ts.SymbolFlags.Alias, true);
    return symbol && isOpen(symbol, rest) ? rest.reduce<string>(access, root!) : [];
  });
}

/** Gives a new member to a double that is made out of the test's sight. */
export function assignedMock(holder: string, name: string): MockAccess {
  return ({ dialect: { mocks } }) => ({
    mock: access(`Object.assign(${holder}, { ${printKey(name)}: ${mocks.newMock()} })`, name),
    dialect: mocks,
    type: () => `typeof ${access(holder, name)}`,
  });
}

/** An expression that holds a mock: as it is, and then with what it takes to give it a mock's type. */
export function heldMock(record: CallRecord, expression: (draft: Draft) => string): MockAccess[] {
  const typings: ((text: string, draft: Draft, dialect: MockDialect) => string)[] = [
    (text) => text,
    (text, { imports }, dialect) => {
      const { runner, conventions } = imports.project;
      if ((record.library ?? conventions.mocks) === 'sinon' || runner.name === 'node:test')
        return `(${text} as ${dialect.looseType()})`;
      return `${imports.fromRunner(runner.name === 'vitest' ? 'vi' : 'jest')}.mocked(${text})`;
    },
    (text, _, dialect) => `(${text} as unknown as ${dialect.looseType()})`,
  ];
  return typings.map((typed) => (draft) => {
    const [text, dialect] = [expression(draft), dialectOf(draft, record)];
    return { mock: typed(text, draft, dialect), dialect, type: () => `typeof ${text}` };
  });
}

/** Expressions for the objects that the method could be replaced on, the narrowest first. */
function ownersOf(
  context: FixContext,
  { record, callee, owner }: SourceCall,
  at: ts.Node,
): ((draft: Draft) => string)[] {
  const named = callee?.path.length
    ? [({ imports }: Draft) => imports.value({ ...callee, path: callee.path.slice(0, -1) })]
    : [];
  const held = pathsInScope(context, record.reach?.receiver, at).map((text) => () => text);
  return [...named, ...held, ...(owner ? [({ imports }: Draft) => `${imports.value(owner)}.prototype`] : [])];
}

/** An index reaches a `private` field, though not a `#private` one, of an object that the test holds. */
function privateOwnersOf({ checker }: FixContext, { record }: SourceCall, at: ts.Node): (() => string)[] {
  return (record.reach?.receiver ?? [])
    .filter(([root]) => checker.resolveName(root!, at, ts.SymbolFlags.Value | ts.SymbolFlags.Alias, true))
    .map(
      ([root, ...keys]) =>
        () =>
          root + keys.map((key) => `[${quote(key)}]`).join(''),
    );
}

/** A spy has the type of the last overload. These take any answer. */
export function loosened(way: MockAccess): MockAccess[] {
  return ['as', 'as unknown as'].map((cast) => (draft) => {
    const typed = way(draft);
    const mock = draft.imports.typed ? typed.dialect.loosened(typed.mock, cast) : typed.mock;
    return { ...typed, mock, type: undefined };
  });
}

function exportAccess({ callee }: SourceCall): MockAccess {
  return (draft) => {
    const { mock, dialect, hoisted, sync, restore } = mockOfCallee(draft.dialect, callee!);
    const isMockedAlready = hoisted !== undefined && draft.imports.present.mockedModules.includes(hoisted.specifier);
    if (hoisted && !isMockedAlready) draft.hoist(hoisted.statement);
    return { mock, dialect, sync, restore, type: () => `typeof ${draft.imports.value(callee!)}` };
  };
}

/** Vitest can replace one export of the project's own modules for one test, which leaves the file's other tests alone. */
function namespaceAccess({ project }: FixContext, { callee }: SourceCall): MockAccess[] {
  const isOwn = callee?.module !== undefined && path.isAbsolute(callee.module) && callee.exported !== '=';
  if (!isOwn || callee.unwritten || project.runner.name !== 'vitest') return [];
  const way: MockAccess = ({ imports }) => {
    const dialect = nativeDialect(imports);
    const namespace = namespaceOf(imports, callee);
    const type = (): string => `typeof ${access(namespace, callee.exported!)}`;
    return { mock: dialect.spyOn(namespace, callee.exported!), dialect, type, restore: [dialect.restoreAll()] };
  };
  return [way];
}

/** The ways to name a mock that the test already has. */
export function existingMocks(context: FixContext, call: SourceCall, at: ts.Node): MockAccess[] {
  const { record, callee, name } = call;
  const direct = pathsInScope(context, record.reach?.callee, at).map((text) => () => text);
  const asMember = ownersOf(context, call, at).map((owner) => (draft: Draft) => access(owner(draft), name));
  const imported = callee?.path.length === 0 ? [({ imports }: Draft) => imports.value(callee)] : [];
  return [...direct, ...imported, ...asMember].flatMap((expression) => heldMock(record, expression));
}

function isOwnFunction({ checker }: FixContext, { node }: SourceCall): boolean {
  return checker.getResolvedSignature(node)?.declaration?.getSourceFile() === node.getSourceFile();
}

/** The ways to put a mock in the place of a real function. */
export function newMocks(context: FixContext, call: SourceCall, at: ts.Node, privateToo: boolean): MockAccess[] {
  const { record, callee, name } = call;
  if (name.startsWith('#')) {
    throw new UserError(
      `${record.label} is a #private method, which nothing outside its class can replace.`,
      'Mock a call that it makes instead.',
    );
  }
  if (record.callee.hidden && !privateToo) {
    throw new UserError(
      `${record.label} is private or protected.`,
      'Mock a call that it makes, or use the fix "mock-private".',
    );
  }
  if (call.traced.hops.some(({ kind }) => kind === 'promisify')) {
    throw new UserError(
      `${record.label} holds the function that it was made from, so no spy reaches it.`,
      'Mock a call that leads to it.',
    );
  }
  const module = callee?.path.length === 0 ? callee.module : undefined;
  const fixedBecause = module && whyExportIsFixed(context.project.runner, module);
  if (fixedBecause) {
    throw new UserError(
      `${record.label} cannot be stubbed, because ${fixedBecause}.`,
      'Mock a method or a global on its way in the flow tree.',
    );
  }
  if (callee?.path.length === 0) return [...namespaceAccess(context, call), exportAccess(call)];
  const owners = ownersOf(context, call, at);
  const ways = (owners.length > 0 ? owners : privateOwnersOf(context, call, at)).map((owner): MockAccess => (draft) => {
    const { mocks } = draft.dialect;
    const object = owner(draft);
    const returns = (): string => draft.imports.type(call.shapes[call.returns]!.type ?? ['unknown']);
    const opened =
      record.callee.hidden && draft.imports.typed
        ? `${object} as unknown as { ${printKey(name)}(): ${returns()} }`
        : object;
    return {
      mock: mocks.spyOn(opened, name),
      dialect: mocks,
      type: () => `typeof ${access(object, name)}`,
      restore: [mocks.restoreAll()],
    };
  });
  if (ways.length > 0) return ways;
  if (record.callee.member !== undefined) {
    throw new UserError(
      `The test has no way to name the object that ${record.label} is called on.`,
      'Mock the call that makes or returns that object.',
    );
  }
  const why = isOwnFunction(context, call)
    ? 'is called from inside its own file, where no mock reaches it'
    : 'is not called through an import';
  throw new UserError(`${record.label} ${why}.`, 'Mock a call that it makes, or move it to a module of its own.');
}
