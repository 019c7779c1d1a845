import fs from 'node:fs';
import path from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { git } from '../../src/project/files/git';
import { emptyProject } from '../support/project';

// With "." on the path, other systems look in the working folder first, as Windows always does.
it.runIf(process.platform !== 'win32')('starts no git that lies in the project', () => {
  const project = emptyProject();
  fs.writeFileSync(project.path('git'), '#!/bin/sh\necho impostor\n', { mode: 0o755 });
  vi.stubEnv('PATH', `.${path.delimiter}${process.env.PATH}`);
  onTestFinished(() => void vi.unstubAllEnvs());

  expect(git(project.root, ['--version'])).toMatch(/^git version/);
});
