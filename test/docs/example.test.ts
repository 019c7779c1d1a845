import path from 'node:path';
import { expect, it } from 'vitest';
import { uta } from '../support/commands';
import { checkout, makeProject } from '../support/project';
import { readPage } from './pages';

/** A code block whose first line names its file. */
const FILE_BLOCK = /^(```ts\n\/\/ (\S+)\n)([^]*?)^```$/gm;

it('shows in the README what is really generated (rerun with --update=true to write it)', async () => {
  const guide = readPage('docs/getting-started.md');
  const sources = [...guide.matchAll(FILE_BLOCK)].filter(([, , file]) => !file!.includes('.test.'));
  const project = makeProject(Object.fromEntries(sources.map(([, , file, text]) => [file, text])));

  const { stdout } = await uta(project, 'generate', 'src/price.ts');

  const readme = readPage('README.md').replace(FILE_BLOCK, (_, head, file) => `${head}${project.read(file)}\`\`\``);
  expect(readme).toContain("describe('priceIn'");
  await expect(readme).toMatchFileSnapshot(path.join(checkout, 'README.md'));
  expect(guide).toContain(`$ npx uta generate src/price.ts\n${stdout}\`\`\``);
});
