import { beforeAll, describe, expect, it } from 'vitest';
import { makeProject } from '../support/project';
import { expectToPassAndCompile, generated } from './support';

describe('a service with destructured dependencies, handlers and plain failures', () => {
  const project = makeProject({
    'src/dates.ts': 'export const isLater = (one: Date, other: Date): boolean => one.getTime() - other.getTime() > 0;',
    'src/marina.ts': `import { isLater } from './dates';
      export interface Mooring { boat: string; holder: string; harbour: string; lapses: number; signedOn: Date }
      export interface Moorings { find(boat: string): Promise<Mooring | undefined>; remove(boat: string): Promise<void> }
      export interface Post { send(body: string): void }
      export interface Radio { on(event: string, handler: (boat: string) => Promise<void>): void }
      export class RefusalError extends Error {}
      const NEW_TERMS = new Date(2025, 2, 1);
      export class Marina {
        private readonly moorings: Moorings;
        private readonly post: Post;
        private readonly radio: Radio;
        constructor({ moorings }: { moorings: Moorings }, { post, radio }: { post: Post; radio: Radio }) {
          this.moorings = moorings; this.post = post; this.radio = radio;
        }
        listen(): void {
          this.radio.on('left', async (boat) => { if (boat !== 'pilot') await this.moorings.remove(boat); });
          this.radio.on('arrived', async (boat) => { if (boat !== 'pilot') this.post.send(boat); });
        }
        async remind(boat: string): Promise<{ ok: boolean; reason?: string }> {
          const mooring = await this.moorings.find(boat);
          if (!mooring) return { ok: false, reason: 'No such mooring' };
          if (mooring.lapses < Date.now()) return { ok: false, reason: 'The mooring has lapsed' };
          this.post.send(JSON.stringify({ to: mooring.holder, about: mooring.boat, from: mooring.harbour, sort: 'reminder' }));
          return { ok: true };
        }
        async terms(boat: string): Promise<string | RefusalError> {
          const mooring = await this.moorings.find(boat);
          if (!mooring) return new RefusalError('unknown boat');
          return isLater(mooring.signedOn, NEW_TERMS) ? 'new' : 'old';
        }
      }`,
  });
  let result: Awaited<ReturnType<typeof generated>>;
  beforeAll(async () => {
    result = await generated(project, 'src/marina.ts');
  });

  it('reaches every branch with the real helper, in tests that pass and compile', async () => {
    expect(result.unreached).toEqual([]);
    expect(result.text).not.toContain('isLater');
    await expectToPassAndCompile(project);
  });

  it('makes the subject once, and looks a handler up in one place', () => {
    expect(result.text.match(/new Marina\(/g)).toHaveLength(1);
    expect(result.text.match(/mock\.calls\.find/g)).toHaveLength(1);
  });

  it('names a failure by its reason or its class', () => {
    expect(result.text).toMatch(/fails with "No such mooring".* when the mooring is not found/);
    expect(result.text).toMatch(/returns a RefusalError when the mooring is not found/);
  });

  it('asserts a long JSON text as its data', () => {
    expect(result.text).toMatch(/JSON\.stringify\(\{\s+to: /);
  });

  it('gives a time to a number that is compared with the clock', () => {
    expect(result.text).not.toMatch(/lapses: \d{1,4}\b/);
  });

  it('leaves the members that a method does not read as the shared example has them', () => {
    expect(result.text.split("describe('terms'")[1]).not.toContain('lapses');
  });
});
