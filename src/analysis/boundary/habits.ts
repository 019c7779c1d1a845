import fs from 'node:fs';
import path from 'node:path';
import { ts } from 'ts-morph';
import type { Habit } from '../../model/test/module-mock';
import { existingTests } from '../../project/conventions/existing-tests';
import { normalPath } from '../../project/files/paths';
import { readTextFileIfExists } from '../../project/files/text-file';
import type { Project } from '../../project/project';
import { readRunnerConfig } from '../../project/runner/runner-config';
import { isLoadedByNode } from '../../project/runner/runner-names';
import { resolveModule } from '../compiler/import-resolver';
import { isValueName, visitAll } from '../compiler/symbols';
import { visitCode } from './timing';

const MOST_NEIGHBOURS = 40;
const MOCKS_MODULE = /^(vi|jest)\.(mock|doMock|unstable_mockModule)$/;
const KEEPS_ORIGINAL = /requireActual|importActual|importOriginal|\bspy: true/;
const ENDINGS = ['ts', 'tsx', 'js', 'jsx', 'mjs', 'cjs'];

/** A `vi.mock` or `jest.mock` in a file of the project. */
interface MockCall {
  module: string;
  factory?: ts.Expression;
}

/** The test file that new tests go into. */
export interface TestFile {
  file: string;
  text: string | undefined;
}

export function holdsTests({ text = '' }: TestFile): boolean {
  return /(?<![.\w])(it|test)[.(]/.test(text);
}

/** Whether the factory names nothing but its own variables, the mock library and globals. */
function isSelfContained(factory: ts.Node): boolean {
  const known = new Set(['vi', 'jest', 'undefined']);
  visitAll(factory, (node) => {
    if (ts.isVariableDeclaration(node) || ts.isParameter(node) || ts.isBindingElement(node))
      known.add(node.name.getText());
  });
  let isFree = /\b(import|require)\(/.test(factory.getText());
  visitCode(factory, false, (node) => {
    isFree ||= isValueName(node) && !known.has(node.text) && !(node.text in globalThis);
  });
  return !isFree;
}

/** The factory, if it can stand anywhere and has all the names that the code uses. */
function portable(factory: ts.Expression, names: readonly string[]): Habit['factory'] {
  const text = factory.getText();
  const words = new Set(text.match(/[\w$]+/g));
  if (!isSelfContained(factory) || !names.every((name) => words.has(name))) return undefined;
  return { text, script: ts.transpile(`(${text})`, { target: ts.ScriptTarget.ES2022, alwaysStrict: false }) };
}

/** How the project's own tests, set-up files and `__mocks__` folders mock modules. */
export class Habits {
  private readonly own: MockCall[];
  /** Those of the helpers that the test file imports after the source, which has the real modules by then. */
  private readonly tooLate: MockCall[];
  private readonly ofSetUp: MockCall[];
  private readonly rootMocks: string;
  private neighbours: MockCall[] | undefined;

  constructor(
    private readonly project: Project,
    private readonly options: ts.CompilerOptions,
    private readonly test: TestFile,
    source: string,
  ) {
    const { setupFiles, rootFolder } = readRunnerConfig(project.runner);
    const imported = ts
      .preProcessFile(test.text ?? '')
      .importedFiles.map(({ fileName }) => this.resolve(fileName, test.file))
      .filter((module) => path.isAbsolute(module));
    const helpers = imported.includes(source) ? imported.splice(0, imported.indexOf(source)) : imported.splice(0);
    this.own = [...this.callsIn(test.file, test.text), ...helpers.flatMap((file) => this.callsIn(file))];
    this.tooLate = imported.flatMap((file) => this.callsIn(file));
    this.ofSetUp = setupFiles.flatMap((file) => this.callsIn(file));
    this.rootMocks = path.join(rootFolder, '__mocks__');
  }

  /** The test file mocks a part of the module, so a second mock of it would be one too many. */
  isTaken(module: string): boolean {
    return this.own.some((call) => call.module === module);
  }

  /** Whether the test file's own tests count on the real module. */
  isReliedOn(module: string): boolean {
    return this.hasTests && !this.tooLate.some((call) => call.module === module);
  }

  get hasTests(): boolean {
    return holdsTests(this.test);
  }

  /** The mock that replaces the whole module in the test file, whether or not a new test asks for it. */
  inForce(module: string, names: readonly string[] = []): Habit | undefined {
    const isWhole = (call: MockCall): boolean =>
      call.module === module && !KEEPS_ORIGINAL.test(call.factory?.getText() ?? '');
    const own = this.own.find(isWhole);
    if (own && !own.factory) return { isRequested: false, searchesWith: 'request' };
    const factory = own?.factory && portable(own.factory, names);
    if (own) return { isRequested: false, searchesWith: factory ? 'factory' : 'stand-in', factory };
    // Jest takes a package's manual mock unasked.
    const isAutomatic = this.project.runner.name === 'jest' && !module.startsWith('node:') && !path.isAbsolute(module);
    const isThere = this.ofSetUp.some(isWhole) || (isAutomatic && this.hasManualMock(module));
    return isThere ? { isRequested: false, searchesWith: 'nothing' } : undefined;
  }

  /** The mock to ask for, where the module is to be replaced and the project has a way of its own. */
  usual(module: string, names: readonly string[]): Habit | undefined {
    if (this.hasManualMock(module)) return { isRequested: true, searchesWith: 'request' };
    const [factory] = this.neighboursOf(module).flatMap(
      (call) => (call.factory && portable(call.factory, names)) ?? [],
    );
    return factory && { isRequested: true, searchesWith: 'factory', factory };
  }

  isUsuallyMocked(module: string): boolean {
    return this.hasManualMock(module) || this.neighboursOf(module).length > 0;
  }

  private neighboursOf(module: string): MockCall[] {
    this.neighbours ??= existingTests(this.project.root, this.test.file)
      .filter((file) => file !== this.test.file)
      .slice(0, MOST_NEIGHBOURS)
      .flatMap((file) => this.callsIn(file))
      .filter(({ factory }) => !KEEPS_ORIGINAL.test(factory?.getText() ?? ''));
    return this.neighbours.filter((call) => call.module === module);
  }

  private hasManualMock(module: string): boolean {
    if (isLoadedByNode(this.project.runner)) return false;
    const { dir, name } = path.parse(module);
    const stem = path.isAbsolute(module)
      ? path.join(dir, '__mocks__', name)
      : path.join(this.rootMocks, module.replace(/^node:/, ''));
    return ENDINGS.some((ending) => fs.existsSync(`${stem}.${ending}`));
  }

  private resolve(specifier: string, from: string): string {
    const resolvedModule = resolveModule(specifier, from, this.options);
    return resolvedModule && !resolvedModule.isExternalLibraryImport
      ? normalPath(resolvedModule.resolvedFileName)
      : specifier;
  }

  private callsIn(file: string, text = readTextFileIfExists(file)?.text): MockCall[] {
    if (!text || isLoadedByNode(this.project.runner) || !/\b(vi|jest)\.\w*mock(Module)?\(/i.test(text)) return [];
    return ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true).statements.flatMap((statement) => {
      const call = ts.isExpressionStatement(statement) ? statement.expression : statement;
      if (!ts.isCallExpression(call) || !MOCKS_MODULE.test(call.expression.getText())) return [];
      const [named, factory] = call.arguments;
      const specifier = named && ts.isCallExpression(named) ? named.arguments[0] : named;
      return specifier && ts.isStringLiteralLike(specifier)
        ? [{ module: this.resolve(specifier.text, file), factory }]
        : [];
    });
  }
}
