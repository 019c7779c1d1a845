import path from 'node:path';
import { ts } from 'ts-morph';
import { ImportGraph } from '../../analysis/compiler/import-graph';
import type { Program } from '../../analysis/compiler/program';
import { outlineOf } from '../../analysis/syntax/test-outline';
import { rootOf } from '../../fixes/editing/syntax';
import { normalPath, SOURCE_EXTENSION } from '../../project/files/paths';
import { nearestPackage } from '../../project/packages';
import { isGenerated, skipReason } from '../bulk/skip-reason';
import { isSourceIn } from '../bulk/sources';
import { currentText } from '../edits/files';
import { assertionsIn } from './assertions';
import { mockedModules } from './mocked-subjects';

/** `cart` for `cart.ts`, `cart.test.ts` and `cart/index.ts`. */
function nameOf(file: string): string {
  const name = path.basename(file).replace(SOURCE_EXTENSION, '');
  const own = name.replace(/[._-](test|spec)$/, '');
  return own === 'index' ? path.basename(path.dirname(file)) : own;
}

/**
 * The sources that a test file is about: its namesake, and those whose exports it names in a title or calls in an
 * assertion. Failing that, all that it imports and does not mock. What it only uses, such as a value object, is none.
 */
export function subjectsOf(program: Program, file: string, text: string, overlays: Record<string, string>): string[] {
  const syntax = program.open(file, text);
  const { imports, titles } = outlineOf(program.compiler, syntax.fileName);
  const graph = new ImportGraph(program, { ...overlays, [file]: text });
  const textOf = (each: string): string => currentText(each, overlays) ?? '';
  const isSource = (each: string): boolean => {
    const root = !each.split(path.sep).includes('node_modules') && nearestPackage(path.dirname(each))?.folder;
    return !!root && isSourceIn(root, each) && !isGenerated(textOf(each));
  };
  const hasCode = (each: string): boolean => isSource(each) && !skipReason(textOf(each), each);
  /** A file without code, such as an index or a helper of the tests, stands for what it imports. */
  const behind = (files: string[]): string[] => {
    const all = new Set(files);
    for (const each of all) if (!hasCode(each)) for (const imported of graph.importsOf(each)) all.add(imported);
    return [...all].filter(hasCode);
  };

  const mocked = mockedModules(program, syntax).map((mock) => mock.file);
  const bindings = imports.flatMap(({ names, file: module }) =>
    names.flatMap(({ local, typeOnly, home }) => {
      const from = home?.file ?? module;
      return from && !typeOnly ? { local, from: normalPath(from) } : [];
    }),
  );
  const statics = imports.flatMap((each) => (each.file ? normalPath(each.file) : []));
  const loadedLater = graph.importsOf(file).filter((each) => !statics.includes(each));
  const imported = behind([...bindings.map(({ from }) => from), ...loadedLater]);
  const named = new Set([
    ...titles.map((each) => each.at(-1)!.split(/[.#(]/)[0]),
    ...assertionsIn(syntax).map(({ actual }) => {
      const value = ts.isAwaitExpression(actual) ? actual.expression : actual;
      // `log.warn.mock.calls.map(…)` reads a spy, and calls nothing of `log`.
      return ts.isCallExpression(value) && !value.expression.getText().includes('.mock.')
        ? rootOf(value)?.text
        : undefined;
    }),
  ]);
  const likely = [
    ...[...imported, ...mocked.filter(hasCode)].filter((each) => nameOf(each) === nameOf(file)),
    ...bindings.flatMap(({ local, from }) => (named.has(local) && hasCode(from) && !mocked.includes(from) ? from : [])),
  ];
  const real = imported.filter((each) => !mocked.includes(each));
  return [...new Set([likely, real, imported].find(({ length }) => length > 0))];
}
