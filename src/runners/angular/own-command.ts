import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { messageOf } from '../../model/errors';
import { isData } from '../../project/files/jsonc';
import { ancestors, isInside, relativePath } from '../../project/files/paths';
import { installedPackage, nearestPackage, withMonorepo } from '../../project/packages';
import type { RunnerSetup } from '../../project/project';
import type { HostSetup } from '../host-protocol';
import type { RunOutcome, TestJob, TestResult } from '../runner';

/** What no build of tests reads. */
const NOT_COPIED = /^(node_modules|dist|coverage|out-tsc|target|tmp|\.(git|angular|nx|yarn|cache))$/;
const MOST_COPIED_BYTES = 2_000_000;
const LONGEST_COMPLAINT = 600;

/** What Vitest's JSON reporter writes. */
interface Report {
  testResults: {
    message: string;
    assertionResults: { ancestorTitles: string[]; title: string; status: string; failureMessages: string[] | null }[];
  }[];
}

/** Copies the sources, and links each folder of packages. */
function copyWorkspace(from: string, to: string, depth = 0): void {
  fs.mkdirSync(to, { recursive: true });
  for (const entry of fs.readdirSync(from, { withFileTypes: true })) {
    const [source, target] = [path.join(from, entry.name), path.join(to, entry.name)];
    if (entry.name === 'node_modules' || entry.isSymbolicLink()) fs.symlinkSync(source, target, 'junction');
    else if (entry.isDirectory() && (depth > 0 || !NOT_COPIED.test(entry.name)))
      copyWorkspace(source, target, depth + 1);
    else if (entry.isFile() && fs.statSync(source).size <= MOST_COPIED_BYTES) fs.copyFileSync(source, target);
  }
}

function programOf(from: string, name: string): string {
  const { folder, manifest } = installedPackage(from, name) ?? {};
  if (!folder || !isData(manifest?.bin)) throw new Error(`${name} is not installed.`);
  return path.join(folder, String(Object.values(manifest.bin)[0]));
}

function commandOf(
  { builder, cwd, configFile }: RunnerSetup,
  file: string,
  report: string,
  pattern?: string,
): string[] {
  const filter = (flag: string): string[] => (pattern === undefined ? [] : [`${flag}=${pattern}`]);
  if (!builder) {
    const config = `--config=${relativePath(cwd, configFile!)}`;
    const reporting = ['--reporter=json', `--outputFile=${report}`, '--coverage.enabled=false'];
    return [programOf(cwd, 'vitest'), 'run', file, config, ...reporting, ...filter('--testNamePattern')];
  }
  const reporting = ['--reporters=json', `--output-file=${report}`];
  const ng = [programOf(cwd, '@angular/cli'), 'test', builder.project, '--watch=false', `--include=${file}`];
  // These options came with Angular 21. Before it, the report goes to the output.
  const isOld = parseInt(String(installedPackage(cwd, '@angular/build')?.manifest.version)) < 21;
  return isOld ? [...ng, reporting[0]!] : [...ng, ...reporting, '--coverage=false', ...filter('--filter')];
}

function outcomeOf({ testResults }: Report, file: string): RunOutcome {
  const tests = testResults
    .flatMap(({ assertionResults }) => assertionResults)
    .map(({ ancestorTitles, title, status, failureMessages }): TestResult => ({
      file,
      titles: [...ancestorTitles, title],
      status: status === 'passed' || status === 'failed' ? status : 'skipped',
      durationMs: 0,
      errors: (failureMessages ?? []).map((text) => ({ message: text.replace(/\n\s+at [^]*/, '') })),
    }));
  return { tests, errors: testResults.flatMap(({ message }) => (message ? [{ message, file }] : [])) };
}

/**
 * Runs one test file with the project's own `ng test` or Vitest. Their compilers read only the disk, so that happens in
 * a copy of the workspace which holds the overlays.
 */
export async function runOwnCommand({ runner, scratch }: HostSetup, job: Omit<TestJob, 'signal'>): Promise<RunOutcome> {
  const top = withMonorepo(nearestPackage(runner.cwd)!).at(-1)!.folder;
  const folder = fs.mkdtempSync(path.join(scratch, 'copy-'));
  const inCopy = (file: string): string => path.join(folder, 'workspace', path.relative(top, file));
  const [file, report] = [job.files[0]!, path.join(folder, 'report.json')];
  try {
    copyWorkspace(top, inCopy(top));
    const hoisted = ancestors(path.dirname(top))
      .map((each) => path.join(each, 'node_modules'))
      .find(fs.existsSync);
    if (hoisted) fs.symlinkSync(hoisted, path.join(folder, 'node_modules'), 'junction');
    for (const [name, text] of Object.entries(job.overlays ?? {})) {
      fs.mkdirSync(path.dirname(inCopy(name)), { recursive: true });
      // A link would lead the text into the project itself.
      if (!isInside(top, name) || !isInside(folder, fs.realpathSync(path.dirname(inCopy(name))))) continue;
      fs.rmSync(inCopy(name), { force: true });
      fs.writeFileSync(inCopy(name), text);
    }
    const child = spawn(process.execPath, commandOf(runner, relativePath(runner.cwd, file), report, job.titlePattern), {
      cwd: inCopy(runner.cwd),
      env: { ...process.env, NG_CLI_ANALYTICS: 'false', NG_BUILD_PARALLEL_TS: 'false', NG_BUILD_MAX_WORKERS: '1' },
      stdio: ['ignore', 'pipe', 'pipe'],
      windowsHide: true,
    });
    let output = '';
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (text: Buffer) => (output += text.toString()));
    await once(child, 'close');
    const json = fs.existsSync(report) ? fs.readFileSync(report, 'utf8') : /^\{"numTotal.*/m.exec(output)?.[0];
    if (json) return outcomeOf(JSON.parse(json) as Report, file);
    const complaint = stripVTControlCharacters(output)
      .replace(/^[^]*?(?=\[ERROR\])/, '')
      .replaceAll(inCopy(top), top);
    return { tests: [], errors: [{ message: complaint.replace(/\s+/g, ' ').trim().slice(0, LONGEST_COMPLAINT) }] };
  } catch (error) {
    return { tests: [], errors: [{ message: messageOf(error) }] };
  } finally {
    fs.rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}
