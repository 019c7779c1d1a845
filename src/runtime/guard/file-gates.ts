import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type { AnyFunction } from '../reflection';
import { byCallback, byRejecting, byThrowing, soon, type Attempt, type Gate, type Refuse } from './gate';
import type { OpenFiles } from './open-files';

const WRITES = 'writeFile appendFile truncate mkdir mkdtemp mkdtempDisposable rm rmdir unlink rename';
const METADATA_WRITES = 'chmod lchmod chown lchown utimes lutimes';
const WRITES_TO_SECOND = 'copyFile cp link symlink';
const READS = 'readFile readdir opendir readlink stat lstat access exists glob watch';

const { O_WRONLY, O_RDWR, O_CREAT, O_TRUNC, O_APPEND } = fs.constants;

/** Undefined for a descriptor or handle. */
export function pathOf(file: unknown): string | undefined {
  if (typeof file === 'string' || Buffer.isBuffer(file)) return path.resolve(file.toString());
  const href = (file as URL | undefined)?.href;
  return href?.startsWith('file:') ? fileURLToPath(href) : undefined;
}

export function opensToWrite(flags: unknown): boolean {
  if (typeof flags === 'number') return (flags & (O_WRONLY | O_RDWR | O_CREAT | O_TRUNC | O_APPEND)) !== 0;
  return typeof flags === 'string' && /[wa+]/.test(flags);
}

export function access(file: unknown, writes: boolean): Attempt | undefined {
  const target = pathOf(file);
  return target === undefined ? undefined : { kind: writes ? 'file-write' : 'file-read', target };
}

/** Reading with the flag `w` empties the file. */
const read: Gate['describe'] = ([file, options]) =>
  access(file, opensToWrite(Object(options).flag ?? Object(options).flags));

export function inEveryStyle(names: string, describe: Gate['describe']): Gate[] {
  return names.split(' ').flatMap((name) => [
    { owner: fs, name, api: `fs.${name}`, describe, refuse: byCallback },
    { owner: fs, name: `${name}Sync`, api: `fs.${name}Sync`, describe, refuse: byThrowing },
    { owner: fs.promises, name, api: `fs.promises.${name}`, describe, refuse: byRejecting },
  ]);
}

/** A real stream, over a file system that cannot open anything. */
const byFailingStream: Refuse = (error, { args: [file], proceed }) => {
  const fail = (...args: unknown[]): void => soon(args.at(-1) as AnyFunction, error);
  return proceed([pathOf(file) ?? '', { fs: { open: fail, read: fail, write: fail, close: fail } }]);
};

/** The gates on functions that take a path. */
export function fileGates(openFiles: OpenFiles): Gate[] {
  const stream = (name: string, describe: Gate['describe']): Gate => ({
    owner: fs,
    name,
    api: `fs.${name}`,
    describe,
    refuse: byFailingStream,
  });
  return [
    ...inEveryStyle(`${WRITES} ${METADATA_WRITES}`, ([file]) => access(file, true) ?? openFiles.writing(file)),
    ...inEveryStyle(WRITES_TO_SECOND, ([, file]) => access(file, true)),
    ...inEveryStyle(READS, read),
    stream('createWriteStream', ([file, options]) => {
      const { fd } = Object(options);
      return fd === undefined || fd === null ? access(file, true) : openFiles.writing(fd);
    }),
    stream('createReadStream', read),
  ];
}
