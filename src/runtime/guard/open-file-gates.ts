import fs from 'node:fs';
import type { FileHandle } from 'node:fs/promises';
import { access, inEveryStyle, opensToWrite, pathOf } from './file-gates';
import { byRejecting, callbackOf, type Call, type Gate, type Gatekeeper } from './gate';
import type { OpenFiles } from './open-files';

const HANDLE_WRITES = 'write writev writeFile appendFile truncate chmod chown utimes'.split(' ');

/** Node does not export the class of FileHandles, so its gates stand once the first handle is seen. */
function handleGatherer(openFiles: OpenFiles, keeper: Gatekeeper): (handle: FileHandle) => void {
  let isGated = false;
  return (handle) => {
    if (isGated) return;
    isGated = true;
    const owner: object = Object.getPrototypeOf(handle);
    const describe: Gate['describe'] = (_, self) => openFiles.changing(self);
    for (const name of HANDLE_WRITES)
      keeper.stand({ owner, name, api: `FileHandle.${name}`, describe, refuse: byRejecting });
  };
}

/** The gates on opening a file, and on what changes one that is open. */
export function openFileGates(openFiles: OpenFiles, keeper: Gatekeeper): Gate[] {
  const gateHandles = handleGatherer(openFiles, keeper);
  // For the handles that are open already.
  fs.promises
    .open(process.execPath)
    .then((handle) => {
      gateHandles(handle);
      return handle.close();
    })
    .catch(() => undefined);

  const note = <File>({ args: [path, flags] }: Call, file: File): File => {
    openFiles.note(file, pathOf(path), opensToWrite(flags));
    return file;
  };
  const performers: Record<string, Gate['perform']> = {
    'fs.openSync': (call) => note(call, call.proceed(call.args)),
    'fs.open': (call) => {
      const callback = callbackOf(call);
      const noting = (error: unknown, descriptor: unknown): unknown => callback!(error, note(call, descriptor));
      return call.proceed(callback ? call.args.map((it) => (it === callback ? noting : it)) : call.args);
    },
    'fs.promises.open': async (call) => {
      const handle = (await call.proceed(call.args)) as FileHandle;
      gateHandles(handle);
      return note(call, handle);
    },
  };
  const opening = inEveryStyle('open', ([file, flags]) => access(file, opensToWrite(flags)));
  return [
    ...opening.map((gate) => ({ ...gate, perform: performers[gate.api] })),
    ...inEveryStyle('write writev', ([file]) => openFiles.writing(file)),
    ...inEveryStyle('ftruncate fchmod fchown futimes', ([file]) => openFiles.changing(file)),
  ];
}
