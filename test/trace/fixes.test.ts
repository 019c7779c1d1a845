import { Session } from './assistant';
import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { wholeMatrix } from '../matrix/setups';
import { plainVitest, typeCheck } from '../support/commands';
import { copyFixture } from '../support/project';

const FILES = ['doubles', 'outside', 'weak', 'moves'].map((name) => `before/${name}.test.ts`);

/** The fixture is written with `vi`; these turn it into the same tests with Sinon. */
function inSinon(text: string) {
  return text
    .replace(
      /(, vi(, type Mocked)?)? \} from 'vitest';\n/,
      (_, vi) => ` } from 'vitest';\n${vi ? "import sinon from 'sinon';\n" : ''}`,
    )
    .replaceAll('vi.fn()', 'sinon.stub()')
    .replaceAll('vi.spyOn', 'sinon.spy')
    .replaceAll('Mocked<', 'sinon.SinonStubbedInstance<')
    .replaceAll('mockResolvedValue', 'resolves')
    .replaceAll('mockReturnValue', 'returns');
}

describe.each(wholeMatrix ? ['native', 'sinon'] : ['native'])('quick fixes with %s mocks', (mocks) => {
  const project = copyFixture('fixable', { 'uta.config.json': { mocks } });
  if (mocks === 'sinon') for (const file of FILES) project.write({ [file]: inSinon(project.read(file)) });
  const [doubles, outside, weak, moves] = FILES.map((file) => new Session(project, file)) as [
    Session,
    Session,
    Session,
    Session,
  ];
  const expectAfter = (file: string) =>
    expect(project.read(file)).toMatchFileSnapshot(`../fixtures/fixable-after/${mocks}/${file.replace('before/', '')}`);

  it('stubs and verifies doubles', async () => {
    await doubles.run();

    await doubles.apply(
      ...doubles.recommended('mock-it', 'has no stub'),
      ...doubles.recommended('mock-it', 'lacks a member'),
      ...doubles.recommended('mock-it', 'has an inline double'),
      ...doubles.recommended('mock-it', 'has an empty double'),
      doubles.onCall('verify-call', 'verifies', 'PersonService.remove'),
    );
    const again = [
      ...doubles.recommended('mock-it', 'has no stub'),
      ...doubles.recommended('mock-it', 'lacks a member'),
      ...doubles.recommended('mock-it', 'has an inline double'),
    ];
    for (const offer of again) expect((await doubles.compute(offer)).files).toEqual([]);
    await doubles.apply(...doubles.recommended('mock-it-to-cover', 'covers more'));

    await expectAfter(doubles.file);
    expect((await doubles.run()).result.recommendations).toEqual([]);
  });

  it('mocks every kind of call to the outside', async () => {
    await outside.run();

    await outside.apply(
      ...outside.recommended('add-mockable-method-pattern', 'static method'),
      ...outside.recommended('mock-it', 'instance made by the code'),
      ...outside.recommended('mock-it-to-fail', 'instance of the test'),
      ...outside.recommended('mock-it', 'function behind a barrel'),
      ...outside.recommended('mock-it', 'constructor'),
      ...outside.recommended('mock-it', 'global'),
      ...outside.recommended('mock-it', 'function of Node'),
      outside.onCall('mock-it-as-recorded', 'recorded value', 'account'),
      outside.onCall('mock-private', 'private method', 'Invoice.base'),
      ...outside.recommended('create-custom-stub', 'custom stub'),
    );

    await expectAfter(outside.file);
    await expectAfter('before/directory.stub.ts');
    expect(JSON.parse(project.read('uta.config.json')).mockableMethods).toEqual(['Directory.getPerson']);
    const { recommendations, tests } = (await outside.run()).result;
    expect(recommendations).toEqual([]);
    expect(tests.at(-1)!.flow.at(-1)!.children[0]!.stubOrigin).toBe('custom');
  });

  it('strengthens weak tests', async () => {
    await weak.apply(weak.atCursor('instantiate', 'null as'));
    await weak.run();
    await weak.apply(...weak.recommended('instantiate'));
    await weak.run({});

    const fixes = [
      'add-assertions',
      'remove-stub',
      'restore-mocks',
      'await-it',
      'use-fake-timers',
      'pin-randomness',
      'restore-state',
      'remove-file',
      'accept-new-value',
    ] as const;
    await weak.apply(...fixes.flatMap((fix) => weak.recommended(fix)));
    await weak.apply(weak.atCursor('make-parameterized', "it('is one case'"));

    await expectAfter(weak.file);
    fs.rmSync(project.path('saved.txt'), { force: true });
    expect((await weak.run({})).result.recommendations.map(({ kind }) => kind)).toEqual(['outside-call']);
  });

  it('moves stubs to the set-up and out of it', async () => {
    await moves.apply(moves.atCursor('move-stub-to-setup', 'service.getAllPeople.'));
    await moves.apply(moves.atCursor('move-stub-to-test', 'service.findBadge.'));

    await expectAfter(moves.file);
  });

  it('leaves tests that compile and pass without the assistant', async () => {
    const [types, tests] = await Promise.all([typeCheck(project), plainVitest(project, 'before')]);

    expect(types.stdout).toBe('');
    expect(tests.stdout + tests.stderr).toMatch(/Tests +32 passed \(32\)/);
    expect(tests.status).toBe(0);
    expect(project.list()).not.toContain('saved.txt');
  });
});
