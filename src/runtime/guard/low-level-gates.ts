import path from 'node:path';
import { throwingGate, type Gate } from './gate';
import { builtinModule, hasPermissionModel, processes } from './host';

/** The bindings beneath Node's files, network and processes. Old packages ask for others, such as `constants`. */
const REACHES_OUTSIDE = /^(fs|spawn_sync|inspector|(cares|pipe|process|tcp|tls|tty|udp)_wrap)$/;

const binding: Gate['describe'] = ([name], _, callers) => {
  // The permission model denies every binding. An import that needs one is repeated without it; a test must not.
  const isDenied = hasPermissionModel && callers().importedFiles === undefined;
  return isDenied || REACHES_OUTSIDE.test(String(name)) ? { kind: 'native', target: String(name) } : undefined;
};

function commonFolder(first: string, second: string): string {
  const isOutside = path.relative(first, second).split(path.sep)[0] === '..';
  return isOutside ? commonFolder(path.dirname(first), second) : first;
}

/** WebAssembly can change anything in the folders that it is given, and in files that stand for its streams. */
const systemInterface: Gate['describe'] = ([options]) => {
  const { preopens = {}, stdin = 0, stdout = 1, stderr = 2 } = Object(options);
  const folders = Object.values(Object(preopens)).map((folder) => path.resolve(String(folder)));
  const descriptor = [stdin, stdout, stderr].find((it) => it > 2);
  if (descriptor !== undefined) return { kind: 'file-write', target: `descriptor ${descriptor}` };
  return folders.length > 0 ? { kind: 'file-write', target: folders.reduce(commonFolder) } : undefined;
};

/** The ways by which JavaScript and WebAssembly get system calls of their own. */
export function lowLevelGates(): Gate[] {
  return [
    ...processes.map((owner) => throwingGate(owner, 'process.binding', binding)),
    { ...throwingGate(builtinModule<object>('node:wasi') ?? {}, 'wasi.WASI', systemInterface), isClass: true },
  ];
}
