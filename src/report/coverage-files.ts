import fs from 'node:fs';
import path from 'node:path';
import { createCoverageMap } from 'istanbul-lib-coverage';
import { createContext } from 'istanbul-lib-report';
import HtmlReport from 'istanbul-reports/lib/html';
import LcovReport from 'istanbul-reports/lib/lcovonly';
import { readTextFile } from '../project/files/text-file';
import { ignoredFiles } from './git';
import type { Coverage } from './report';

export const COVERAGE_PAGES = 'lcov-report';

/** Webpack copies what these addresses name, and makes them point at the copies. */
const ASSETS = {
  'base.css': new URL('istanbul-reports/lib/html/assets/base.css', import.meta.url),
  'block-navigation.js': new URL('istanbul-reports/lib/html/assets/block-navigation.js', import.meta.url),
  'favicon.png': new URL('istanbul-reports/lib/html/assets/favicon.png', import.meta.url),
  'sort-arrow-sprite.png': new URL('istanbul-reports/lib/html/assets/sort-arrow-sprite.png', import.meta.url),
  'sorter.js': new URL('istanbul-reports/lib/html/assets/sorter.js', import.meta.url),
  'prettify.css': new URL('istanbul-reports/lib/html/assets/vendor/prettify.css', import.meta.url),
  'prettify.js': new URL('istanbul-reports/lib/html/assets/vendor/prettify.js', import.meta.url),
};

/** Istanbul looks for its assets beside its own source, which a bundle does not have. */
class BundledHtmlReport extends HtmlReport {
  constructor(private readonly folder: string) {
    super({ subdir: COVERAGE_PAGES });
  }

  onStart(): void {
    const pages = path.join(this.folder, COVERAGE_PAGES);
    fs.mkdirSync(pages, { recursive: true });
    for (const [name, copy] of Object.entries(ASSETS)) fs.writeFileSync(path.join(pages, name), fs.readFileSync(copy));
  }
}

/** Writes lcov.info, and a page for each source that is at hand. The coverage has absolute paths. */
export function writeCoverageFiles(folder: string, root: string, coverage: Coverage): void {
  const contextOf = (entries: [string, Coverage[string]][]): ReturnType<typeof createContext> =>
    createContext({
      dir: folder,
      coverageMap: createCoverageMap(Object.fromEntries(entries)),
      sourceFinder: (file) => readTextFile(file).text,
    });
  const entries = Object.entries(coverage);
  // A page shows the whole text of its file, and one that git ignores may hold secrets.
  const ignored = ignoredFiles(root, Object.keys(coverage));
  new LcovReport({ projectRoot: root }).execute(contextOf(entries));
  new BundledHtmlReport(folder).execute(
    contextOf(entries.filter(([file]) => fs.existsSync(file) && !ignored.has(file))),
  );
}
