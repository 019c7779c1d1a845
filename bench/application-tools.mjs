// Runs an application's own test runner and compiler, each once for all its tests.
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { escapePath } from 'tinyglobby';
import { readJson, typeErrorsIn } from './judge.mjs';

const TEST_CONFIGS = ['tsconfig.spec.json', 'tsconfig.test.json', 'tsconfig.json'];

const JEST = 'node_modules/jest/bin/jest.js';

/** Jest counts the branches of a source that no test loads only if it lies under one of the roots. */
function jestRoots(folder) {
  const { configs } = JSON.parse(execFileSync(process.execPath, [JEST, '--showConfig'], { cwd: folder }));
  return [...new Set([...configs.flatMap(({ roots }) => roots), path.join(folder, 'src')])];
}

const RUNNERS = {
  vitest: ({ sources, coverageFolder }) => [
    'node_modules/vitest/vitest.mjs',
    'run',
    '--no-file-parallelism',
    '--reporter=default',
    '--reporter=json',
    ...['enabled', 'provider=istanbul', 'reporter=json-summary', 'reportOnFailure'].map((flag) => `--coverage.${flag}`),
    ...sources.map((source) => `--coverage.include=${escapePath(source)}`),
    `--coverage.reportsDirectory=${coverageFolder}`,
  ],
  jest: ({ folder, sources, coverageFolder }) => [
    JEST,
    ...jestRoots(folder).map((root) => `--roots=${root}`),
    '--ci',
    '--json',
    '--forceExit',
    // The limit makes Jest start its one worker, so that a test that ends the process fails alone.
    '--maxWorkers=1',
    '--workerIdleMemoryLimit=2GB',
    '--coverage',
    '--coverageProvider=babel',
    '--coverageReporters=json-summary',
    // These globs start at Jest's rootDir, which may be `src`.
    ...sources.map((source) => `--collectCoverageFrom=**/${escapePath(path.relative('src', source))}`),
    `--coverageDirectory=${coverageFolder}`,
    '--runTestsByPath',
  ],
};

export function runnerOf(folder) {
  const { dependencies, devDependencies } = readJson(path.join(folder, 'package.json')) ?? {};
  const runner = Object.keys(RUNNERS).find((name) => name in { ...dependencies, ...devDependencies });
  if (!runner) throw new Error(`${folder} depends on neither Vitest nor Jest.`);
  return runner;
}

function outcomeOf({ status, message, assertionResults }) {
  const passed = assertionResults.filter((test) => test.status === 'passed').length;
  const failure =
    status === 'failed' ? message || assertionResults.flatMap((test) => test.failureMessages).join('\n') : undefined;
  return { passed, failure };
}

/** The runner's exit status, the outcome of each test file that ran, and the branches of each source. */
export function runTests(folder, runner, tests, sources, scratch) {
  const [report, coverageFolder, log] = ['tests.json', 'coverage', 'runner.log'].map((name) =>
    path.join(scratch, name),
  );
  fs.rmSync(scratch, { recursive: true, force: true });
  fs.mkdirSync(scratch, { recursive: true });
  const output = fs.openSync(log, 'w');
  const { status } = spawnSync(
    process.execPath,
    [...RUNNERS[runner]({ folder, sources, coverageFolder }), `--outputFile=${report}`, ...tests],
    { cwd: folder, env: { ...process.env, NO_COLOR: '1' }, stdio: ['ignore', output, output] },
  );
  fs.closeSync(output);
  const [results, coverage] = [report, path.join(coverageFolder, 'coverage-summary.json')].map(readJson);
  if (!results || !coverage) throw new Error(`${runner} gave no results or no coverage; see ${log}`);
  return {
    status,
    outcomes: new Map(results.testResults.map((result) => [path.relative(folder, result.name), outcomeOf(result)])),
    branches: new Map(sources.map((source) => [source, coverage[path.join(folder, source)]?.branches])),
  };
}

/** For each test file, the compiler's messages and the files that it imports. */
export function compileTests(folder, tests) {
  const ts = createRequire(path.join(folder, 'package.json'))('typescript');
  const config = TEST_CONFIGS.map((name) => path.join(folder, name)).find((file) => fs.existsSync(file));
  const { options, fileNames } = ts.getParsedCommandLineOfConfigFile(config, {}, ts.sys);
  const program = ts.createProgram([...fileNames, ...tests.map((test) => path.join(folder, test))], options);
  const messageOf = ({ file, start, messageText }) =>
    `line ${file.getLineAndCharacterOfPosition(start).line + 1}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`;
  const importsOf = (file) =>
    ts
      .preProcessFile(ts.sys.readFile(file), true, true)
      .importedFiles.flatMap(
        ({ fileName }) => ts.resolveModuleName(fileName, file, options, ts.sys).resolvedModule ?? [],
      )
      .map(({ resolvedFileName }) => path.relative(folder, resolvedFileName));
  const accountOf = (file) => ({ typeErrors: typeErrorsIn(program, file).map(messageOf), imports: importsOf(file) });
  return new Map(tests.map((test) => [test, accountOf(path.join(folder, test))]));
}
