import { expect, it } from 'vitest';
import { everyFeature } from '../matrix/setups';
import { utaJson } from '../support/commands';
import { makeProject } from '../support/project';

const project = makeProject({
  'src/rates.ts': "export { rate } from 'rate-table';\n",
  'src/price.ts': "import { rate } from './rates';\nexport const price = (net: number): number => net * rate;\n",
  'src/region.ts': `import { existsSync } from 'node:fs';
if (!existsSync('region.txt')) throw new Error('Write region.txt');
export const shout = (text: string): string => text.toUpperCase();
`,
});

async function generateAll() {
  const { json } = await utaJson(project, 'generate', 'src');
  const of = (name: string) => json.files.find(({ source }) => source.endsWith(name));
  return { price: of('price.ts'), region: of('region.ts'), failures: json.failures };
}

it.runIf(everyFeature)(
  'remembers that a package is missing until it is there, and retries what the environment may mend',
  async () => {
    const first = await generateAll();
    const second = await generateAll();
    project.write({
      'node_modules/rate-table/package.json': { name: 'rate-table', type: 'module', main: 'index.js' },
      'node_modules/rate-table/index.js': 'export const rate = 2;\n',
    });
    const third = await generateAll();

    expect(first.price).toMatchObject({ status: 'failed', notes: [expect.stringContaining('Install the missing')] });
    expect(second.failures).toEqual(first.failures);
    expect([second.price.remembered, second.region.remembered]).toEqual([true, undefined]);
    expect(third.price.status).toBe('created');
  },
);
