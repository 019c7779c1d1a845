import { once } from 'node:events';
import fs from 'node:fs';
import { promisify } from 'node:util';
import v8 from 'node:v8';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import type { OutsideAccess } from '../../src/model/boundary/outside';
import { installGuard, isBlockedError, type Guard } from '../../src/runtime/guard/guard';
import { builtinModule } from '../../src/runtime/guard/host';
import { emptyProject, type TempProject } from '../support/project';

let folder: TempProject;
let guard: Guard;
let seen: OutsideAccess[];

function install(block: boolean, allow?: string[]) {
  guard = installGuard({ block, allow, onAccess: (access) => access.kind !== 'file-read' && seen.push(access) });
}

const kept = () => folder.path('kept');
const made = () => folder.path('made');

function state() {
  const { mode, mtimeMs } = fs.statSync(kept());
  return [folder.list(), folder.read('kept'), mode, mtimeMs];
}

async function expectBlocked(api: string, attempt: () => unknown) {
  const before = state();

  await expect((async () => attempt())()).rejects.toSatisfy((error) => isBlockedError(error));

  expect(seen).toMatchObject([{ api, blocked: true }]);
  expect(state()).toEqual(before);
}

beforeEach(() => {
  folder = emptyProject();
  folder.write({ kept: 'text' });
  seen = [];
});
afterEach(() => guard.uninstall());

describe('a file that was open before the guard stood', () => {
  it.each<[string, (handle: fs.promises.FileHandle) => unknown]>([
    ['fs.writeSync', ({ fd }) => fs.writeSync(fd, '!')],
    ['fs.writev', ({ fd }) => promisify(fs.writev)(fd, [Buffer.from('!')])],
    ['fs.writeFileSync', ({ fd }) => fs.writeFileSync(fd, '!')],
    ['fs.ftruncateSync', ({ fd }) => fs.ftruncateSync(fd)],
    ['fs.createWriteStream', ({ fd }) => once(fs.createWriteStream('', { fd }).end('!'), 'finish')],
    ['fs.promises.appendFile', (handle) => fs.promises.appendFile(handle, '!')],
    ['FileHandle.write', (handle) => handle.write('!')],
    ['FileHandle.write', (handle) => once(handle.createWriteStream().end('!'), 'finish')],
    ['FileHandle.truncate', (handle) => handle.truncate()],
  ])('is not changed by %s', async (api, attempt) => {
    const handle = await fs.promises.open(kept(), 'r+');
    const { write } = handle;
    install(true);
    await vi.waitUntil(() => handle.write !== write, { interval: 1 });

    await expectBlocked(api, () => attempt(handle)).finally(() => handle.close());
  });
});

describe('a file that is opened under the guard', () => {
  it.each<[string, (handle: fs.promises.FileHandle) => unknown]>([
    ['FileHandle.chmod', (handle) => handle.chmod(0o400)],
    ['FileHandle.utimes', (handle) => handle.utimes(1, 1)],
    ['fs.fchmodSync', ({ fd }) => fs.fchmodSync(fd, 0o400)],
    ['fs.fchown', ({ fd }) => promisify(fs.fchown)(fd, -1, -1)],
  ])('to read is not changed by %s', async (api, attempt) => {
    install(true);
    const handle = await fs.promises.open(kept());

    await expectBlocked(api, () => attempt(handle)).finally(() => handle.close());

    expect(seen[0].target).toBe(kept());
  });

  it('to write is judged once, and the standard outputs never', async () => {
    install(true, [made()]);

    const descriptor = await promisify(fs.open)(made(), 'w');
    fs.writeSync(descriptor, 'a');
    fs.closeSync(descriptor);
    const handle = await fs.promises.open(made(), 'a');
    await handle.write('b').finally(() => handle.close());
    fs.writeSync(2, '');

    expect([folder.read('made'), seen.map(({ api }) => api)]).toEqual(['ab', ['fs.open', 'fs.promises.open']]);
  });
});

describe("Node's other ways to write", () => {
  const binding = (name: string) => Reflect.get(process, 'binding')(name);
  const wasi = (options: object) =>
    new (builtinModule<typeof import('node:wasi')>('node:wasi')!.WASI)({ version: 'preview1', ...options });

  it.each<[string, () => unknown]>([
    ['process.report.writeReport', () => process.report.writeReport(made())],
    ['process.report.reportOnSignal', () => (process.report.reportOnSignal = true)],
    ['v8.writeHeapSnapshot', () => v8.writeHeapSnapshot(made())],
    ['process.binding', () => binding('fs')],
    ['wasi.WASI', () => wasi({ preopens: { '/': folder.root } })],
  ])('%s is blocked', async (api, attempt) => {
    install(true);

    await expectBlocked(api, attempt);
  });

  it('WebAssembly is not given a folder for the sake of an allowed one', async () => {
    install(true, [made()]);

    await expectBlocked('wasi.WASI', () => wasi({ preopens: { '/out': made(), '/all': folder.root } }));
  });

  it('what stays inside the process passes', () => {
    install(true);

    expect([binding('constants').fs.O_RDONLY, typeof wasi({}).wasiImport, seen]).toEqual([0, 'object', []]);
  });
});

// The types of Node 20 do not have it.
const sqlite = builtinModule<ReturnType<NodeJS.Require>>('node:sqlite');

describe.skipIf(!sqlite)('node:sqlite', () => {
  const inMemory = () => new sqlite.DatabaseSync(':memory:');
  const attempts: [string, () => unknown, boolean?][] = [
    ['sqlite.DatabaseSync', () => new sqlite.DatabaseSync(made())],
    ['sqlite.DatabaseSync.exec', () => inMemory().exec(`select ';'; /* more */ ATTACH '${made()}' as more`)],
    ['sqlite.StatementSync.run', () => inMemory().prepare('vacuum main into ?').run(made())],
    ['sqlite.DatabaseSync.loadExtension', () => inMemory().loadExtension(made())],
    ['sqlite.backup', () => sqlite.backup(inMemory(), made()), !sqlite?.backup],
    [
      'sqlite.SQLTagStore.run',
      () => inMemory().createTagStore().run`vacuum into ${made()}`,
      !sqlite?.DatabaseSync.prototype.createTagStore,
    ],
  ];

  it.each(attempts.filter(([, , isMissing]) => !isMissing))('%s is blocked', async (api, attempt) => {
    install(true);

    await expectBlocked(api, attempt);
  });

  it('keeps the rows of a database that was open already', () => {
    const database = new sqlite.DatabaseSync(made());
    database.exec('create table users (id); insert into users values (1)');
    const early = database.prepare('delete from users');
    install(true);

    expect(() => early.run()).toThrow('was blocked');
    expect(() => database.exec('delete from users')).toThrow('was blocked');
    expect(() => database.prepare('delete from users returning id').all()).toThrow('was blocked');
    expect(database.prepare('select id from users').all()).toEqual([{ id: 1 }]);
    database.close();
  });

  it('lets a database in memory work', () => {
    install(true);
    const database = inMemory();

    database.exec("create table notes (text); insert into notes values ('; attach it'); vacuum");

    expect([database.prepare('select * from notes').all(), seen]).toEqual([[{ text: '; attach it' }], []]);
  });
});
