import path from 'node:path';
import { realPath } from '../project/files/paths';

/** The path of what webpack builds from `name.entry.ts`. All built files share one folder. */
export function builtFile(name: string): string {
  return path.join(realPath(__dirname), `${name}.js`);
}
