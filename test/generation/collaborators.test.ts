import { expect, it } from 'vitest';
import { everyFeature, wholeMatrix } from '../matrix/setups';
import { utaJson } from '../support/commands';
import { makeProject } from '../support/project';
import { expectSnapshot } from '../support/snapshots';
import { expectToPassAndCompile, generated } from './support';

it('injects by setter, accessor and property, but leaves alone what the class makes itself', async () => {
  const project = makeProject({
    'src/alerts.ts': `export interface Mailer { send(to: string): boolean }
      export interface Roster { onDuty(): string }
      export interface AuditLog { note(text: string): void }
      export class Alerts {
        private mailer!: Mailer;
        #roster!: Roster;
        audit!: AuditLog;
        private spare!: Mailer;
        constructor() { this.spare = { send: () => true }; }
        setMailer(mailer: Mailer): void { this.mailer = mailer; }
        set roster(roster: Roster) { this.#roster = roster; }
        raise(): string {
          const person = this.#roster.onDuty();
          this.audit.note(person);
          return this.mailer.send(person) || !this.spare.send(person) ? 'sent' : 'resent';
        }
      }`,
  });

  const { text, findings, unreached } = await generated(project, 'src/alerts.ts');

  await expectSnapshot(text, 'generation/alerts.test.ts');
  expect(text).toMatch(
    /beforeEach\([^]*alerts\.setMailer\(mailer\);\s+alerts\.roster = roster;\s+alerts\.audit = audit;/,
  );
  expect(text).not.toContain('spare');
  expect([...findings, ...unreached]).toEqual([]);
  await expectToPassAndCompile(project);
});

it.runIf(wholeMatrix)('stubs a function that is only declared, in generated and in hand-written tests', async () => {
  const project = makeProject({
    'src/rates.ts': `export declare function rateOf(currency: string): number;
      export declare function feeOf(amount: number): number;`,
    'src/rates.stub.ts': `/** @uta.stub src/rates#rateOf */
      export function stubRateOf(): (currency: string) => number { return () => 2; }`,
    'src/convert.ts': `import { feeOf, rateOf } from './rates';
      export function convert(amount: number, currency: string): number { return amount * rateOf(currency); }
      export function charge(amount: number): number { return amount + feeOf(amount); }`,
  });

  const { text } = await generated(project, 'src/convert.ts');
  project.write({
    'src/by-hand.test.ts': `import { expect, it } from 'vitest';
import { convert } from './convert';

it('converts', () => {
  expect(convert(3, 'EUR')).toBe(6);
});
`,
  });
  const fixed = await utaJson(project, 'fix', 'src/by-hand.test.ts', '--apply', 'mock-it');

  await expectSnapshot(text, 'generation/convert.test.ts');
  expect(text).toContain('.rateOf.mockImplementation(stubRateOf())');
  expect(text).toContain('.feeOf.mockReturnValue(');
  expect(fixed.status).toBe(0);
  expect(project.read('src/by-hand.test.ts')).toContain('.rateOf.mockImplementation(stubRateOf())');
  await expectToPassAndCompile(project);
});

it.runIf(everyFeature)('stubs a generated RPC client by its declared type, through its callback', async () => {
  const project = makeProject({
    'src/generated/stock_grpc_pb.ts': `// @generated
      export interface StockReply { count: number }
      export class StockClient {
        constructor(private readonly address: string) {}
        getStock(request: { sku: string }, callback: (error: Error | null, reply?: StockReply) => void): void {
          fetch(this.address + request.sku).then(() => callback(null, { count: 1 }), callback);
        }
      }`,
    'src/stock.ts': `import type { StockClient } from './generated/stock_grpc_pb';
      export class Stock {
        constructor(private readonly client: StockClient) {}
        has(sku: string): Promise<boolean> {
          return new Promise((resolve, reject) =>
            this.client.getStock({ sku }, (error, reply) => (error ? reject(error) : resolve((reply?.count ?? 0) > 0))),
          );
        }
      }`,
  });

  const { json } = await utaJson(project, 'generate', 'src');

  await expectSnapshot(project.read('src/stock.test.ts'), 'generation/stock.test.ts');
  expect(project.list().filter((file) => file.includes('.test.'))).toEqual(['src/stock.test.ts']);
  expect(json.findings).toEqual([]);
  expect(project.read('src/stock.test.ts')).toMatch(/client\.getStock\.mockImplementation\([^]*count: /);
  await expectToPassAndCompile(project);
});

it.runIf(everyFeature)(
  'stubs password hashing and token checks, and writes an entity without the methods of its ORM',
  async () => {
    const library = (name: string, types: string, code: string) => ({
      [`node_modules/${name}/package.json`]: { name, type: 'module', main: 'index.js' },
      [`node_modules/${name}/index.d.ts`]: types,
      [`node_modules/${name}/index.js`]: code,
    });
    const project = makeProject({
      ...library(
        'bcrypt',
        'export function compare(text: string, hash: string): Promise<boolean>;',
        'export const compare = async () => false;',
      ),
      ...library(
        'tokens',
        'export function verify(token: string): { role: string };',
        "export function verify() { throw new Error('bad signature'); }",
      ),
      ...library(
        'orm',
        'export class Entity { save(): Promise<void>; reload(): Promise<void> }',
        'export class Entity { async save() {} async reload() {} }',
      ),
      'src/login.ts': `import { compare } from 'bcrypt';
      import { Entity } from 'orm';
      import { verify } from 'tokens';
      export class User extends Entity {
        constructor(public name: string, public hash: string, public visits: number) { super(); }
      }
      export interface UserRepository { find(name: string): Promise<User | null> }
      export class Login {
        constructor(public users: UserRepository) {}
        async admits(name: string, password: string): Promise<boolean> {
          const user = await this.users.find(name);
          if (user && (await compare(password, user.hash))) return true;
          return false;
        }
        isAdmin(token: string): boolean {
          if (verify(token).role === 'admin') return true;
          return false;
        }
      }`,
    });

    const { text, unreached } = await generated(project, 'src/login.ts#Login');

    await expectSnapshot(text, 'generation/login.test.ts');
    expect(unreached).toEqual([]);
    expect(text).toContain('vi.mocked(compare).mockResolvedValue(true)');
    expect(text).toContain("vi.mocked(verify).mockReturnValue({ role: 'admin' })");
    expect(text).not.toMatch(/reload|login\.users =/);
    await expectToPassAndCompile(project);
  },
);

it.runIf(wholeMatrix)('shares the doubles inside a collaborator, and shapes an untyped result by its use', async () => {
  const project = makeProject({
    'src/accounts.ts': `interface Table { find(id: number): any; count(): Promise<number> }
      export interface DbClient { user: Table; post: Table; connect(): Promise<void> }
      export class Accounts {
        constructor(private readonly db: DbClient) {}
        async isAdmin(id: number): Promise<boolean> {
          const user = await this.db.user.find(id);
          if (!user) return false;
          return user.role === 'admin';
        }
        async hasPosts(): Promise<boolean> {
          return (await this.db.post.count()) > 0;
        }
      }`,
  });

  const { text } = await generated(project, 'src/accounts.ts');

  await expectSnapshot(text, 'generation/accounts.test.ts');
  expect(text).toContain('= { post: { count: vi.fn() }, user: { find: vi.fn() } };');
  expect(text).toContain(".user.find.mockResolvedValue({ role: 'admin' })");
  expect(text.match(/new Accounts\(/g)).toHaveLength(1);
  await expectToPassAndCompile(project);
});
