import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

/** What each folder of src may import; docs/architecture.md gives the reasons. */
const LAYERS = {
  extension: ['assistant'],
  cli: ['assistant'],
  assistant: ['fixes', 'advice', 'patterns', 'render', 'report', 'runners', 'instrument', 'analysis', 'project', 'libraries', 'model'],
  fixes: ['analysis', 'render', 'project', 'libraries', 'model'],
  advice: ['libraries', 'model'],
  patterns: ['model'],
  render: ['project', 'model'],
  report: ['project', 'model'],
  runners: ['instrument', 'project', 'model'],
  instrument: ['model'],
  analysis: ['project', 'libraries', 'model'],
  project: ['model'],
  search: ['patterns', 'runtime', 'model'],
  runtime: ['libraries', 'model'],
  libraries: ['model'],
  model: [],
};

const layerRules = Object.entries(LAYERS).map(([layer, allowed]) => {
  const forbidden = Object.keys(LAYERS).filter((other) => other !== layer && !allowed.includes(other));
  const patterns = [{ regex: `^(\\.\\./)+(${forbidden.join('|')})/`, message: `${layer} may not import that folder.` }];
  const paths = layer === 'extension' ? [] : ['vscode'];
  return { files: [`src/${layer}/**`], rules: { 'no-restricted-imports': ['error', { paths, patterns }] } };
});

export default defineConfig(
  { ignores: ['test/fixtures/**', 'test/snapshots/**', '**/node_modules/**'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    files: ['src/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  layerRules,
);
