import type { PinnedVariable } from '../../model/test/module-mock';
import { sinonDialect, sinonName, type MockDialect } from '../dialects/mock-dialect';
import type { Imports } from '../file/imports';
import type { Scope } from '../values/scope';
import { printKey, printPrimitive } from '../values/syntax';
import { objectOf } from './stand-in-printer';

/**
 * Mocha has no module mocks, and runs all test files in one process. So a test file gets a function that puts its own
 * modules and environment in place, which is in force while the source loads and while the file's suites run.
 */
export class MochaIsolation {
  private readonly isolate: string;
  private readonly restore: string;
  private sandboxName: string | undefined;

  constructor(
    private readonly imports: Imports,
    private readonly scope: Scope,
    private readonly pins: readonly PinnedVariable[],
  ) {
    this.isolate = scope.declare('isolate');
    this.restore = scope.declare('restore');
  }

  /** The stubs of stand-ins have a sandbox of their own, as `sinon.restore()` makes Sinon forget the others. */
  get mocks(): MockDialect {
    return { ...sinonDialect(this.imports), newMock: () => `${this.sandbox}.stub()` };
  }

  reset(): string {
    return `${this.sandbox}.reset();`;
  }

  /** The blocks that come before the source is loaded. */
  opening(declarations: readonly string[], replacements: readonly string[]): string[] {
    const sandbox = this.sandboxName && `const ${this.sandboxName} = ${sinonName(this.imports)}.createSandbox();`;
    return [
      this.imports.isNativeEsm ? this.forEsm() : this.forCommonJs(),
      [sandbox, ...declarations].filter(Boolean).join('\n'),
      [`let ${this.restore} = ${this.isolate}();`, ...replacements].join('\n'),
    ];
  }

  closing(): string {
    return `${this.restore}();`;
  }

  /** For a `describe` block. At the top of the file they would apply to the tests of all files. */
  hooks(): string[] {
    const { imports, isolate, restore } = this;
    return [
      `${imports.fromRunner('before')}(() => {\n${restore} = ${isolate}();\n});`,
      `${imports.fromRunner('after')}(() => ${restore}());`,
    ];
  }

  private get sandbox(): string {
    return (this.sandboxName ??= this.scope.declare('sandbox'));
  }

  private typed(text: string): string {
    return this.imports.typed ? text : '';
  }

  private forEsm(): string {
    return this.declaration('Pins the environment. What it returns undoes that, for the other test files.', [], []);
  }

  private forCommonJs(): string {
    const own = this.scope.declare('ownModules');
    const declaration = this.declaration(
      `Gives this file modules${this.pins.length > 0 ? ' and variables' : ''} of its own. What it returns puts back those of the other test files.`,
      [
        'const shared = { ...require.cache };',
        "for (const id in shared) if (!id.includes('node_modules')) delete require.cache[id];",
        `Object.assign(require.cache, ${own});`,
      ],
      [
        'for (const id in require.cache) {',
        // Node refuses to load some addons twice.
        `if (require.cache[id] === shared[id] || id.endsWith('.node')) continue;`,
        `${own}[id] = require.cache[id];`,
        'delete require.cache[id];',
        '}',
        'Object.assign(require.cache, shared);',
      ],
    );
    return `const ${own}${this.typed(': typeof require.cache')} = {};\n\n${declaration}`;
  }

  private declaration(comment: string, doing: readonly string[], undoing: readonly string[]): string {
    const entries = this.pins.map(({ name, value }) => `${printKey(name)}: ${printPrimitive(value)}`);
    const pinning = ['const { env } = process;', `process.env = ${objectOf(['...env', ...entries])};`];
    return [
      `/** ${comment} */`,
      `function ${this.isolate}()${this.typed(': () => void')} {`,
      ...(entries.length > 0 ? pinning : []),
      ...doing,
      'return () => {',
      ...undoing,
      ...(entries.length > 0 ? ['process.env = env;'] : []),
      '};',
      '}',
    ].join('\n');
  }
}
