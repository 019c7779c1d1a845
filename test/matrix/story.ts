import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { cli, runCommand } from '../support/commands';
import { checkout, type Files, type TempProject } from '../support/project';

export interface Story {
  /** Makes the project, with these files in the package under test. */
  make(files: Files): Promise<TempProject>;
  /** The package's folder in the project. */
  folder?: string;
  /** How imports of sources end. */
  ending: '' | '.js' | '.ts';
  /** The line that makes `it` known. */
  header: string;
  /** The folder of the programs `node` and `npm`, or whichever runs the test script. */
  bin?: () => string;
  packageManager?: string;
  /** Neither the module function nor the import of Node's beneath it can be replaced, as under Jest's ES modules. */
  frozen?: boolean;
}

function sources(ending: string): Files {
  const folder = path.join(checkout, 'test/fixtures/story/src');
  const read = (name: string) => fs.readFileSync(path.join(folder, name), 'utf8').replaceAll(".js';", `${ending}';`);
  return Object.fromEntries(fs.readdirSync(folder).map((name) => [`src/${name}`, read(name)]));
}

function handWrittenTest({ header, ending }: Story, from: string): string {
  return `import assert from 'node:assert';
${header}
import { dismiss, greet, PeopleController } from '${from}/people${ending}';
import { PersonService } from '${from}/person.service${ending}';

it('lists adults', async () => {
  const controller = new PeopleController(new PersonService());
  assert.ok(Array.isArray(await controller.adults(18)));
});

it('greets', async () => {
  assert.match(await greet(1), /^(Hi|Dear) /);
});

it('dismisses', () => {
  assert.ok(dismiss(1));
});
`;
}

/** What a user does in every set-up: generate, run, read the flow, and mock an instance, a static and a function. */
export function story(setup: Story) {
  let project: TempProject;
  let root: string;
  let handWritten: string;
  let requests = 0;
  const registry = http.createServer((_, response) => response.end(`{ "name": "Ada", "age": ${++requests} }`));

  const run = (command: string, ...args: string[]) =>
    runCommand(root, command, args, { PATH: [setup.bin?.(), process.env.PATH].filter(Boolean).join(path.delimiter) });
  const uta = (...args: string[]) => run('node', cli, ...args);
  const reachedOutside = () => requests > 0 || project.list().some((file) => file.endsWith('reached'));

  beforeAll(async () => {
    await once(registry.listen(0, '127.0.0.1'), 'listening');
    const url = `http://127.0.0.1:${(registry.address() as AddressInfo).port}`;
    project = await setup.make({
      ...sources(setup.ending),
      'src/registry.ts': `export const registryUrl = '${url}';\n`,
    });
    root = project.path(setup.folder ?? '.');
  });
  afterAll(() => void registry.close());

  it('generates tests', async () => {
    const { stdout, stderr, status } = await uta('generate', 'src/people.ts', '--json', '--seed', '1');

    expect(status, stdout + stderr).toBe(0);
    const generated = project.path(project.list().find((file) => /people\.(test|spec)\.ts$/.test(file))!);
    const text = fs.readFileSync(generated, 'utf8');
    for (const part of ['controller.adults(', 'Dear ', 'Hi ', 'id must be positive'])
      expect(text, stdout).toContain(part);
    expect(reachedOutside()).toBe(false);
    handWritten = generated.replace(/people(?=\.\w+\.ts$)/, 'manual');
  });

  it('shows the flow of a hand-written test, and what was blocked', async () => {
    const from = path.relative(path.dirname(handWritten), path.join(root, 'src')).replaceAll(path.sep, '/') || '.';
    fs.writeFileSync(handWritten, handWrittenTest(setup, from));

    const { stdout, stderr, status } = await uta('run', handWritten, '--flow', '--isolate');

    expect(stdout + stderr).toMatch(
      /PeopleController\.adults\(18\)[^]*PersonService\.getAllPeople\(\)[^]*child_process\.execFileSync/,
    );
    expect(stdout).toMatch(/greet\(1\)[^]*ExternalPersonService\.getPerson\(1\)[^]*http\.get/);
    expect(stdout).toMatch(/dismiss\(1\)[^]*record\(.dismissed 1.\)[^]*fs\.appendFileSync/);
    expect([status, reachedOutside()]).toEqual([1, false]);
  });

  it.runIf(setup.frozen)('says why the module function cannot be mocked', async () => {
    const { stdout } = await uta('run', handWritten, '--isolate', '-t', 'dismisses');

    expect(stdout).toContain('cannot be stubbed, because the exports of a native ES module are read-only');
    fs.writeFileSync(
      handWritten,
      fs.readFileSync(handWritten, 'utf8').replace("it('dismisses'", "it.skip('dismisses'"),
    );
  });

  it('mocks the calls', async () => {
    const { stdout, stderr, status } = await uta('fix', handWritten, '--apply', 'mock-it');

    expect(status, stdout + stderr + fs.readFileSync(handWritten, 'utf8')).toBe(0);
  });

  it("leaves tests that compile, and that the project's own test script runs and passes", async () => {
    const compiled = await run('node', 'node_modules/typescript/bin/tsc', '--noEmit');
    const { stdout, stderr, status } = await run(setup.packageManager ?? 'npm', 'test');

    expect(compiled.stdout).toBe('');
    expect(status, stdout + stderr).toBe(0);
    const passed = /(?:Tests:? +(?:1 skipped, )?|^ *)(\d+) pass(?:ed|ing)|^\S pass (\d+)/m.exec(stdout + stderr);
    expect(Number(passed?.[1] ?? passed?.[2])).toBeGreaterThan(6);
    expect(reachedOutside()).toBe(false);
  });
}
