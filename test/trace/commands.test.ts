import { describe, expect, it } from 'vitest';
import { cli, runCommand, uta, utaJson } from '../support/commands';
import { checkout, copyFixture } from '../support/project';

const TEST = `\uFEFFimport { expect, it } from 'vitest';
import { greet, heading } from './handlers';

it('greets (by name)', async () => {
  expect(await greet(1)).toBe('Hi, Ada');
  expect(await heading()).toBe('# Welcome');
});
`;
const project = copyFixture('fixable', { 'src/my [1].test.ts': TEST }, { folder: 'a projéct' });

describe('uta run', () => {
  it('prints the flow, what was blocked and what to do about it', async () => {
    const { stdout, status } = await uta(project, 'run', 'src', '-t', '(by name)', '--flow', '--isolate');

    expect(stdout).toMatch(
      /└─ greet\(1\) rejected .*\n +└─ Directory\.getPerson\(1\) .*\n[^]*\[outside: network, blocked\]/,
    );
    expect(stdout).toMatch(/uta fix (['"])src\/my \[1\]\.test\.ts\1 --apply mock-it/);
    expect(status).toBe(1);
  });

  it('takes it for an error that no test ran', async () => {
    const { json, status } = await utaJson(project, 'run', 'src/sound.test.ts', '-t', 'no such test');

    expect([status, json.error]).toEqual([2, expect.stringContaining('No test ran')]);
  });
});

describe("this project's own unit tests", () => {
  it('pass under the tracer', async () => {
    const files = ['test/trace/snapshot.test.ts', 'test/trace/settings-rules.test.ts', 'test/project/settings.test.ts'];

    const { stdout, status } = await runCommand(checkout, process.execPath, [cli, 'run', ...files, '--coverage']);

    expect(stdout).toMatch(/^\d\d+ passed$/m);
    expect(status).toBe(0);
  });
});

describe('uta fix', () => {
  it('goes on until nothing is left to mock, and writes only without --dry-run', async () => {
    const dry = await utaJson(project, 'fix', 'src/my [1].test.ts', '--apply', 'mock-it', '--dry-run');
    expect(dry.json.applied).toEqual(['Mocked Directory.getPerson.', 'Mocked loadTitle.']);
    expect(project.read('src/my [1].test.ts')).toBe(TEST);

    const { json, status } = await utaJson(project, 'fix', 'src/my [1].test.ts', '--apply', 'mock-it');

    expect([status, json.recommendations]).toEqual([0, []]);
    expect(project.read('src/my [1].test.ts')).toBe(`\uFEFF${dry.json.files[0].text}`);
  });
});

describe('uta tested-set', () => {
  it('adds and removes entries', async () => {
    const { stdout } = await uta(project, 'tested-set', '--add', '$FOLDER', 'Money', '--remove', '$PACKAGE');

    expect(stdout).toBe('$FOLDER\nMoney\n');
    expect(JSON.parse(project.read('uta.config.json'))).toEqual({ testedSet: ['$FOLDER', 'Money'] });
  });
});
