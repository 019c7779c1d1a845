import fs from 'node:fs';
import path from 'node:path';
import { messageOf, UserError } from '../model/errors';
import { relativePath } from '../project/files/paths';
import { replaceFile } from '../project/files/replace-file';
import { COVERAGE_PAGES, writeCoverageFiles } from './coverage-files';
import { pageOf } from './page/page';
import { mapLists, withPaths, type Report } from './report';
import { sarifOf } from './sarif';
import { jsonNameOf } from './stored';

/** Without the machine's own paths, in messages too. */
function portable(report: Report, root: string): Report {
  const prefix = path.join(root, path.sep);
  const shorten = (text: string): string =>
    prefix === path.sep ? text : text.replaceAll(prefix, '').replaceAll(prefix.replaceAll(path.sep, '/'), '');
  const relative = withPaths(report, (file) => relativePath(root, file));
  return {
    ...relative,
    files: relative.files.map((file) => ({ ...file, notes: file.notes.map(shorten) })),
    ...mapLists((list) =>
      relative[list].map((item) => ({
        ...item,
        message: shorten(item.message),
        detail: item.detail && shorten(item.detail),
      })),
    ),
  };
}

/** Writes a report with absolute paths in every format, or a shard's only as JSON. Returns the files to open. */
export function writeReport(folder: string, root: string, report: Report): string[] {
  const stored = portable(report, root);
  const write = (name: string, text: string): string => {
    replaceFile(path.join(folder, name), `${text}\n`);
    return path.join(folder, name);
  };
  try {
    fs.mkdirSync(folder, { recursive: true });
    const json = write(jsonNameOf(report), JSON.stringify(stored));
    if (report.shard) return [json];
    writeCoverageFiles(folder, root, report.coverage.after);
    return [
      write('uta-report.html', pageOf(stored, path.basename(root))),
      json,
      write('uta-report.sarif', JSON.stringify(sarifOf(stored), null, 2)),
      path.join(folder, 'lcov.info'),
      path.join(folder, COVERAGE_PAGES, 'index.html'),
    ];
  } catch (error) {
    if (!(error instanceof Error && 'syscall' in error)) throw error;
    throw new UserError(`The report cannot be written to ${folder} (${messageOf(error)}).`, 'Name another folder.');
  }
}
