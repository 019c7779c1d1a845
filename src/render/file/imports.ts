import { isBuiltin } from 'node:module';
import path from 'node:path';
import type { TextEdit } from '../../model/location';
import type { Reference, TypeText } from '../../model/test/reference';
import {
  EMPTY_OUTLINE,
  type ImportedName,
  type ImportStatement,
  type TestFileOutline,
} from '../../model/test/test-file';
import { isIdentifier, isKeyword } from '../../model/words/names';
import { importSpecifier } from '../../project/conventions/import-specifier';
import type { Project } from '../../project/project';
import { isAtLeast, isLoadedByNode } from '../../project/runner/runner-names';
import { RUNNER_NAMES, Scope } from '../values/scope';
import { access, quote } from '../values/syntax';
import { clauseOf, importGroup, printImports, standsAlone } from './import-statements';

/** For a file that imports some modules only after it has mocked others or set the environment. */
export interface LateImports {
  /** The modules that are mocked. */
  mocked: readonly string[];
  /** The names that are imported as values, and so cannot also be imported as types. */
  values: readonly string[];
  /** The file under test. */
  source: string;
}

/** Names things in one test file, and collects the imports that the file still lacks for them. */
export class Imports {
  readonly typed: boolean;
  private readonly added = new Map<string, ImportedName[]>();
  private readonly addedLate = new Map<string, ImportedName[]>();
  /** What the file imports as a type, and the new code uses as a value. */
  private readonly nowValues = new Set<ImportedName>();
  private readonly addedHelpers = new Map<string, { local: string; declaration: string }>();
  private readonly bound = new Map<string, { local: string; reference: Reference }>();
  private readonly leading = new Set<string>();
  /** The specifier of the module that must load before the project's others. */
  private first: string | undefined;

  constructor(
    readonly project: Project,
    readonly file: string,
    private readonly outline: TestFileOutline = EMPTY_OUTLINE,
    private readonly late?: LateImports,
  ) {
    this.typed = /\.[cm]?tsx?$/.test(file);
  }

  /** Every name at the file's top level. */
  get names(): string[] {
    const added = [...[...this.added.values()].flat(), ...this.addedHelpers.values(), ...this.bound.values()];
    return [...this.outline.declared, ...added.map((name) => name.local), ...this.lateNames];
  }

  get isLate(): boolean {
    return this.late !== undefined;
  }

  /** Whether Node itself loads the test file as an ES module, so that it has no `require`. */
  get isNativeEsm(): boolean {
    return this.project.runner.nativeEsm || /\.m[jt]s$/.test(this.file);
  }

  get lateNames(): string[] {
    return [...this.addedLate.values()].flat().map((name) => name.local);
  }

  specifierOf(module: string): string {
    const existing = this.outline.imports.find((statement) => statement.file === module);
    return existing?.specifier ?? (path.isAbsolute(module) ? importSpecifier(this.project, this.file, module) : module);
  }

  /** For a call such as `jest.mock`, whose argument no compiler rewrites. */
  mockSpecifierOf(module: string): string {
    const { project, outline, file } = this;
    const specifier = this.specifierOf(module);
    const aliases = project.conventions.aliases.filter((alias) => !alias.isOnlyForImports);
    const isUnknown = project.conventions.aliases.some((it) => it.isOnlyForImports && specifier.startsWith(it.prefix));
    if (!isUnknown || !path.isAbsolute(module) || outline.mockedModules.includes(specifier)) return specifier;
    return importSpecifier({ ...project, conventions: { ...project.conventions, aliases } }, file, module);
  }

  /** Has a module load before the project's others, unless the file has settled their order already. */
  startWith(module: string): void {
    if (this.outline.imports.some(({ file }) => file !== undefined && !file.includes('node_modules'))) return;
    this.first = this.isLate ? this.mockSpecifierOf(module) : this.specifierOf(module);
    const added = this.isLate ? this.addedLate : this.added;
    added.set(this.first, added.get(this.first) ?? []);
  }

  value(reference: Reference): string {
    if (reference.boundAs !== undefined) return this.bind(reference);
    return reference.path.reduce<string>(access, this.root(reference, false));
  }

  type(type: TypeText): string {
    return type
      .map((part) => (typeof part === 'string' ? part : [this.root(part, true), ...part.path].join('.')))
      .join('');
  }

  named(module: string, name: string, typeOnly = false): string {
    return this.root({ module, exported: name, name, path: [] }, typeOnly);
  }

  /** The name of a function, type or constant that stands in for what a library lacks. The file declares it once. */
  helper(name: string, declare: (local: string) => string): string {
    const isImported = this.outline.imports.some(({ names }) => names.some(({ local }) => local === name));
    if (this.outline.declared.includes(name) && !isImported) return name;
    if (!this.addedHelpers.has(name)) {
      const local = new Scope(this.names).declare(name);
      this.addedHelpers.set(name, { local, declaration: declare(local) });
    }
    return this.addedHelpers.get(name)!.local;
  }

  /** The functions that the tests call under names of their own, which the file declares after all its imports and mocks. */
  get bindings(): { local: string; reference: Reference }[] {
    return [...this.bound.values()];
  }

  private bind(reference: Reference): string {
    const key = JSON.stringify([reference.name, reference.path, reference.given]);
    if (reference.given && this.first === undefined) this.startWith(reference.module!);
    else if (!reference.given) this.root(reference, false);
    if (!this.bound.has(key))
      this.bound.set(key, { local: new Scope(this.names).declare(reference.boundAs!), reference });
    return this.bound.get(key)!.local;
  }

  /** The declarations that `helper` has called for, to go below the imports. */
  helpers(): string[] {
    return [...this.addedHelpers.values()].map(({ declaration }) => declaration);
  }

  /** Imports a module only for what it does when it loads. */
  forEffect(specifier: string): void {
    if (!this.outline.imports.some((each) => each.specifier === specifier)) this.added.set(specifier, []);
  }

  /** The same for a module that the other imports rely on, as on a polyfill. */
  ahead(specifier: string): void {
    this.forEffect(specifier);
    this.leading.add(specifier);
  }

  /** `describe`, `expect`, `vi` and their like. */
  fromRunner(name: string): string {
    const { globals, keepsJestGlobal, runnerModule } = this.project.conventions;
    const isTaken =
      this.outline.declared.includes(name) &&
      !this.outline.imports.some(
        (each) => each.specifier === runnerModule && each.names.some(({ local }) => local === name),
      );
    // Vitest moves a mock above the imports only under one of its own two names.
    if (isTaken && name === 'vi') return this.fromRunner('vitest');
    if (name === 'jest' && keepsJestGlobal && !globals && !this.importsJest) return this.declaredJest();
    return globals && !isTaken ? name : this.named(runnerModule, name);
  }

  /** The name under which Jest's types stand, as in `jest.Mock`. */
  jestNamespace(): string {
    const { globals, keepsJestGlobal } = this.project.conventions;
    if (globals || !keepsJestGlobal || this.importsJest) return this.fromRunner('jest');
    return this.root({ module: '@jest/globals', exported: 'jest', name: 'Jest', path: [] }, true);
  }

  /** An expression that loads a module through Jest. `type` and `specifier` are printed. */
  jestRequire(which: 'requireActual' | 'requireMock', specifier: string, type: string): string {
    const callee = `${this.fromRunner('jest')}.${which}`;
    if (!this.typed) return `${callee}(${specifier})`;
    const isGeneric = this.project.conventions.globals || isAtLeast(this.project.runner, '29.2');
    return isGeneric ? `${callee}<${type}>(${specifier})` : `(${callee}(${specifier}) as ${type})`;
  }

  /** The imports that must wait until the mocks and the environment are in place. */
  lateStatements(): string[] {
    const mocked = this.late?.mocked.map((module) => this.mockSpecifierOf(module)) ?? [];
    return [...this.addedLate].flatMap(([specifier, names]) =>
      this.loading(specifier, names, { isMocked: mocked.includes(specifier) }),
    );
  }

  /** Statements that take an export from its module anew, under the name that it has in the file. */
  again(reference: Reference): string[] {
    const name = { exported: reference.exported!, local: this.root(reference, false), typeOnly: false };
    return this.loading(this.mockSpecifierOf(reference.module!), [name], { isAgain: true });
  }

  /** The changes to the import statements that the file has. */
  edits(): TextEdit[] {
    return [...this.extensions(), ...this.outline.imports.flatMap((statement) => this.withoutType(statement))];
  }

  /** Adds names to the braces of import statements that the file has. */
  protected extensions(): TextEdit[] {
    return [...this.added].flatMap(([specifier, names]) => {
      const at = this.extensionPoint(specifier);
      const text = names
        .filter((name) => !standsAlone(name))
        .map((name) => `, ${name.typeOnly ? 'type ' : ''}${clauseOf(name, ' as ')}`)
        .join('');
      return at === undefined || text === '' ? [] : [{ start: at, end: at, text }];
    });
  }

  /** The whole statements that the file lacks, one a line, to go at the outline's `importsEnd`. */
  statements(): string[] {
    const specifiers = [...this.added.keys()].toSorted(
      (a, b) => this.rankOf(a) - this.rankOf(b) || a.localeCompare(b, 'en'),
    );
    return specifiers.flatMap((specifier) => {
      const names = this.added
        .get(specifier)!
        .toSorted((a, b) => Number(a.typeOnly) - Number(b.typeOnly) || a.local.localeCompare(b.local, 'en'));
      const forEffect = this.usesRequire ? `require(${quote(specifier)});` : `import ${quote(specifier)};`;
      if (names.length === 0) return [forEffect];
      const unplaced = this.extensionPoint(specifier) === undefined ? names : names.filter(standsAlone);
      const isErased = specifier === this.first && names.every(({ typeOnly }) => typeOnly);
      return [...(isErased ? [forEffect] : []), ...printImports(specifier, unplaced, this.usesRequire)];
    });
  }

  private get usesRequire(): boolean {
    return !this.typed && this.project.conventions.moduleSyntax === 'commonjs';
  }

  private get importsJest(): boolean {
    return this.outline.imports.some(({ names }) => names.some(({ local }) => local === 'jest'));
  }

  private declaredJest(): string {
    if (this.typed && !this.outline.declared.includes('jest')) {
      const reason = '// SWC moves jest.mock above the imports only if jest is the global.';
      const declaration = `${reason}\ndeclare const jest: typeof ${this.jestNamespace()};`;
      this.addedHelpers.set('jest', { local: 'jest', declaration });
    }
    return 'jest';
  }

  /** Sorts imports. An alias such as `@/db` looks like a package, but must follow the module that has to load first. */
  private rankOf(specifier: string): number {
    if (this.leading.has(specifier)) return -1;
    if (this.first === undefined) return importGroup(specifier);
    if (specifier === this.first) return 2;
    const isOwn = ['.', ...this.project.conventions.aliases.map(({ prefix }) => prefix)].some((it) =>
      specifier.startsWith(it),
    );
    return isOwn ? 3 : importGroup(specifier);
  }

  private withoutType({ names, typeKeyword }: ImportStatement): TextEdit[] {
    const remove = ([start, end]: [number, number]): TextEdit => ({ start, end, text: '' });
    const values = names.filter((name) => this.nowValues.has(name));
    if (!typeKeyword || values.length === 0) return values.map(({ at }) => remove(at!));
    const stayTypes = names.filter((name) => !values.includes(name)).map(({ at }) => at![0]);
    return [remove(typeKeyword), ...stayTypes.map((start) => ({ start, end: start, text: 'type ' }))];
  }

  private loading(specifier: string, names: readonly ImportedName[], { isMocked = false, isAgain = false }): string[] {
    const { name: runner, nativeEsm } = this.project.runner;
    const quoted = quote(specifier);
    const byRunner = (): string =>
      runner === 'jest' && !nativeEsm
        ? this.jestRequire(isMocked ? 'requireMock' : 'requireActual', quoted, `typeof import(${quoted})`)
        : `await import(${quoted})`;
    const module = isLoadedByNode(this.project.runner)
      ? this.loadedByNode(specifier, isAgain || runner === 'mocha')
      : byRunner();
    if (names.length === 0) return [`${module.replace(/^(require\(.*?\)) as .*/, '$1')};`];
    const isWhole = ({ exported }: ImportedName): boolean => exported === '*' || exported === '=';
    const named = names.filter((name) => !isWhole(name)).map((name) => clauseOf(name, ': '));
    const targets = [
      ...names.filter(isWhole).map(({ local }) => local),
      ...(named.length > 0 ? [`{ ${named.sort().join(', ')} }`] : []),
    ];
    return targets.map((target) => `const ${target} = ${module};`);
  }

  private loadedByNode(specifier: string, mayHaveRun: boolean): string {
    const cast = this.typed ? ` as typeof import(${quote(specifier)})` : '';
    if (!this.isNativeEsm) return `require(${quote(specifier)})${cast}`;
    if (!mayHaveRun || (this.late && specifier !== this.specifierOf(this.late.source)))
      return `await import(${quote(specifier)})`;
    // Node runs an ES module once for each URL, and under Mocha other test files may import the source too.
    return `(await import(${quote(`${specifier}?`)} + ${this.named('node:crypto', 'randomUUID')}()))${cast}`;
  }

  private extensionPoint(specifier: string): number | undefined {
    return this.outline.imports.find(
      (each) => each.specifier === specifier && !each.typeOnly && each.afterLastName !== undefined,
    )?.afterLastName;
  }

  /** The whole of a CommonJS module is imported as its default, where the compiler makes up one. */
  private exportFor({ module, exported }: Reference, isLate: boolean): string {
    if (isLate) return exported!;
    const isWhole = exported === '=' || (exported === 'default' && (isBuiltin(module!) || module === 'sinon'));
    if (!isWhole) return exported!;
    return this.typed && this.project.conventions.lacksInterop ? '*' : 'default';
  }

  private root(reference: Reference, typeOnly: boolean): string {
    if (reference.module === undefined) return reference.name;
    const specifier = this.specifierOf(reference.module);
    const waits =
      this.late !== undefined && (path.isAbsolute(reference.module) || this.late.mocked.includes(reference.module));
    const isLate = waits && !typeOnly;
    const exported = this.exportFor(reference, isLate);
    const present = this.outline.imports.filter((each) => each.specifier === specifier).flatMap((each) => each.names);
    const passedOn = this.outline.imports
      .flatMap((each) => (isLate || this.outline.mockedModules.includes(each.specifier) ? [] : each.names))
      .filter(({ home }) => home?.file === reference.module && home?.exported === exported);
    const existing = [...present.filter((name) => name.exported === exported), ...passedOn].find(
      (name) => typeOnly || !name.typeOnly,
    );
    // Under Mocha and `node:test`, a static import ran before the mocks were in place, so a late import cannot reuse
    // it.
    if (existing && !(isLate && isLoadedByNode(this.project.runner))) return existing.local;
    const asType = isLate ? undefined : [...present.filter((name) => name.exported === exported), ...passedOn][0];
    if (asType) {
      this.nowValues.add(asType);
      return asType.local;
    }
    const added = isLate ? this.addedLate : this.added;
    const key = isLate ? this.mockSpecifierOf(reference.module) : specifier;
    const names = added.get(key) ?? [];
    added.set(key, names);
    let name = names.find((each) => each.exported === exported);
    if (!name) {
      const hidesRunner = path.isAbsolute(reference.module) && RUNNER_NAMES.test(reference.name);
      const isUnfit = hidesRunner || isKeyword(reference.name) || !isIdentifier(reference.name);
      let local = isUnfit ? new Scope(this.names).declare(reference.name) : reference.name;
      if (waits && typeOnly && this.late!.values.includes(local)) local += 'Type';
      for (let number = 2; this.names.includes(local); number++) local = reference.name + number;
      names.push((name = { exported, local, typeOnly }));
    }
    name.typeOnly &&= typeOnly;
    return name.local;
  }
}
