import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff';
import { relativePath } from '../../project/files/paths';
import type { FileChange } from './files';

/** As git prints it, so that `git apply` and `patch -p1` take it in `folder`. */
export function unifiedDiff({ file, previousText, text }: FileChange, folder: string): string {
  const name = relativePath(folder, file);
  const from = previousText === undefined ? '/dev/null' : `a/${name}`;
  const options = { context: 3, headerOptions: FILE_HEADERS_ONLY };
  return createTwoFilesPatch(from, `b/${name}`, previousText ?? '', text, undefined, undefined, options);
}
