import path from 'node:path';
import type { StandIn } from '../../model/test/module-mock';
import { readTextFileIfExists } from '../../project/files/text-file';
import { installedPackage } from '../../project/packages';
import { takesExportsOption } from '../../project/runner/fixed-exports';
import type { MockDialect } from '../dialects/mock-terms';
import { anyFunction, nodeMockDialect } from '../dialects/node-mock-dialect';
import type { Imports } from '../file/imports';
import { access, printObject } from '../values/syntax';
import type { StandInPrinter } from './stand-in-printer';

/** The mocks in stand-ins, where nothing else gives them a type that takes any answer. */
export function standInMocks(imports: Imports): MockDialect {
  const newMock = (): string => `${imports.fromRunner('mock')}.fn${imports.typed ? `<${anyFunction(imports)}>` : ''}()`;
  return { ...nodeMockDialect(imports), newMock };
}

/** `value` is printed. */
export function assignment(owner: string, key: string, value: string): string {
  return `Object.assign(${owner}, ${printObject([[key, value]])});`;
}

/** node:test resets one mock at a time, and knows nothing of data. */
export function resetOf(printer: StandInPrinter, standIn: StandIn, owner: string, key: string | undefined): string {
  if (standIn.kind === 'data') return assignment(owner, key!, printer.define(standIn));
  const mock = key === undefined ? owner : access(owner, key);
  return `${mock}.mock.resetCalls();\n${mock}.mock.restore();`;
}

/** Node's types got the option later than Node did. */
function hasExportsOption({ project, typed }: Imports): boolean {
  const types = typed ? installedPackage(project.root, '@types/node') : undefined;
  const declared = types && readTextFileIfExists(path.join(types.folder, 'test.d.ts'))?.text;
  return takesExportsOption(project.runner) && (!declared || /^\s*exports\?:/m.test(declared));
}

/** The statement that replaces an ES module. `specifier` and `exports` are printed. */
export function moduleRequest(
  imports: Imports,
  specifier: string,
  { members }: StandIn,
  exports: string,
  nameFor: (part: string) => string,
): string {
  const request = (options: string): string => `${imports.fromRunner('mock')}.module(${specifier}, ${options});`;
  if (hasExportsOption(imports)) return request(`{ exports: ${exports} }`);
  if (!members.has('default')) return request(`{ namedExports: ${exports} }`);
  const [main, rest] = [nameFor('default'), nameFor('exports')];
  const options = printObject([
    ['defaultExport', main],
    ['namedExports', rest],
  ]);
  return `const { default: ${main}, ...${rest} } = ${exports};\n${request(options)}`;
}
