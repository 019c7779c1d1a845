import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import type { Preload } from '../model/exchange/hosted';
import { ENVIRONMENT_FOLDER_VARIABLE } from '../model/words/secrets';

// Taken before a guard or a test replaces them.
const { openSync, writeSync, closeSync } = fs;

/** Notes the variables that the set-up files and the imports of a test file added, since they may be secrets. */
export const preload: Preload = (hooks) => {
  let descriptor: number | undefined = openSync(
    path.join(process.env[ENVIRONMENT_FOLDER_VARIABLE]!, randomUUID()),
    'w',
  );
  const note = (): void => {
    if (descriptor === undefined) return;
    writeSync(descriptor, JSON.stringify({ ...process.env }));
    closeSync(descriptor);
    descriptor = undefined;
  };
  hooks.beforeEach(note);
  hooks.afterAll(note);
};
