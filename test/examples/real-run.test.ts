import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { everyFeature, wholeMatrix } from '../matrix/setups';
import { cli, plainVitest, runCommand, typeCheck, uta } from '../support/commands';
import { linkPackage, makeProject, type TempProject } from '../support/project';
import { example, generated, webProject } from '../web/projects';
import { startPostgres } from './postgres';

const INTEGRATION = 'test/booking.integration.test.ts';

describe.runIf(everyFeature && process.platform === 'linux')('a test against PostgreSQL', () => {
  let server: Awaited<ReturnType<typeof startPostgres>>;
  let project: TempProject;
  const env = () => ({ DATABASE_URL: server.url });
  const generate = async (source: string) => {
    const args = [cli, 'generate', source, '--from', INTEGRATION, '--out', source.replace('.ts', '.test.ts'), '--json'];
    const { stdout } = await runCommand(project.root, process.execPath, args, env());
    return JSON.parse(stdout);
  };
  beforeAll(async () => {
    server = await startPostgres();
    project = await webProject('ticket-office', { tools: 'postgres' });
    linkPackage(project, '@types/node');
  });
  afterAll(() => server?.stop());

  it("gives tests with its arguments and its collaborators' answers, and no secret", async () => {
    const [file] = (await generate('src/box-office.ts')).files;

    const text = project.read('src/box-office.test.ts');
    expect(file.branches.covered).toBe(file.branches.total);
    for (const real of ["'LYRIC-20417-2e9b'", "'The Tempest'", 'totalCents: 7350']) expect(text).toContain(real);
    expect(text).not.toContain('tok_');
    expect(file.notes.join('\n')).toMatch(
      /look personal.*'Marta Lindqvist'.*'marta@postbox.se'.*\nSecrets were replaced.*apiToken/,
    );
  });

  it('cuts the rows of a query down to what is read', async () => {
    await generate('src/members.ts');

    const text = project.read('src/members.test.ts');
    expect(text).toContain("full_name: 'Marta Lindqvist'");
    expect(text).not.toMatch(/remarks|rowCount|tok_/);
  });

  it.runIf(wholeMatrix)('takes the rows that a query builder gives when it is awaited', async () => {
    await generate('src/shows.ts');

    expect(project.read('src/shows.test.ts')).toContain("title: 'The Tempest'");
  });

  it('is not needed by those tests, which pass with the server stopped', async () => {
    server.stop();

    const { stdout } = await runCommand(
      project.root,
      process.execPath,
      [project.path('node_modules/vitest/vitest.mjs'), 'run', '--reporter=json'],
      env(),
    );

    const results: { name: string; status: string }[] = JSON.parse(stdout).testResults;
    expect(results.filter(({ status }) => status !== 'passed').map(({ name }) => name)).toEqual([
      project.path(INTEGRATION),
    ]);
    expect(results.length).toBeGreaterThan(2);
    expect((await typeCheck(project)).stdout).toBe('');
  });

  it.runIf(wholeMatrix)('is no example while it fails', async () => {
    expect((await generate('src/box-office.ts')).error).toMatch(
      /No test of booking.integration.test.ts passed: .*ECONNREFUSED/,
    );
  });
});

describe.runIf(wholeMatrix)('a test that sends requests', () => {
  it('gives routes their requests, also behind middleware, and a handler the body of its Request', async () => {
    const project = await webProject(example('express-houses'), {
      files: {
        'src/bids.ts': `import { Router } from 'express';

export function bidsRouter(book: { place(house: string, bidder: string, euros: number): Promise<number> }): Router {
  const router = Router();
  router.use((req, res, next) => (req.method === 'PUT' ? res.sendStatus(405) : next()));
  router.post('/houses/:id/bids', async (req, res) => {
    res.status(201).json({ rank: await book.place(req.params.id, req.get('x-bidder') ?? 'nobody', req.body.euros) });
  });
  return router;
}

export async function quote(request: Request): Promise<Response> {
  const { euros } = (await request.json()) as { euros: number };
  return Response.json({ fee: euros / 100 });
}
`,
        'test/bids.e2e.test.ts': `import express from 'express';
import request from 'supertest';
import { expect, it } from 'vitest';
import { bidsRouter, quote } from '../src/bids';

it('takes a bid', async () => {
  const app = express().use(express.json(), bidsRouter({ place: async () => 17 }));
  await request(app).post('/houses/elm-9/bids').set('x-bidder', 'firm-42').send({ euros: 318000 }).expect(201);
  expect((await quote(new Request('http://localhost', { method: 'POST', body: '{"euros":276000}' }))).status).toBe(200);
});
`,
      },
    });

    const { text } = await generated(
      project,
      'src/bids.ts',
      '--from',
      'test/bids.e2e.test.ts',
      '--out',
      'src/bids.test.ts',
    );

    for (const real of [/elm-9/, /firm-42/, /318_?000/, /rank: 17/, /276_?000/]) expect(text).toMatch(real);
  });
});

describe('--from', () => {
  const FILES = {
    'src/fee.ts': 'export const fee = (cents: number): number => (cents > 1000 ? cents / 50 : 0);\n',
    'src/fee.test.ts':
      "import { expect, it } from 'vitest';\nimport { fee } from './fee';\n\nit('works', () => expect(fee(RATE)).toBe(87));\ndeclare const RATE: number;\n",
    'src/idle.test.ts': "import { expect, it } from 'vitest';\n\nit('idles', () => expect(1).toBe(1));\n",
  };

  it.each([
    [['src', '--from', 'src/fee.test.ts'], '--from takes one source file'],
    [['src/fee.ts', '--from', 'src/none.test.ts'], 'none.test.ts does not exist'],
    [['src/fee.ts', '--from', 'src'], 'is a folder'],
    [
      ['src/fee.ts', '--from', 'src/fee.test.ts', '--out', 'src/fee.test.ts'],
      'cannot go into the file that they are made from',
    ],
    [['src/fee.ts', '--from', 'src/idle.test.ts'], 'No passing test of idle.test.ts calls a function of fee.ts'],
  ])('refuses %j', async (args, message) => {
    expect(await uta(makeProject(FILES), 'generate', ...args)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  });

  it.runIf(everyFeature)('runs a test with the config of its own script, and writes beside it', async () => {
    const project = makeProject({
      ...FILES,
      'package.json': { type: 'module', scripts: { test: 'vitest', 'test:slow': 'vitest -c vitest.slow.config.ts' } },
      'vitest.config.ts': "export default { test: { exclude: ['src/fee.test.ts', 'node_modules'] } };\n",
      'vitest.slow.config.ts': "export default { define: { RATE: '4350' }, test: { include: ['src/fee.test.ts'] } };\n",
    });

    const { stdout, stderr } = await uta(project, 'generate', 'src/fee.ts', '--from', 'src/fee.test.ts');

    expect(stdout, stderr).toContain('fee.isolated.test.ts');
    expect(project.read('src/fee.isolated.test.ts')).toContain('fee(4350)');
    expect(project.read('src/fee.test.ts')).toBe(FILES['src/fee.test.ts']);
    expect((await plainVitest(project)).status).toBe(0);
  });
});
