import { expect, it } from 'vitest';
import { uta } from '../support/commands';
import { makeProject } from '../support/project';

const FILES = {
  'src/rates.ts': 'export interface Rates { of(currency: string): number }\n',
  'src/price.ts': `import type { Rates } from './rates';

export const priceIn = (rates: Rates, currency: string): number => 10 * rates.of(currency);
`,
  'src/price.test.ts': `import { expect, it, vi } from 'vitest';
import { priceIn } from './price';

it('converts', () => {
  const rates = { of: vi.fn() };

  expect(priceIn(rates, 'USD')).not.toBeNaN();
});
`,
};

/** The runner kills itself when it first meets a stub's answer, which only a draft of the fix has. */
const DIES_ONCE = `import fs from 'node:fs';

function transform(code, id) {
  if (!id.endsWith('price.test.ts') || !code.includes('mockReturnValue') || fs.existsSync('died')) return;
  fs.writeFileSync('died', '');
  process.kill(process.pid, 'SIGKILL');
}

export default { plugins: [{ name: 'dies-once', transform }] };
`;

it('makes the same fix when the runner is killed while it tries that', async () => {
  const [calm, disturbed] = [makeProject(FILES), makeProject({ ...FILES, 'vitest.config.mjs': DIES_ONCE })];

  for (const project of [calm, disturbed]) await uta(project, 'fix', 'src/price.test.ts', '--apply', 'mock-it');

  expect(disturbed.list()).toContain('died');
  expect(calm.read('src/price.test.ts')).toContain('mockReturnValue');
  expect(disturbed.read('src/price.test.ts')).toBe(calm.read('src/price.test.ts'));
});
