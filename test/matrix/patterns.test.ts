import fs from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { runCommand, utaJson } from '../support/commands';
import { checkout, type Files, type TempProject } from '../support/project';
import { endingOf, headerOf, projectOf, SETUPS, wholeMatrix, type Setup } from './setups';

/** One of each way to mock and to assert. */
const CHOSEN = /^(Jest 30, (@swc\/jest|ts-jest, ESM)|Mocha 12, (tsx, Chai|ts-node, node:assert)|node:test, tsx)$/;

const contract = (setup: Setup) => `import assert from 'node:assert';
${headerOf(setup, 'it')}
import type { Queue } from './queue${endingOf(setup)}';

/** @uta.contract Queue */
export function queueContract(create: () => Queue<number>): void {
  it('is first in, first out', () => {
    const queue = create();
    queue.put(1);
    queue.put(2);
    assert.deepStrictEqual([queue.take(), queue.take()], [1, 2]);
  });
}
`;

function fixtureFiles(setup: Setup, fixture: string, names: string[]): Files {
  const read = (name: string) => fs.readFileSync(path.join(checkout, 'test/fixtures', fixture, name), 'utf8');
  return Object.fromEntries(
    names.map((name) => [name, read(name).replace(/(?<=from '\.\/\w+)(?=')/g, endingOf(setup))]),
  );
}

const titlesOf = ({ tests }) => tests.map(({ titles }) => titles.join(' > '));
const messagesOf = ({ findings }, file: string) =>
  findings.filter((finding) => finding.file.endsWith(file)).map(({ message }) => message);

describe.runIf(wholeMatrix).each(SETUPS.filter(({ name }) => CHOSEN.test(name)))('$name', (setup) => {
  let project: TempProject;

  beforeAll(async () => {
    const shop = ['payments', 'queue', 'queues', 'receipts', 'shop', 'stock'].map((name) => `src/${name}.ts`);
    project = await projectOf(setup, {
      ...fixtureFiles(setup, 'patterns', ['src/sound.ts', 'src/broken.ts', 'uta.config.json']),
      ...fixtureFiles(setup, 'use-cases', [...shop, 'docs/ordering.md']),
      'src/queue.contract.ts': contract(setup),
    });
  });

  it('tests a folder: its patterns, its reusable contracts, and what breaks them', async () => {
    const { json } = await utaJson(project, 'generate', 'src', '--seed', '1', '--jobs', '1');

    expect(json.files.flatMap(({ dropped, notes }) => (dropped > 0 ? [notes] : []))).toEqual([]);
    expect(titlesOf(json)).toEqual(
      expect.arrayContaining([
        'chunk > documented examples > chunk([], 0) throws',
        'Emitter > on and off > calls a listener on emit, but not after off',
        'Point > toJSON and fromJSON > gives back an equal instance',
        'Point > order by compareTo > orders three values consistently',
        'Account > contract > deposit ensures this.balance === $old(this.balance) + amount',
        'Cursor > as an iterator > keeps throwing at its end, with one item',
        'FairQueue keeps the contract of Queue > is first in, first out',
      ]),
    );
    expect(messagesOf(json, 'sound.ts')).toEqual([]);
    expect(messagesOf(json, 'broken.ts').length).toBeGreaterThan(35);
    expect(messagesOf(json, 'queues.ts')).toContainEqual(expect.stringContaining('UnfairQueue fails'));
  }, 400_000);

  it('tests the paths of a diagram, and names those that the code does not follow', async () => {
    const { json } = await utaJson(project, 'generate', 'docs/ordering.md');

    expect(titlesOf(json)).toHaveLength(4);
    expect(
      messagesOf(json, 'ordering.md').map((message) => /Paying first|A wrong reply|matches no/.exec(message)?.[0]),
    ).toEqual(['Paying first', 'A wrong reply', 'matches no', 'matches no']);
  });

  it("leaves tests that compile and pass under the project's own script", async () => {
    const compiled = await runCommand(project.root, 'node', ['node_modules/typescript/bin/tsc', '--noEmit']);
    const { status, stdout, stderr } = await runCommand(project.root, 'npm', ['test']);

    expect(compiled.stdout).toBe('');
    expect(status, stdout + stderr).toBe(0);
    expect(project.list().filter((file) => file.endsWith('.log'))).toEqual([]);
  });
});
