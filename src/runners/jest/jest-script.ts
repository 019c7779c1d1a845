import { SCRIPT_BODY } from '../hosted-job';

const AS_COMMONJS = `
  format: 'commonjs',
  load: (specifier) => require(specifier),
  replace(specifier, make, needsOriginal) {
    // A module in an import circle asks for itself while it loads, and must then get the real one.
    const original = () => {
      const actual = mocker.dontMock(specifier).requireActual(specifier);
      mocker.doMock(specifier);
      return actual;
    };
    mocker.doMock(specifier, make && (() => make(needsOriginal ? original() : undefined)));
  },`;

const AS_ESM = `
  format: 'esm',
  load: (specifier) => import(specifier),
  async replace(specifier, make, needsOriginal) {
    const original = needsOriginal ? await import(specifier) : undefined;
    if (make) mocker.unstable_mockModule(specifier, () => make(original));
  },`;

/** The test file that runs a script. */
export function scriptText(isEsm: boolean, resetsMocks: boolean): string {
  const imports = isEsm
    ? "import { jest as mocker, test } from '@jest/globals';"
    : "const { jest: mocker, test } = require('@jest/globals');";
  // The script loads modules inside its test, where Jest refuses the hooks that a library such as Testing Library adds.
  return `${imports}
for (const hook of ['beforeAll', 'beforeEach', 'afterEach', 'afterAll']) globalThis[hook] = () => {};
test('script', () => ${SCRIPT_BODY}({${isEsm ? AS_ESM : AS_COMMONJS}
  library: mocker,
  beforeEachTest: () => ${resetsMocks} && mocker.resetAllMocks(),
}), 2 ** 31 - 1);`;
}
