import { expect, it } from 'vitest';
import { projectOf } from '../matrix/setups';
import { runCommand, uta } from '../support/commands';

const SHOP = `export interface Stock { count(item: string): number }
export const label = (stock: Stock, item: string): string => (stock.count(item) > 0 ? 'in stock' : 'sold out');
`;

// `npm run test:versions` has such a Node.
it.runIf(Reflect.get(process.features, 'typescript')).each([
  ['alone', ''],
  ['after a set-up script', "require: './setup.js', "],
])('generates for Mocha on the type stripping of Node, %s', async (_, more) => {
  const project = await projectOf(
    {
      name: 'type stripping',
      toolchain: 'mocha-12',
      packages: ['mocha', '@types/mocha', 'sinon', '@types/sinon'],
      test: 'mocha',
      esm: true,
      compilerOptions: { rewriteRelativeImportExtensions: true },
    },
    { '.mocharc.mjs': `export default { ${more}spec: 'spec/*.spec.ts' };`, 'setup.js': '', 'src/shop.ts': SHOP },
  );

  const generated = await uta(project, 'generate', 'src/shop.ts');
  const tested = await runCommand(project.root, 'npm', ['test']);

  expect(project.read('spec/shop.spec.ts'), generated.stdout + generated.stderr).toContain("/shop.ts';");
  expect(tested.stdout).toMatch(/\b[2-9] passing/);
  expect(tested.status).toBe(0);
});
