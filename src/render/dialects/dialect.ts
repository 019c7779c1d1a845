import { lastName, type Reference } from '../../model/test/reference';
import { isLoadedByNode } from '../../project/runner/runner-names';
import type { Imports } from '../file/imports';
import { access, printObject, quote } from '../values/syntax';
import { chaiDialect, expectDialect, nodeDialect, type AssertionDialect } from './assertion-dialect';
import { nativeDialect, sinonDialect, type MockDialect } from './mock-dialect';
import { namespaceOf, resetAll, runnerDialect, type ExportMock, type RunnerDialect } from './runner-dialect';

/** The project's way to say each thing in one test file. Whatever it prints, it also imports. */
export interface Dialect {
  imports: Imports;
  mocks: MockDialect;
  assertions: AssertionDialect;
  runner: RunnerDialect;
}

export function dialectFor(imports: Imports): Dialect {
  const { mocks, assertions } = imports.project.conventions;
  return {
    imports,
    mocks: mocks === 'sinon' ? sinonDialect(imports) : nativeDialect(imports),
    assertions: { expect: expectDialect, chai: chaiDialect, 'node:assert': nodeDialect }[assertions](imports),
    runner: runnerDialect(imports),
  };
}

/** A spy on something in a module that has a mock already, which needs no second one. */
export function mockInMockedModule({ imports }: Dialect, callee: Reference): ExportMock {
  const dialect = nativeDialect(imports);
  const mock =
    callee.path.length === 0
      ? dialect.spyOn(namespaceOf(imports, callee), callee.exported!)
      : dialect.spyOn(imports.value({ ...callee, path: callee.path.slice(0, -1) }), lastName(callee));
  const reset = isLoadedByNode(imports.project.runner) ? undefined : resetAll(imports);
  return { mock, dialect, restore: [dialect.restoreAll()], reset };
}

/** The mock that stands in for an export, a global, or a member of either. */
export function mockOfCallee({ imports, mocks, runner }: Dialect, callee: Reference): ExportMock {
  if (callee.unwritten) {
    const [namespace, name] = [namespaceOf(imports, callee), callee.exported!];
    const mock = access(`Object.assign(${namespace}, ${printObject([[name, mocks.newMock()]])})`, name);
    return { mock, dialect: mocks, restore: [`Reflect.deleteProperty(${namespace}, ${quote(name)});`] };
  }
  if (callee.module !== undefined && callee.path.length === 0) return runner.mockExport(callee);
  const owner = callee.path.length === 0 ? 'globalThis' : imports.value({ ...callee, path: callee.path.slice(0, -1) });
  return { mock: mocks.spyOn(owner, lastName(callee)), dialect: mocks, restore: [mocks.restoreAll()] };
}
