import { offer } from '../model/trace/fix-offer';
import type { Recommendation } from '../model/trace/recommendation';
import type { Evidence } from './evidence';

/** A module is missing or does not compile, which no mock should hide. */
const ABOUT_SET_UP =
  /Cannot find (module|package)|Failed to (resolve|load url|parse)|Transform failed|SyntaxError|error TS\d|No test (suite )?found|at least one test/;

/** The test file does not load, because something that it imports throws or goes outside. */
export function failingImport({ file, loadError }: Evidence): Recommendation[] {
  if (!loadError || loadError.frames[0]?.file === file || ABOUT_SET_UP.test(loadError.message)) return [];
  const message = `An import fails while the test file loads: ${loadError.message.split('\n')[0]}`;
  const offers = [offer('mock-it', { loadError }, 'the imports that cannot load')];
  const related = loadError.frames.find((frame) => !frame.file.includes('node_modules'));
  return [{ kind: 'failing-import', file, line: 1, column: 1, message, severity: 'warning', related, offers }];
}
