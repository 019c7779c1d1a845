import fs from 'node:fs';
import path from 'node:path';
import { wholeMatrix } from '../matrix/setups';
import { runCommand } from '../support/commands';
import { checkout, copyFixture, type TempProject } from '../support/project';

const FIXTURES = path.join(checkout, 'test/fixtures/releases');
const ROOT_MARK = '<root>';

/** The versions that have a recording, oldest first. */
export const RELEASES = fs
  .readdirSync(FIXTURES)
  .filter((name) => /^\d/.test(name))
  .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));

/** Tests that start a runner take seconds, so `npm test` runs them for the oldest release alone. */
export function startsRunners(version: string): boolean {
  return wholeMatrix || version === RELEASES[0];
}

export function recordedFile(version: string, name: string): string {
  return path.join(FIXTURES, version, name);
}

export function recordedText(version: string, name: string): string {
  return fs.readFileSync(recordedFile(version, name), 'utf8');
}

/** The project of someone who used every setting of that version. */
export function userProject(version: string): TempProject {
  return copyFixture('releases/project', { 'uta.config.json': recordedText(version, 'uta.config.json') });
}

/** Runs the command of the built package in `build`. */
export function utaOf(build: string, cwd: string, args: string[]) {
  return runCommand(cwd, process.execPath, [path.join(build, 'dist/cli.js'), ...args]);
}

/** Stack traces also name the checkout, from which the project's packages are linked. */
export function withoutRoot(json: string, { root }: TempProject): string {
  const linked = path.dirname(fs.realpathSync(path.join(checkout, 'node_modules')));
  return json.replaceAll(root, ROOT_MARK).replaceAll(linked, ROOT_MARK);
}

export function parseWithRoot(json: string, { root }: TempProject) {
  const placed = (text: string) => (text.startsWith(ROOT_MARK) ? path.join(root, text.slice(ROOT_MARK.length)) : text);
  return JSON.parse(json, (_key, value) => {
    if (typeof value === 'string') return placed(value);
    if (value?.constructor !== Object) return value;
    return Object.fromEntries(Object.entries(value).map(([key, each]) => [placed(key), each]));
  });
}
