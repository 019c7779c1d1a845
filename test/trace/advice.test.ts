// First, since it mocks a module that the others import.
import { runIn, Session } from './assistant';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import { afterAll, describe, expect, it } from 'vitest';
import type { RunResult } from '../../src/assistant/run/run-types';
import { copyFixture } from '../support/project';

const requests: string[] = [];
const server = http.createServer((request, response) => {
  requests.push(request.url!);
  response.end('{"name":"Grace","age":85}');
});
await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
afterAll(() => void server.close());

const project = copyFixture('fixable', {
  'vitest.config.ts': `export default { test: { env: { PEOPLE_URL: 'http://127.0.0.1:${(server.address() as AddressInfo).port}' } } };`,
});
const summary = ({ recommendations }: RunResult) =>
  recommendations.map(({ test, kind }) => `${test?.at(-1) ?? '-'}: ${kind}`);
const messages = ({ recommendations }: RunResult) =>
  recommendations.map(({ message }) => message.replace(/ \(.*\)/, ''));
const STATIC_METHOD = { test: ['handlers', 'static method'] };

describe('recommendations', () => {
  it('names each weakness once, in the test that has it', async () => {
    const result = await runIn(project, 'before/weak.test.ts');

    expect(summary(result).sort()).toEqual(
      [
        '-: placeholder',
        '-: placeholder',
        'asserts nothing: changed-outcome',
        'has an unused stub: unused-stub',
        'leaves a spy: mock-not-restored',
        'floats a promise: promise-not-awaited',
        'leaves a timer: open-handle',
        'reads the clock: real-clock',
        'rolls dice: real-randomness',
        'leaves state: state-left-changed',
        'leaves state: state-left-changed',
        'leaves a file: outside-call',
        'leaves a file: file-left-behind',
        'expects an old value: changed-outcome',
        'expects an old error: changed-outcome',
      ].sort(),
    );
    const { change } = result.recommendations.find(({ test }) => test?.at(-1) === 'expects an old value')!;
    expect(change).toEqual({ old: '{ "label": "Ada", "role": "admin" }', new: '{ "label": "ADA", "role": "admin" }' });
  });

  it('has nothing to say about sound tests', async () => {
    const result = await runIn(project, 'src/sound.test.ts');

    expect(result.tests.map(({ status }) => status)).toEqual(Array(7).fill('passed'));
    expect(summary(result)).toEqual([]);
  });

  it('finds a test without assertions, an open server, a changed global and a floating assertion, in unsaved text', async () => {
    const text = `
      import http from 'node:http';
      import { afterAll, expect, it } from 'vitest';
      const server = http.createServer();
      afterAll(() => void server.close());
      it('a', async () => { await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve)); });
      it('b', () => { globalThis.mode = 'x'; expect(Promise.resolve(1)).resolves.toBe(1); });`;

    const result = await runIn(project, 'src/new.test.ts', { overlays: { [project.path('src/new.test.ts')]: text } });

    expect(summary(result)).toEqual([
      'b: promise-not-awaited',
      'a: no-assertions',
      'b: state-left-changed',
      'a: open-handle',
    ]);
  });

  it('finds a socket and a watcher that are left open, and not those that are closed', async () => {
    const text = `
      import fs from 'node:fs';
      import net from 'node:net';
      import { afterAll, expect, it } from 'vitest';
      const port = Number(new URL(process.env.PEOPLE_URL).port);
      const open = () => [net.connect(port, '127.0.0.1'), fs.watch(import.meta.dirname)];
      const close = ([socket, watcher]) => { socket.destroy(); watcher.close(); };
      let left;
      afterAll(() => close(left));
      it('leaves', () => { expect((left = open())).toHaveLength(2); });
      it('closes', () => { expect(close(open())).toBeUndefined(); });`;

    const result = await runIn(project, 'src/new.test.ts', {
      isolate: false,
      overlays: { [project.path('src/new.test.ts')]: text },
    });

    const handles = result.recommendations.filter(({ kind }) => kind === 'open-handle');
    expect(handles.map(({ test, message }) => `${test}: ${message}`)).toEqual([
      'leaves: The socket of net.connect is still open after the test.',
      'leaves: The watcher of fs.watch is still open after the test.',
    ]);
  });

  it('reports changed arguments and new errors, and accepts them', async () => {
    project.write({
      'src/regression.test.ts': `import sinon from 'sinon';
import { expect, it, vi } from 'vitest';
import { PeopleController } from './people';

const dismiss = (remove: unknown, id: number) => new PeopleController({ remove } as never).dismiss(id);

it('vi', async () => {
  const remove = vi.fn();
  await dismiss(remove, 2);
  expect(remove).toHaveBeenCalledWith(1);
});

it('sinon', async () => {
  const remove = sinon.stub();
  await dismiss(remove, 4);
  sinon.assert.calledOnceWithExactly(remove, 3);
});

it('throws', () => dismiss(vi.fn(), -1));

it('keeps the clock', () => expect(vi.useFakeTimers()).toBeDefined());
`,
    });
    const session = await new Session(project, 'src/regression.test.ts').run();
    expect(messages(session.result).at(-1)).toBe('The clock is left changed for the tests that follow.');
    expect(session.result.recommendations.flatMap(({ change }) => change ?? [])).toEqual([
      { old: '(1)', new: '(2)' },
      { old: '(3)', new: '(4)' },
      { old: 'no error', new: 'RangeError: id must be positive' },
    ]);

    await session.apply(...session.recommended('accept-new-value'), ...session.recommended('restore-state'));

    expect(summary((await session.run()).result)).toEqual([]);
    expect(project.read('src/regression.test.ts')).toMatch(/rejects\.toThrow\(.*id must be positive/);
  });

  it("blames the project's own call for what reaches outside, and lets nothing out when isolated", async () => {
    const result = await runIn(project, 'before/outside.test.ts', { isolate: true });

    expect(messages(result).filter((message) => message.includes('blocked'))).toEqual([
      ...['Directory.getPerson', 'Mailer.send', 'Mailer.send', 'loadTitle', 'new Connection', 'fetch'].map(
        (label) => `${label} reaches the network, which was blocked.`,
      ),
      'writeFileSync writes a file, which was blocked.',
      'Directory.getPerson reaches the network, which was blocked.',
    ]);
    expect(requests).toEqual([]);
  });

  it('mocks a call with the value that the real server gave', async () => {
    const session = await new Session(project, 'before/outside.test.ts').run(STATIC_METHOD);

    const { files } = await session.compute(session.recommended('mock-it-as-recorded')[0]!);

    expect(requests).toEqual(['/people/1']);
    expect(files[0]!.edits.at(-1)!.text).toContain("const person = new Person(1, 'Grace', 85);");
  });

  it('lists the largest gaps in coverage first, and keeps coverage for each test', async () => {
    const { recommendations, tests, coverage } = await runIn(project, 'before/moves.test.ts', { coverage: true });
    const people = project.path('src/people.ts');
    const calledIn = (data: typeof coverage) =>
      Object.entries(data![people]!.f)
        .filter(([, count]) => count > 0)
        .map(([id]) => data![people]!.fnMap[id]!.name);

    expect(recommendations.slice(0, 3).map(({ message }) => message)).toEqual([
      'No test reaches lines 40–41 (3 statements).',
      'No test reaches lines 60–62 (3 statements).',
      'No test reaches lines 33–34 (2 statements).',
    ]);
    expect(calledIn(tests[2]!.coverage)).toEqual(['constructor', 'greeting']);
    expect(calledIn(coverage)).toContain('names');
  });

  it('follows the settings, and can be turned off', async () => {
    const recorded = { test: ['handlers', 'recorded value'] };
    const session = new Session(project, 'before/outside.test.ts');
    const under = async (settings: object, request: object) => {
      project.write({ 'uta.config.json': settings });
      return messages((await session.run(request)).result);
    };

    expect(await under({ external: 'stub' }, recorded)).toEqual([]);
    expect(await under({ external: 'stub', testedSet: ['Person'] }, recorded)).toEqual([
      'account is outside the Tested Set, but ran for real.',
    ]);
    expect(await under({ external: 'real' }, STATIC_METHOD)).toEqual([]);
    expect(await under({ mockableMethods: ['src/remote#acc*'] }, recorded)).toEqual([
      'account matches a mockable method pattern, but ran for real.',
    ]);
    await session.apply(...session.recommended('turn-off'));
    expect(messages((await session.run(recorded)).result)).toEqual([]);
  });
});
