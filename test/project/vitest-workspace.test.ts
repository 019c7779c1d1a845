import { expect, it } from 'vitest';
import { testFileFor } from '../../src/project/conventions/test-location';
import { loadProject } from '../../src/project/load-project';
import { sample } from './sample';

const PROJECTS = JSON.stringify([{ test: { include: ['**/*.spec.ts'] } }]);

it.each([
  ['vitest.workspace.json', PROJECTS],
  ['vitest.workspace.ts', `export default defineWorkspace(${PROJECTS});`],
])('places a test where a project of %s picks it up', (file, text) => {
  const project = sample(['vitest'], { [file]: text });
  const source = project.path('src/shop/cart.ts');

  expect(testFileFor(loadProject(source), source)).toBe(project.path('src/shop/cart.spec.ts'));
});
