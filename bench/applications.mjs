// One `uta generate src` on each installed application, judged by the application's own tools.
import fs from 'node:fs';
import path from 'node:path';
import { changesIn, isTest, sourceOfTest, sourcesOf } from './application-files.mjs';
import { compileTests, runnerOf, runTests } from './application-tools.mjs';
import { mean, rounded } from './figures.mjs';
import { readJson } from './judge.mjs';
import { measured } from './processes.mjs';
import { writeJson } from './projects.mjs';

const percent = (part, whole) => (whole === 0 ? 100 : (100 * part) / whole);
const changedFiles = (folder) => Object.values(changesIn(folder)).flat();

async function generate(folder, { uta, jobs }) {
  const changed = changedFiles(folder);
  if (changed.length > 0) throw new Error(`${folder} is not clean: ${changed.join(', ')}`);
  const args = [path.resolve(uta), 'generate', 'src', '--json', '--fresh', ...(jobs ? ['--jobs', jobs] : [])];
  const { stdout, status, seconds, megabytes } = await measured(folder, args, ['ignore', 'pipe', 'inherit']);
  const { files, findings } = JSON.parse(stdout || '{}');
  if (!files) throw new Error(`uta ended with ${status} in ${folder}: ${stdout}`);
  return { seconds, megabytes, files, findings };
}

function verdictOf(test, outcome, typeErrors) {
  if (!test) return 'no tests';
  if (outcome?.failure !== undefined) return 'fails';
  if (!outcome?.passed) return 'not run';
  return typeErrors.length > 0 ? 'type errors' : 'ok';
}

function judge(folder, runner, scratch) {
  const { added, edited } = changesIn(folder);
  const before = changedFiles(folder);
  const tests = [...added, ...edited].filter(isTest);
  if (tests.length === 0) throw new Error(`${folder} has no new tests to judge.`);
  const sources = sourcesOf(folder);
  const names = sources.map(({ source }) => source);
  const compiled = compileTests(folder, tests);
  const sourcesIn = (test) => compiled.get(test).imports.filter((file) => names.includes(file));
  const testOf = new Map(tests.map((test) => [sourceOfTest(test, sourcesIn(test)), test]));
  const listed = sources.filter(({ source, kind }) => kind !== 'no logic' || testOf.has(source));
  const logic = sources.filter(({ kind }) => kind === 'logic').map(({ source }) => source);
  const { status, outcomes, branches } = runTests(folder, runner, tests, logic, scratch);
  const files = listed.map(({ source, kind }) => {
    const test = testOf.get(source);
    const [outcome, typeErrors] = [outcomes.get(test), compiled.get(test)?.typeErrors];
    const verdict = verdictOf(test, outcome, typeErrors);
    const { covered, total } = branches.get(source) ?? {};
    const counted = total === undefined ? undefined : { covered: verdict === 'ok' ? covered : 0, total };
    return { source, kind, verdict, test, branches: counted, ...outcome, typeErrors };
  });
  return {
    runnerStatus: status,
    unmatchedTests: tests.filter((test) => !files.some((file) => file.test === test)),
    extendedTests: edited.filter(isTest),
    changed: before.filter((file) => !tests.includes(file)),
    changedByTests: changedFiles(folder).filter((file) => !before.includes(file)),
    files,
  };
}

function summaryOf({ files, runnerStatus, unmatchedTests, changed, changedByTests }, generation) {
  const okAmong = (group) => group.filter(({ verdict }) => verdict === 'ok').length;
  const logic = files.filter(({ kind }) => kind === 'logic');
  const apart = files.filter(({ kind }) => kind !== 'logic' && kind !== 'no logic');
  const sum = (name) => logic.reduce((count, { branches }) => count + (branches?.[name] ?? 0), 0);
  const shareOf = ({ verdict, branches }) =>
    verdict === 'ok' && branches ? percent(branches.covered, branches.total) : 0;
  const counted = (generation?.files ?? []).flatMap(({ members }) => members ?? []);
  const members = counted.reduce((count, { total }) => count + total, 0);
  return rounded({
    ok: `${okAmong(logic)} of ${logic.length}`,
    okShare: percent(okAmong(logic), logic.length),
    branches: `${sum('covered')} of ${sum('total')}`,
    summed: percent(sum('covered'), sum('total')),
    mean: mean(logic.map(shareOf)),
    normalEnd: `${members - counted.flatMap(({ withoutSuccess }) => withoutSuccess).length} of ${members}`,
    unmeasured: logic.filter(({ branches }) => !branches).length,
    unmatchedTests: unmatchedTests.length,
    apart: `${okAmong(apart)} of ${apart.length}`,
    runnerStatus,
    changed: changed.length,
    changedByTests: changedByTests.length,
    findings: generation?.findings.length,
    seconds: generation?.seconds,
    megabytes: generation?.megabytes,
  });
}

/** What the generator said of a source. The first note of one that failed or was skipped is the reason. */
function accountOf(folder, source, generation) {
  const { status, dropped, notes, unreached, members } =
    generation?.files.find((file) => path.resolve(folder, file.source) === path.join(folder, source)) ?? {};
  return { status, dropped, notes, unreached, members };
}

async function measureApplication(folder, results, options) {
  const base = path.join(results, path.basename(folder));
  const runner = runnerOf(folder);
  if (!options.judgeOnly) writeJson(`${base}.generation.json`, await generate(folder, options));
  const generation = readJson(`${base}.generation.json`);
  const judged = judge(folder, runner, `${base}.run`);
  const summary = summaryOf(judged, generation);
  const files = judged.files.map((file) => ({ ...file, ...accountOf(folder, file.source, generation) }));
  writeJson(`${base}.json`, { summary, ...judged, files, findings: generation?.findings });
  console.log(`${base}.json`, JSON.stringify(summary));
  return summary;
}

export async function measureApplications(folders, options) {
  const results = path.resolve(options.folder, 'applications');
  fs.mkdirSync(results, { recursive: true });
  const rows = [];
  for (const folder of folders.map((each) => fs.realpathSync(each)))
    rows.push([path.basename(folder), await measureApplication(folder, results, options)]);
  console.table(Object.fromEntries(rows));
}
