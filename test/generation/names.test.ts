import { expect, it } from 'vitest';
import { makeProject } from '../support/project';
import { expectSnapshot } from '../support/snapshots';
import { expectToPassAndCompile, generated } from './support';

it('copes with names and keys that no variable may have, and with a generator that fails', async () => {
  const project = makeProject({
    'src/odd.ts': `function remove(id: number): number { return -id; }
      export { remove as delete };
      export function describe(): Record<string, number | boolean> { return { 1: 1, true: true }; }
      export async function* pages(last: number): AsyncGenerator<number> {
        if (last < 0) throw new RangeError('negative');
        yield last;
      }
      export abstract class Job {
        protected constructor(private readonly _default: number) {}
        abstract onDone: (() => void) | null;
        run(): number { this.onDone?.(); return this._default; }
      }`,
  });

  const { text, dropped, unreached } = await generated(project, 'src/odd.ts');

  await expectSnapshot(text, 'generation/odd.test.ts');
  expect([dropped, unreached]).toEqual([0, []]);
  for (const code of ['delete as deleteValue', 'describe as describeValue', 'true: true', 'RangeError', '.run()'])
    expect(text).toContain(code);
  await expectToPassAndCompile(project);
});
