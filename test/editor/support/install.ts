import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type { TestProject } from 'vitest/node';
import { root, serverMainOf } from './places';
import { installVsCode, run } from './vs-code';

declare module 'vitest' {
  interface ProvidedContext {
    extensions: string;
  }
}

/** Installs the packaged extension outside the checkout, where no node_modules can help it. */
export default function setup(project: TestProject) {
  installVsCode();
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'uta-vsix-'));
  const extensions = path.join(folder, 'extensions');
  const places = ['--server-data-dir', folder, '--user-data-dir', folder, '--extensions-dir', extensions];
  run(
    root,
    process.execPath,
    serverMainOf(),
    ...places,
    '--install-extension',
    path.join(root, 'unit-test-assistant.vsix'),
  );
  project.provide('extensions', extensions);
  return () => fs.rmSync(folder, { recursive: true, force: true });
}
