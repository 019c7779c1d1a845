import { expect, it } from 'vitest';
import { runCommand, uta } from '../support/commands';
import { projectOf, SETUPS } from './setups';

const sources = (ending: string) => ({
  'src/db.ts': `import { existsSync } from 'node:fs';
    if (!existsSync('database')) throw new Error('There is no database.');
    export const db = { count: (): number => -1 };`,
  'src/stock.ts': `import { db } from './db${ending}';
    const isMetric = process.env.UNITS === 'metric';
    export const stock = (): string => (db.count() > 0 ? 'some ' : 'no ') + (isMetric ? 'kg' : 'lb');`,
});

/** Mocha loads and runs one of these before the generated file, and one after it. */
const neighbour = (ending: string) => `import assert from 'node:assert';
import { db } from '../src/db${ending}';
import { stock } from '../src/stock${ending}';
it('has the real ones', () => assert.deepEqual([db.count(), stock(), process.env.UNITS], [-1, 'no kg', 'metric']));`;

for (const setup of SETUPS.filter(({ packages }) => packages.includes('mocha'))) {
  const ending = setup.esm ? '.js' : '';

  it(`${setup.name}: isolates the source for one test file alone`, async () => {
    // An ES module cannot be replaced, so it must be able to load.
    const project = await projectOf(setup, { ...sources(ending), ...(setup.esm && { database: '' }) });

    const generation = await uta(project, 'generate', 'src/stock.ts', '--out', 'test/stock.spec.ts');
    project.write({ database: '', 'test/a.spec.ts': neighbour(ending), 'test/z.spec.ts': neighbour(ending) });
    const run = await runCommand(project.root, 'npm', ['test'], { UNITS: 'metric' });

    expect(generation.stdout, generation.stderr).toContain('branches 100%');
    expect(project.read('test/stock.spec.ts').includes("require.resolve('../src/db')")).toBe(!setup.esm);
    expect(run.status, run.stdout + run.stderr).toBe(0);
    expect(run.stdout.match(/has the real ones/g)).toHaveLength(2);
    expect(run.stdout).toMatch(/some (kg|lb)/);
  });

  it.runIf(setup.esm)(`${setup.name}: says that it cannot replace a module`, async () => {
    const { status, stderr } = await uta(await projectOf(setup, sources(ending)), 'generate', 'src/stock.ts');

    expect([status, stderr]).toEqual([2, expect.stringContaining('Mocha cannot replace a native ES module')]);
  });
}
