import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

/** What each folder of src may import; docs/architecture.md gives the reasons. */
const LAYERS = {
  extension: ['assistant'],
  cli: ['assistant', 'mcp'],
  mcp: ['assistant'],
  assistant: [
    'fixes',
    'advice',
    'patterns',
    'render',
    'report',
    'runners',
    'instrument',
    'analysis',
    'project',
    'libraries',
    'model',
  ],
  fixes: ['analysis', 'render', 'project', 'libraries', 'model'],
  advice: ['libraries', 'model'],
  patterns: ['model'],
  render: ['project', 'model'],
  report: ['project', 'model'],
  runners: ['instrument', 'project', 'model'],
  instrument: ['project', 'model'],
  analysis: ['project', 'libraries', 'model'],
  project: ['model'],
  worker: ['search', 'runtime', 'model'],
  search: ['patterns', 'runtime', 'model'],
  runtime: ['libraries', 'model'],
  libraries: ['model'],
  model: [],
};

/** What each part of a kind may import: folders of src, and the parts of any kind. A part is a file or folder of that name. */
const KIND_PARTS = {
  model: { layers: ['libraries', 'model'], parts: ['model'] },
  analyze: { layers: ['analysis', 'project', 'libraries', 'model'], parts: ['analyze', 'model'] },
  drive: { layers: ['search', 'runtime', 'libraries', 'model'], parts: ['drive', 'model'] },
  print: { layers: ['render', 'project', 'libraries', 'model'], parts: ['print', 'model'] },
};

/** The lists of kinds, one for each process. */
const KIND_LISTS = {
  engine: { layers: ['analysis', 'render'], parts: ['analyze', 'print'] },
  worker: { layers: ['search'], parts: ['drive'] },
};

/** What shared code may import from src/kinds. The other folders may import nothing there. */
const KIND_IMPORTS = { assistant: 'engine$', worker: 'worker$' };

const without = (all, allowed) => Object.keys(all).filter((name) => !allowed.includes(name));
const restrict = (files, paths, patterns) => ({
  files,
  rules: { 'no-restricted-imports': ['error', { paths, patterns }] },
});

const layerRules = Object.entries(LAYERS).map(([layer, allowed]) =>
  restrict([`src/${layer}/**`], layer === 'extension' ? [] : ['vscode'], [
    {
      regex: `^(\\.\\./)+(${without(LAYERS, [layer, ...allowed]).join('|')})/`,
      message: `${layer} may not import that folder.`,
    },
    { regex: `^(\\.\\./)+kinds/(?!${KIND_IMPORTS[layer] ?? '$'})`, message: `${layer} may not know a kind.` },
  ]),
);

function kindRule(files, name, { layers, parts }) {
  const forbiddenParts = [...without(KIND_PARTS, [...parts, 'model']), ...Object.keys(KIND_LISTS)];
  return restrict(files, parts.includes('analyze') ? ['vscode'] : ['vscode', 'ts-morph'], [
    { regex: `^(\\.\\./)+(${without(LAYERS, layers).join('|')})/`, message: `${name} may not import that folder.` },
    { regex: `^(\\.\\.?/)+([^/]+/)?(${forbiddenParts.join('|')})(/|$)`, message: `${name} may not import that part.` },
  ]);
}

const kindRules = [
  // The rules below replace this one, so it holds only for a file that is in no part.
  restrict(
    ['src/kinds/**'],
    [],
    [{ regex: '.', message: `Put this file in one of: ${Object.keys(KIND_PARTS).join(', ')}.` }],
  ),
  ...Object.entries(KIND_PARTS).map(([part, allowed]) =>
    kindRule([`src/kinds/*/${part}.ts`, `src/kinds/*/${part}/**`], part, allowed),
  ),
  ...Object.entries(KIND_LISTS).map(([list, allowed]) => kindRule([`src/kinds/${list}.ts`], list, allowed)),
];

export default defineConfig(
  { ignores: ['test/fixtures/**', 'test/snapshots/**', '**/node_modules/**'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { rules: { 'no-nested-ternary': 'error' } },
  {
    files: ['src/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  layerRules,
  kindRules,
);
