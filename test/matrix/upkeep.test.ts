import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { AUTHOR } from '../daily/support';
import { cli, runCommand } from '../support/commands';
import { commit, initRepository } from '../support/git';
import { toolchain } from '../support/toolchains';
import { endingOf, headerOf, projectOf, SETUPS, everyFeature, wholeMatrix } from './setups';

const BEFORE = 'export const fee = (total: number): number => (total > 100 ? 0 : Math.min(total, 5));\n';

const AFTER = `export const charge = (total: number): number => (total > 100 ? 0 : Math.min(total, 7));
export const isEven = (n: number): boolean => n % 2 === 0;
`;

// test/daily has the same under Vitest.
const CHOSEN = SETUPS.filter(({ tier }) => wholeMatrix || tier === 'quick');

describe.runIf(everyFeature).each(CHOSEN)('$name', (setup) => {
  it('follows a rename, accepts a result, covers new code, and finds the boundary that no test pins', async () => {
    const test = `import assert from 'node:assert';
${headerOf(setup, 'it')}
import { fee } from '../src/fee${endingOf(setup)}';

it('is free for large orders', () => {
  assert.strictEqual(fee(500), 0);
});

it('is charged for small ones', () => {
  assert.strictEqual(fee(10), 5);
});
`;
    const project = initRepository(await projectOf(setup, { 'src/fee.ts': BEFORE, 'test/fee.spec.ts': test }));
    commit(project, AUTHOR);
    project.write({ 'src/fee.ts': AFTER });
    const env = {
      PATH: `${(await toolchain(setup.toolchain)).folder}/node_modules/.bin${path.delimiter}${process.env.PATH}`,
    };
    const uta = async (...args: string[]) =>
      JSON.parse((await runCommand(project.root, 'node', [cli, ...args, '--json'], env)).stdout);

    expect(await uta('update', '--accept')).toMatchObject({
      changes: [{ was: '5', now: '7', status: 'accepted' }],
      failures: [],
    });
    expect(project.read('test/fee.spec.ts')).toMatch(/charge\(10\), 7\)[^]*isEven\(/);
    expect((await uta('check', 'src/fee.ts', '--no-suggest')).gaps).toContainEqual(
      expect.objectContaining({ kind: 'mutant', line: 1, message: expect.stringContaining('`>` becomes `>=`') }),
    );
  });
});
