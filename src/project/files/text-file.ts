import fs from 'node:fs';
import path from 'node:path';
import { messageOf, UserError } from '../../model/errors';
import { replaceFile } from './replace-file';

/** `latin1` stands for any legacy code page: it keeps every byte as it was. */
export type Encoding = 'utf8' | 'utf8-bom' | 'utf16le' | 'utf16be' | 'latin1';

export interface TextFile {
  /** Without a byte-order mark; line endings are as in the file. */
  text: string;
  encoding: Encoding;
}

const BOM = '\uFEFF';

export function decodeText(bytes: Buffer): TextFile {
  const pairs = bytes.subarray(2, bytes.length - (bytes.length % 2));
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return { text: pairs.toString('utf16le'), encoding: 'utf16le' };
  if (bytes[0] === 0xfe && bytes[1] === 0xff) {
    return { text: Buffer.from(pairs).swap16().toString('utf16le'), encoding: 'utf16be' };
  }
  const text = bytes.toString('utf8');
  if (text.includes('\uFFFD') && !Buffer.from(text).equals(bytes)) {
    return { text: bytes.toString('latin1'), encoding: 'latin1' };
  }
  return text.startsWith(BOM) ? { text: text.slice(1), encoding: 'utf8-bom' } : { text, encoding: 'utf8' };
}

function encodeText(file: string, { text, encoding }: TextFile): Buffer {
  if (encoding === 'utf16le') return Buffer.from(BOM + text, 'utf16le');
  if (encoding === 'utf16be') return Buffer.from(BOM + text, 'utf16le').swap16();
  if (encoding !== 'latin1') return Buffer.from(encoding === 'utf8-bom' ? BOM + text : text);
  const bytes = Buffer.from(text, 'latin1');
  if (bytes.toString('latin1') === text) return bytes;
  throw new UserError(`${file} is in a code page that cannot hold the new text.`, 'Save it as UTF-8 and try again.');
}

export function readTextFileIfExists(file: string): TextFile | undefined {
  try {
    return decodeText(fs.readFileSync(file));
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT' || code === 'ENOTDIR') return undefined;
    throw new UserError(`${file} cannot be read (${messageOf(error)}).`, 'Check that it is a file you may read.');
  }
}

export function readTextFile(file: string): TextFile {
  const content = readTextFileIfExists(file);
  if (!content) throw new UserError(`${file} does not exist.`, 'Check the path.');
  return content;
}

/** Writes all or nothing, in the file's own encoding. `expected` is its present text, or undefined for a new file. */
export function writeTextFile(file: string, text: string, { expected }: { expected: string | undefined }): void {
  const present = readTextFileIfExists(file);
  if (present?.text !== expected) {
    throw new UserError(`${file} changed in the meantime, so it was left as it is.`, 'Run the command again.');
  }
  const bytes = encodeText(file, { text, encoding: present?.encoding ?? 'utf8' });
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    // Renaming over a read-only file would succeed.
    if (present) fs.accessSync(file, fs.constants.W_OK);
    replaceFile(file, bytes);
  } catch (error) {
    throw new UserError(`${file} cannot be written (${messageOf(error)}).`, 'Check the permissions and free space.');
  }
}
