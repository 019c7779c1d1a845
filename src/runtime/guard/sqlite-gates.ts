import { access, pathOf } from './file-gates';
import { byRejecting, throwingGate, type Attempt, type Gate, type Gatekeeper } from './gate';
import { builtinModule } from './host';

type Sqlite = Record<'DatabaseSync' | 'StatementSync', { prototype: object }>;

const IN_MEMORY = [':memory:', ''];
const UNKNOWN_FILE = 'a database that was open already';
const RUNNING = ['run', 'get', 'all', 'iterate'];
const TEXT_OR_COMMENT = /'[^']*'|"[^"]*"|`[^`]*`|\[[^\]]*\]|--.*|\/\*[^]*?(\*\/|$)/g;
const OPENS_ANOTHER_FILE = /(^|;)\s*(attach\b|vacuum\b[^;]*\binto\b)/i;
const ONLY_READS = /^\s*select\b[^;]*;?\s*$/i;

/** Undefined for a database in memory. */
function fileAt(location: unknown): string | undefined {
  return IN_MEMORY.includes(String(location)) ? undefined : (pathOf(location) ?? String(location));
}

/** What some SQL does outside, on the database in `file` or in memory. */
function attemptOf(sql: unknown, file: string | undefined): Attempt | undefined {
  const words = String(sql).replace(TEXT_OR_COMMENT, ' ');
  // The file may be any expression, so the keywords stand for it.
  const [, , opening] = OPENS_ANOTHER_FILE.exec(words) ?? [];
  if (opening) return { kind: 'file-write', target: opening.replace(/\s.*\s/s, ' ').toUpperCase() };
  return file === undefined ? undefined : { kind: ONLY_READS.test(words) ? 'file-read' : 'file-write', target: file };
}

/** SQLite does its own I/O. A database passes as long as it stays in memory. */
export function sqliteGates(keeper: Gatekeeper): Gate[] {
  const sqlite = builtinModule<Sqlite>('node:sqlite');
  if (!sqlite) return [];
  const files = new WeakMap<object, string | undefined>();
  const statements = new WeakMap<object, Attempt | undefined>();
  const fileOf = (database: unknown): string | undefined => {
    if (files.has(database as object)) return files.get(database as object);
    try {
      return (database as { location(): string | null }).location() || undefined;
    } catch {
      // It is closed, or this Node cannot tell.
      return UNKNOWN_FILE;
    }
  };
  // SQL can call the functions that a program has registered.
  const gate = (owner: object, api: string, describe: Gate['describe']): Gate => ({
    ...throwingGate(owner, api, describe),
    callsBack: true,
  });
  const method = (name: string, describe: Gate['describe']): Gate =>
    gate(sqlite.DatabaseSync.prototype, `sqlite.DatabaseSync.${name}`, describe);
  const writing = (file: string | undefined): Attempt | undefined =>
    file === undefined ? undefined : { kind: 'file-write', target: file };
  const running: Gate['describe'] = (_, self) =>
    statements.has(self as object) ? statements.get(self as object) : writing(UNKNOWN_FILE);
  return [
    {
      // Even to read, SQLite may make files beside the database.
      ...gate(sqlite, 'sqlite.DatabaseSync', ([location]) => writing(fileAt(location))),
      isClass: true,
      perform: ({ args, proceed }) => {
        const database = proceed(args) as object;
        files.set(database, fileAt(args[0]));
        return database;
      },
    },
    {
      // Some pragmas take effect as they are prepared.
      ...method('prepare', ([sql], self) => (/\bpragma\b/i.test(String(sql)) ? writing(fileOf(self)) : undefined)),
      perform: ({ self, args, proceed }) => {
        const statement = proceed(args) as object;
        statements.set(statement, attemptOf(args[0], fileOf(self)));
        return statement;
      },
    },
    method('exec', ([sql], self) => attemptOf(sql, fileOf(self))),
    ...['open', 'applyChangeset'].map((name) => method(name, (_, self) => writing(fileOf(self)))),
    method('loadExtension', ([file]) => ({ kind: 'native', target: String(file) })),
    ...RUNNING.map((name) => gate(sqlite.StatementSync.prototype, `sqlite.StatementSync.${name}`, running)),
    {
      // Each store has a class of its own.
      ...method('createTagStore', () => undefined),
      perform: ({ self, args, proceed }) => {
        const store = proceed(args) as object;
        const tagged: Gate['describe'] = ([parts]) => attemptOf([parts].flat().join('?'), fileOf(self));
        for (const name of RUNNING) keeper.stand(gate(store, `sqlite.SQLTagStore.${name}`, tagged));
        return store;
      },
    },
    { ...gate(sqlite, 'sqlite.backup', ([, file]) => access(file, true)), refuse: byRejecting },
  ];
}
