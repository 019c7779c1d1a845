import fs from 'node:fs';
import path from 'node:path';
import { builtFile } from '../built-file';

/** The instructions of the skill that ships beside the built files, without its front matter. */
export function skillText(): string {
  const file = path.join(path.dirname(builtFile('cli')), '../skills/write-unit-tests/SKILL.md');
  return fs
    .readFileSync(file, 'utf8')
    .replaceAll('\r\n', '\n')
    .replace(/^---\n[^]*?\n---\n+/, '');
}
