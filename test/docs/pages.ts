import fs from 'node:fs';
import path from 'node:path';
import { checkout } from '../support/project';

export function readPage(file: string): string {
  return fs.readFileSync(path.join(checkout, file), 'utf8');
}

export function filesIn(folder: string, ending: string): string[] {
  return fs
    .readdirSync(path.join(checkout, folder), { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith(ending))
    .map((file) => path.join(folder, file));
}
