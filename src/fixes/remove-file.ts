import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { UserError } from '../model/errors';
import { isInside, realPath, relativePath } from '../project/files/paths';
import { quote } from '../render/values/syntax';
import type { Fix, FixContext } from './context';
import { Draft } from './editing/draft';
import { runAfterEach } from './editing/hooks';
import { targetTest } from './editing/tests';
import { firstSound } from './editing/verify';

function pathCode({ project }: FixContext, { imports }: Draft, file: string): string {
  const temporary = realPath(os.tmpdir());
  if (isInside(project.runner.cwd, file)) return quote(relativePath(project.runner.cwd, file));
  if (!isInside(temporary, file))
    throw new UserError(`${file} lies outside the project and the temporary folder.`, 'Mock the call that writes it.');
  return `${imports.named('node:path', 'join')}(${imports.named('node:os', 'tmpdir')}(), ${quote(relativePath(temporary, file))})`;
}

export const removeFile: Fix = async (context) => {
  const file = realPath(context.target.name ?? '');
  const name = path.basename(file);
  if (!context.compiler.getSourceFiles().some((source) => !source.isDeclarationFile && source.text.includes(name))) {
    throw new UserError(
      `The name ${name} is computed, so it may differ in the next run.`,
      'Remove the file by hand, or mock the call that writes it.',
    );
  }
  const draft = new Draft(context);
  const isFolder = fs.statSync(file, { throwIfNoEntry: false })?.isDirectory();
  const options = isFolder ? '{ force: true, recursive: true }' : '{ force: true }';
  runAfterEach(draft, targetTest(context), [
    `${draft.imports.named('node:fs', 'rmSync')}(${pathCode(context, draft, file)}, ${options});`,
  ]);
  // A trial is isolated, and so would block the removal.
  return { files: await firstSound(context, [draft], 'unrun'), summary: `${name} is removed after each test.` };
};
