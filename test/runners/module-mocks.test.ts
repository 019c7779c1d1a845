import { describe, expect, it } from 'vitest';
import { everyFeature, projectOf, setupNamed, wholeMatrix } from '../matrix/setups';
import { plainVitest, runCommand, typeCheck, utaJson } from '../support/commands';
import { makeProject, type TempProject } from '../support/project';

const RATES =
  'export const rateOf = async (code: string): Promise<number> => (await fetch(`/rates/${code}`)).status;\n';
const price = (from: string) => `import { rateOf } from '${from}';
export async function price(euros: number, code: string): Promise<number> {
  if (euros < 0) throw new RangeError('no such price');
  return euros * (await rateOf(code));
}
`;

/** Generates the tests of a source, which must all be kept, reach every branch and pass under the project's script. */
async function generated(project: TempProject, source: string) {
  const { json, stderr } = await utaJson(project, 'generate', source, '--seed', '1');
  expect(json.files, JSON.stringify(json) + stderr).toMatchObject([{ dropped: 0 }]);
  const plain = project.read('package.json').includes('jest')
    ? runCommand(project.root, 'npm', ['test'])
    : plainVitest(project);
  const { status, stdout, stderr: report } = await plain;
  expect(status, stdout + report).toBe(0);
  return project.read(source.replace(/(?=\.\w+$)/, '.test'));
}

describe('Jest with SWC', () => {
  it.runIf(everyFeature)(
    'mocks by a relative path where only the compiler knows an alias, and with the global jest',
    async () => {
      const paths = { '@/*': ['./src/*'] };
      const project = await projectOf(
        {
          name: '',
          toolchain: 'jest-30',
          test: 'jest',
          packages: ['jest', '@jest/globals', '@swc/jest', '@swc/core'],
          compilerOptions: { paths },
        },
        {
          'jest.config.js': `module.exports = { transform: { '\\\\.ts$': ['@swc/jest', { jsc: { baseUrl: __dirname, paths: ${JSON.stringify(paths)} } }] } };`,
          'src/bank/rates.ts': RATES,
          'src/shop/price.ts': price('@/bank/rates'),
        },
      );

      const text = await generated(project, 'src/shop/price.ts');

      expect(text).toContain("jest.mock('../bank/rates'");
      expect(text).toContain('declare const jest');
      expect((await typeCheck(project)).stdout).not.toContain('price.test.ts');
    },
  );
});

const JOB = {
  'src/rates.ts': RATES,
  'src/config.ts':
    "import { execSync } from 'child_process';\nexecSync('connect');\nexport const config = { isFast: process.env.FAST === '1' };\n",
  'src/job.ts': `import { config } from './config';
import { rateOf } from './rates';
export async function later(code: string, send: (rate: number) => void): Promise<string> {
  await new Promise((resolve) => setTimeout(resolve, 2000));
  send(await rateOf(code));
  return config.isFast ? 'fast' : 'slow';
}
export const retries = (): number => (process.env.STAGE === 'live' ? 3 : 0);
`,
};

const OLD = ['Jest 27, ts-jest', ...(wholeMatrix ? ['Jest 28, ts-jest', 'Vitest 2, globals, jsdom'] : [])];

it.runIf(everyFeature).each(OLD)('moves the clock and changes settings with what %s has', async (name) => {
  const text = await generated(await projectOf(setupNamed(name), JOB), 'src/job.ts');

  for (const result of ["'fast'", "'slow'", "'live'"]) expect(text).toContain(result);
});

/** Every file takes the others from a barrel, which also settles the order in which they load. */
const BARREL = {
  'src/internal.ts':
    "export * from './format';\nexport * from './rates';\nexport * from './till';\nexport * from './kiosk';\n",
  'src/format.ts':
    "import { Till } from './internal';\nexport const label = (amount: number): string => `${Till.name} ${amount}`;\n",
  'src/rates.ts': `import { label } from './internal';
export const rateOf = async (code: string): Promise<number> => (await fetch(label(code.length))).status;\n`,
  'src/till.ts': `import { label, rateOf } from './internal';
export class Till {
  async total(euros: number, code: string): Promise<string> {
    if (euros < 0) throw new RangeError('no such price');
    return label(euros * (await rateOf(code)));
  }
}\n`,
  'src/kiosk.ts': "import { Till } from './internal';\nexport class Kiosk extends Till {}\n",
};

describe('an import circle', () => {
  it.runIf(everyFeature)('through a barrel is entered there under Vitest, and no module in it is mocked', async () => {
    const text = await generated(makeProject(BARREL), 'src/till.ts');

    expect(text).toContain("import './internal';");
    expect(text).toMatch(/vi\.spyOn\(\w+, 'rateOf'\)/);
  });

  it.runIf(wholeMatrix).each(['Jest 30, @swc/jest', 'Jest 30, ts-jest'])(
    'through a barrel is entered there under %s',
    async (name) => {
      const text = await generated(await projectOf(setupNamed(name), BARREL), 'src/till.ts');

      expect(text).toMatch(/jest\.spyOn\(\w+, 'rateOf'\)/);
    },
  );

  it.runIf(everyFeature)('inside a package keeps that whole when Jest copies it for a spy', async () => {
    const project = await projectOf(setupNamed('Jest 30, @swc/jest'), {
      'node_modules/bank/package.json': {
        name: 'bank',
        types: 'index.d.ts',
        exports: { node: { require: './index.js' } },
      },
      'node_modules/bank/index.js':
        "exports.Base = class {};\nrequire('./late');\nexports.rateOf = async () => 1;\nexports.make = () => new (require('./late').Account)();\nexports.Ledger = class {};\nexports.make();",
      'node_modules/bank/late.js':
        "const bank = require('.');\nexports.Account = class { ledger = new bank.Ledger(); };",
      'node_modules/bank/index.d.ts': 'export function rateOf(code: string): Promise<number>;',
      'uta.config.json': { mockableMethods: ['bank#rateOf'] },
      'src/price.ts': price('bank'),
    });

    expect(await generated(project, 'src/price.ts')).toContain("jest.dontMock('bank')");
  });

  it('of constructors that take their own classes gets tests', async () => {
    const project = makeProject({
      'src/version.js': `export class Version {
  constructor(version) {
    this.text = version instanceof Version ? version.text : String(version);
  }
  equals(other) {
    return this.text === new Version(other).text;
  }
}`,
    });

    expect(await generated(project, 'src/version.js')).toContain('.equals(');
  });
});
