// First, since it mocks a module that the others import.
import { Session } from './assistant';
import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { analyze } from '../../src/analysis/analyze';
import { ParsedFiles } from '../../src/analysis/compiler/parsed-files';
import { Program } from '../../src/analysis/compiler/program';
import { loadProject } from '../../src/project/load-project';
import { plainVitest, typeCheck } from '../support/commands';
import { copyFixture } from '../support/project';

const project = copyFixture('clients');
fs.cpSync(project.path('packages'), project.path('node_modules'), { recursive: true });

const sessionOf = (name: string) => new Session(project, `before/${name}.test.ts`).run();
const messagesOf = ({ result }: Session) => result.recommendations.map(({ message }) => message);

async function expectMocked(session: Session) {
  await session.apply(...session.recommended('mock-it'));
  await expect(session.text).toMatchFileSnapshot(`../fixtures/clients-after/${session.file.replace('before/', '')}`);
}

describe('Mock it', () => {
  it('doubles a chain, a transaction and a tag of a client that the guard never sees', async () => {
    const session = await sessionOf('wallets');

    expect(messagesOf(session).filter((message) => message.includes('reaches'))).toEqual(
      ['selectFrom', 'transaction', 'raw'].map((method) => `Kysely.${method} reaches a database.`),
    );
    await expectMocked(session);
  });

  it('replaces the package of a private client once, and keeps a passing test passing', async () => {
    await expectMocked(await sessionOf('parcels'));
  });

  it('stubs an arrow field on its instance, or else the call below it', async () => {
    await expectMocked(await sessionOf('till'));
  });

  it('replaces an import that throws', async () => {
    const session = await sessionOf('receipt');

    expect(messagesOf(session)).toEqual(['An import fails while the test file loads: no settings file']);
    await expectMocked(session);
  });

  it('leaves tests that compile and pass without the assistant', async () => {
    const [types, tests] = await Promise.all([typeCheck(project), plainVitest(project, 'before')]);

    expect(types.stdout).toBe('');
    expect(tests.stdout + tests.stderr).toMatch(/Tests +9 passed \(9\)/);
  });
});

describe('a saved pattern', () => {
  it('matches in tracing and in generation, through a barrel that renames the function', async () => {
    const session = await sessionOf('prices');
    const unmocked = session.text;

    await session.apply(session.onCall('add-mockable-method-pattern', 'adds tax', 'taxRate'));
    project.write({ [session.file]: unmocked });

    expect(JSON.parse(project.read('uta.config.json')).mockableMethods).toEqual(['src/tax#rateOf']);
    expect(messagesOf(await session.run())).toEqual(['taxRate matches a mockable method pattern, but ran for real.']);
    const source = project.path('src/prices.ts');
    const loaded = loadProject(source);
    const test = { file: project.path('src/prices.test.ts'), text: undefined };
    expect(
      analyze(new Program(new ParsedFiles(loaded)), loaded, source, { test }, []).seams.map(({ stub }) => stub),
    ).toEqual(['always']);
  });
});
