import fs from 'node:fs';
import { inject } from 'vitest';
import { emptyProject, type Files } from '../../support/project';

/** A folder of extensions with ours and these. */
export function extensionsWith(files: Files): string {
  const extensions = emptyProject('extensions');
  extensions.write(files);
  for (const name of fs.readdirSync(inject('extensions')).filter((each) => each.startsWith('unit-test-assistant')))
    fs.symlinkSync(`${inject('extensions')}/${name}`, extensions.path(name));
  return extensions.root;
}
