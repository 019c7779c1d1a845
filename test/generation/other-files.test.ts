import { beforeAll, describe, expect, it } from 'vitest';
import { makeProject } from '../support/project';
import { expectToPassAndCompile, generated } from './support';

describe('a source whose decisions lie in other files', () => {
  const project = makeProject({
    'src/rules.ts': `const BERTHS = { bow: 'BOW_CABIN', stern: 'STERN_CABIN' };
      export function parseBerth(text: string): string | undefined {
        return Object.values(BERTHS).includes(text) ? text.toLowerCase() : undefined;
      }
      export function needsEscort(guest: { age: number }): boolean { return guest.age > 117; }
      export function isBroken(text: string): boolean { return text.length < 0; }`,
    'src/generated.d.ts': `export enum Tide { Ebb = 'EBB', Flood = 'FLOOD' }`,
    'src/decks.ts': `export declare enum Deck { Upper = 'UPPER', Lower = 'LOWER' }`,
    'src/ferry.ts': `import type { Tide } from './generated'; import type { Deck } from './decks'; import { isBroken, needsEscort, parseBerth } from './rules';
      export interface Log { note(...parts: unknown[]): void; flush(): void }
      export interface Timetable { departures(): string[]; reload(): void }
      export interface Pier { open(): void; close(): void }
      export function board(log: Log, guest: { name: string; age: number; berth: string }): string {
        log.note('boarding');
        const berth = parseBerth(guest.berth);
        if (!berth) throw new Error('no such berth');
        if (isBroken(berth)) throw new Error('never');
        return needsEscort(guest) ? \`\${guest.name} with an escort\` : \`\${guest.name} to \${berth}\`;
      }
      const CARRIERS = ['x-ferry-line', 'x-carrier'];
      export function carrierOf(headers: Headers): string {
        const name = CARRIERS.find((each) => headers.has(each));
        return name ? \`line \${headers.get(name)}\` : 'unknown';
      }
      export class Crossings {
        private readonly times: string[];
        constructor(timetable: Timetable, private readonly departurePier: Pier) { this.times = timetable.departures(); }
        first(): string { return this.times[0] ?? 'none today'; }
        status(): string { return this.times.length > 3 ? 'busy' : this.times.length > 1 ? 'open' : 'quiet'; }
        begin(): void { if (this.times.length > 0) this.departurePier.open(); }
      }
      export function cancel(isSailing: boolean, reason?: Error): string {
        if (isSailing) throw reason;
        return 'cancelled';
      }
      export function noticeOf(tide: Tide, deck: Deck): string { return [tide, deck].join().toLowerCase(); }`,
  });
  let result: Awaited<ReturnType<typeof generated>>;
  beforeAll(async () => {
    result = await generated(project, 'src/ferry.ts', '--timings');
  });

  it('gets the words and limits that those files compare with', async () => {
    expect(result.text).toContain("berth: 'BOW_CABIN'");
    expect(result.text).toContain('age: 118');
    await expectToPassAndCompile(project);
  });

  it('leaves a guard unreached that only a lying stub would reach', () => {
    expect(result.text).not.toContain('isBroken');
    expect(result.unreached.map(({ line }: { line: number }) => line)).toEqual([9]);
  });

  it('gives headers the keys of a list that the code goes through', () => {
    expect(result.text).toContain("'x-ferry-line'");
  });

  it('casts a double once, and makes the subject in one place', () => {
    expect(result.text).not.toContain('log as unknown');
    expect(result.text.match(/new Crossings\(/g)!.length).toBeLessThanOrEqual(2);
  });

  it('goes on when the code throws undefined', () => {
    expect(result.text).toContain("toBe('cancelled')");
  });

  it('gives the value of an enum that is only declared', () => {
    expect(result.text).toMatch(/noticeOf\('EBB' as [^,]+, 'UPPER' as /);
  });

  it('says on request what each phase cost', () => {
    const phases = result.timings.map(({ phase }: { phase: string }) => phase);
    const [search] = result.timings.filter(({ parts }: { parts?: unknown }) => parts);

    expect(phases).toEqual(expect.arrayContaining(['Reading types', 'Exploring', 'Running the tests']));
    expect(search.parts).toContainEqual(expect.objectContaining({ phase: 'Trying changes', work: expect.any(Number) }));
  });
});
