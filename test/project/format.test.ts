import { expect, it } from 'vitest';
import { formatCode } from '../../src/project/conventions/format';
import { loadProject } from '../../src/project/load-project';
import { makeProject, type Files } from '../support/project';

const code = `it('a', () => { const x: string = 'b'; });`;

function format(files: Files, like?: string, packages = ['vitest']) {
  const project = makeProject(files, { packages });
  return formatCode(loadProject(project.root), project.path('src/a.test.ts'), code, { like });
}

it.each([
  [{}, undefined, "it('a', () => {\n  const x: string = 'b';\n});\n"],
  [
    {},
    '// it\'s\r\nimport a from "a"\r\nif (a) {\r\n\treturn "b"\r\n}',
    'it("a", () => {\r\n\tconst x: string = "b"\r\n})\r\n',
  ],
  [{}, "/**\n * a\n */\nif (a) {\n    b('\"');\n}", "it('a', () => {\n    const x: string = 'b';\n});\n"],
  [
    { '.editorconfig': 'root = true\n[*.{ts,js}]\nindent_size = 3\n[*.md]\nindent_size = 8' },
    '',
    "it('a', () => {\n   const x: string = 'b';\n});\n",
  ],
  [
    { '.prettierrc': 'semi: false\noverrides:\n  - files: "*.test.ts"\n    options: { tabWidth: 1 }' },
    "'a';",
    'it("a", () => {\n const x: string = "b"\n})\n',
  ],
])('follows %j and the text %j', async (files, like, expected) => {
  expect(await format(files, like)).toBe(expected);
});

it("uses the project's own Prettier, which can run its config", async () => {
  const files = { 'prettier.config.js': 'export default { tabWidth: 2 + 3 };' };

  expect(await format(files, "'a'", ['vitest', 'prettier'])).toBe(
    'it("a", () => {\n     const x: string = "b";\n});\n',
  );
});

it("still formats when the project's Prettier lacks a plugin", async () => {
  const files = { '.prettierrc.json': { plugins: ['missing-plugin'], singleQuote: true } };

  expect(await format(files, '', ['vitest', 'prettier'])).toBe("it('a', () => {\n  const x: string = 'b';\n});\n");
});
