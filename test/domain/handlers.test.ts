import { describe, expect, it } from 'vitest';
import { everyFeature, wholeMatrix } from '../matrix/setups';
import { generatedFor } from './projects';

describe('wrapped handlers', () => {
  it.runIf(everyFeature)('keeps the wrapper real, and gives it a real request or form', async () => {
    const { code, branchShare } = await generatedFor('holds');

    expect(branchShare).toBe(1);
    expect(code).not.toContain("mock('./wrappers'");
    expect(code).toMatch(/newRequest\('https:\/\/example\.com\/\?branch=[^']+',\{method:'POST',headers:\{'x-token'/);
    expect(code).toContain("email:'ada@example.com'");
    expect(code).toContain('holdByMail(formData');
    expect(code).toContain('expect(response.status).toBe(401)');
    expect(code).toContain("toEqual({error:'Checktheemail'})");
    expect(code).toContain("rejects.toThrow(newError('turnAway429'))");
    expect(code).toContain('countHolds.mockResolvedValue(4)');
    expect(code).toContain('countHolds.mockResolvedValue(5)');
  });

  it.runIf(wholeMatrix)('says so when a wrapper lets nothing through, as a number that no form can hold', async () => {
    const source = `import { z } from 'zod';
      import { validated } from './wrappers';
      export const double = (copies: number) => copies * 2;
      export const order = validated(z.object({ copies: z.number() }), async ({ copies }) => ({ copies }));`;
    const { code, notes } = await generatedFor('orders', { 'src/orders.ts': source });

    expect(notes).toContain('its wrapper turns away every input that was tried (Check the copies)');
    expect(code).not.toContain("describe('order'");
  });

  it.runIf(everyFeature)("calls a tRPC router's procedures behind their middleware", async () => {
    const { code, branchShare, findings } = await generatedFor('holds-router');

    expect(branchShare).toBe(1);
    expect(findings).toEqual([]);
    expect(code).toContain('holdsRouter.createCaller({token:');
    expect(code).toContain("code:'FORBIDDEN'");
    expect(code).toContain("code:'UNAUTHORIZED'");
    expect(code).not.toContain("mock('./trpc'");
  });

  it.runIf(wholeMatrix)('calls the procedures of nested routers through the outer one', async () => {
    const { code, branchShare } = await generatedFor('desk-router');

    expect(branchShare).toBe(1);
    expect(code).toMatch(/deskRouter\.createCaller\(\{token:'[^']+'\}\)\.staff\.mail;/);
    expect(code).toContain('caller.count()');
    expect(code).toContain('caller.count({readerId:');
  });

  it.runIf(wholeMatrix)("takes the handlers that a file gives to a package's worker", async () => {
    const { code, branchShare } = await generatedFor('hold-worker');

    expect(branchShare).toBe(1);
    expect(code).toContain('=Worker.mock.calls[0][1]');
    expect(code).toContain('=worker.on.mock.calls[0][1]');
    expect(code).toContain("toThrow(newError('Toomanyholds'))");
  });

  it.runIf(everyFeature)('takes the handlers that a file gives to a queue while it loads', async () => {
    const { code, branchShare } = await generatedFor('hold-jobs');

    expect(branchShare).toBe(1);
    expect(code).toContain('consthandleCountHolds=queue.process.mock.calls[1][1]');
    expect(code).toContain('awaithandlePlaceHold({data:');
  });

  it.runIf(wholeMatrix)('calls the resolvers of a map whose type hides them', async () => {
    const { code, branchShare } = await generatedFor('resolvers');

    expect(branchShare).toBe(1);
    expect(code).toContain("toThrow(newError('Theseholdsarenotyours'))");
    expect(code).toContain("toBe('Staff')");
  });
});

describe('what surrounds a handler', () => {
  it.runIf(everyFeature)(
    "supplies a private store to an error's constructor, and sends a socket's events",
    async () => {
      const { code, branchShare } = await generatedFor('desk');

      expect(branchShare).toBe(1);
      expect(code).toContain("spyOn(AsyncLocalStorage.prototype,'getStore').mockReturnValue({branchId:");
      expect(code).toContain("toThrow(newBranchError('Cannotwithdrawbook-1'))");
      expect(code).toContain("{name:'TimeoutError'}");
      expect(code).toContain("{code:'ENOENT'}");
      expect(code).toMatch(/onEnd\(\);.*awaitpromise/);
      expect(code).toContain("expect(promise).rejects.toThrow(newError('Thescannerfailed");
    },
  );

  it.runIf(wholeMatrix)('fails an observable, and asserts what the code adds to the error', async () => {
    const { code, branchShare } = await generatedFor('stamp-errors');

    expect(branchShare).toBe(1);
    expect(code).toContain("expect({...error}).toEqual({status:400,isClientError:true,branchId:'main'})");
    expect(code).toContain("expect({...error}).toEqual({status:399,branchId:'main'})");
  });

  it.runIf(wholeMatrix)("tests no part of a query and no library's function, and gives seconds as a date", async () => {
    const source = `import { initTRPC } from '@trpc/server';
      type Filter = (row: { id: string }, operators: { eq(one: string, other: string): boolean }) => boolean;
      interface Db { loans: { findFirst<Query extends { where: Filter }>(query: Query): Promise<{ id: string; due: number } | undefined> } }
      const t = initTRPC.create();
      export const router = t.router;
      export async function dueOf(db: Db, loanId: string) {
        const loan = await db.loans.findFirst({ where: (row, { eq }) => eq(row.id, loanId) });
        return loan ? { id: loan.id, dueAt: new Date(loan.due * 1000) } : null;
      }`;
    const { code, branchShare, findings } = await generatedFor('due', { 'src/due.ts': source });

    expect(branchShare).toBe(1);
    expect(findings).toEqual([]);
    expect(code).toContain("dueAt:newDate('2024-02-14");
    expect(code).toContain("id:'loan-1'");
    expect(code).not.toMatch(/where|router/);
  });

  it.runIf(wholeMatrix)(
    'keeps the tests of a member when one of its mutants sends a package into an endless loop',
    async () => {
      const { code, notes } = await generatedFor('racks', {
        'node_modules/stepper/package.json': { name: 'stepper', type: 'module', main: 'index.js' },
        'node_modules/stepper/index.d.ts': 'export function stepsTo(end: number, stride: number): number;',
        'node_modules/stepper/index.js': `export function stepsTo(end, stride) {
          let count = 0;
          for (let at = 0; at < end; at += stride) count++;
          return count;
        }`,
        'src/racks.ts': `import { stepsTo } from 'stepper';
          export const racksFor = (isWide: boolean) => stepsTo(60, (isWide ? 5 : 2) + 10);`,
      });

      expect(notes).not.toContain('did not end');
      expect(code).toContain('toBe(4)');
    },
  );

  it.runIf(wholeMatrix)('runs the work of a transaction that is followed by its options', async () => {
    const source = `interface Db { transaction<T>(work: () => Promise<T>, options: { retries: number }): Promise<T> }
      export const total = (db: Db, copies: number) => db.transaction(async () => copies * 3, { retries: 2 });`;
    const { code } = await generatedFor('total', { 'src/total.ts': source });

    expect(code).toContain("typeofargument==='function'");
    expect(code).not.toContain('mock.calls[0][0]');
  });

  it.runIf(wholeMatrix)('keeps the members of a large union that the source names', async () => {
    const events = Array.from({ length: 80 }, (_, index) => `{ type: 'event.${index}'; data: { n${index}: number } }`);
    const source = `type Event = ${events.join(' | ')};
      export function amountOf(event: Event): number {
        if (event.type === 'event.71') return event.data.n71;
        return event.type === 'event.79' ? -event.data.n79 : 0;
      }`;
    const { code, branchShare } = await generatedFor('events', { 'src/events.ts': source });

    expect(branchShare).toBe(1);
    expect(code).toContain("type:'event.79',data:{n79:");
  });
});
