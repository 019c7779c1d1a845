import { expect, it, onTestFinished } from 'vitest';
import { loadProject } from '../../src/project/load-project';
import { startRunner } from '../../src/runners/start-runner';
import { plainVitest } from '../support/commands';
import { makeProject } from '../support/project';
import { built } from './contract';

const files = {
  'tsconfig.json': { compilerOptions: { paths: { '@/*': ['./src/*'] } } },
  'src/rate.ts': 'export function rate(): number { return 1; }\nexport const here = import.meta.url;',
  'src/price.ts': `import { hostname } from 'node:os';
    import { rate } from '@/rate.js';
    export const price = async (net: number) => ({ gross: net * rate(), at: new Date(), host: hostname() });`,
  'src/db.ts': "export const db = { count: () => 0 };\nthrow new Error('It connects.');",
  'src/words.ts': "import { db } from './db';\nexport const unit = 'kg';\nexport const count = () => db.count();",
  'src/stock.ts': `import { count, unit } from './words';
    const shop = process.env.SHOP;
    export const stock = () => [shop, count(), unit].join(' ');`,
  'src/price.test.ts': `import { hostname } from 'node:os';
import { stock } from './stock';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { price } from './price';
import { here, rate } from './rate';

vi.mock('./rate', { spy: true });
vi.mock('node:os', { spy: true });
vi.hoisted(() => { vi.stubEnv('SHOP', 'north'); });
vi.mock('./words', async (importOriginal) => ({ ...(await importOriginal<object>()), unit: 'lb' }));
const db = vi.hoisted(() => ({ count: vi.fn() }));
vi.mock('./db', () => ({ db }));

describe('price', () => {
  afterEach(() => { vi.resetAllMocks(); vi.useRealTimers(); vi.unstubAllEnvs(); });
  it('mocks', async () => {
    vi.useFakeTimers({ now: 5 });
    vi.stubEnv('MARK', 'x');
    vi.mocked(rate).mockReturnValue(2);
    vi.mocked(hostname).mockReturnValue('mocked');
    expect(await price(3)).toEqual({ gross: 6, at: new Date(5), host: 'mocked' });
    expect(rate).toHaveBeenCalledExactlyOnceWith();
  });
  it.each([{ net: 4 }])('is real again for $net', async ({ net }) => {
    expect(await price(net)).toMatchObject({ gross: net, at: expect.any(Date) });
    expect([process.env.MARK, here]).toEqual([undefined, expect.stringContaining('rate.ts')]);
  });
  it('replaces modules, and loads the source again', async () => {
    db.count.mockReturnValue(3);
    vi.stubEnv('SHOP', 'south');
    vi.resetModules();
    expect([stock(), (await import('./stock')).stock()]).toEqual(['north 3 lb', 'south 3 lb']);
  });
  it('fails', () => expect(Promise.reject(new Error('a'))).rejects.toThrow(new Error('b')));
});`,
};

it('gives the results of the real Vitest in a project with no runner', async () => {
  const bare = makeProject(files, { packages: [] });
  const real = makeProject({ ...files, 'vitest.config.js': 'export default { resolve: { tsconfigPaths: true } };' });
  const runner = startRunner(loadProject(bare.root, { standIn: true }), built);
  onTestFinished(() => runner.close());

  const { tests, errors } = await runner.runTests({ files: [bare.path('src/price.test.ts')], globalSetup: false });

  await plainVitest(real, '--reporter=json', '--outputFile=report.json');
  const [expected] = JSON.parse(real.read('report.json')).testResults;
  expect(errors).toEqual([]);
  expect(tests.map(({ titles, status, errors }) => [titles.join(' '), status, errors[0]?.message])).toEqual(
    expected.assertionResults.map(({ fullName, status }) => [
      fullName,
      status,
      status === 'failed' ? expect.any(String) : undefined,
    ]),
  );
  expect(tests.map(({ status }) => status)).toEqual(['passed', 'passed', 'passed', 'failed']);
});
