import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { CLI } from './processes.mjs';

export function readJson(file) {
  return fs.existsSync(file) ? JSON.parse(fs.readFileSync(file, 'utf8')) : undefined;
}

export function typeErrorsIn(program, file) {
  const source = program.getSourceFile(file);
  return [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)];
}

/** Judges the tests for one source file with tools that share no code with the generator. */
export class Judge {
  constructor(root, project, source) {
    Object.assign(this, { root, project, source });
    this.test = source.replace(/\.\w+$/, '.test$&');
    this.scratch = path.join(root, '.results');
  }

  verdict(withMutants) {
    const testPath = path.join(this.project, this.test);
    fs.rmSync(this.scratch, { recursive: true, force: true });
    fs.rmSync(testPath, { force: true });
    const { seconds } = this.node([CLI, 'generate', this.source, '--out', this.test, '--seed', '1']);
    try {
      const failed = (verdict) => ({ verdict, seconds, branches: 0, lines: 0, mutants: 0 });
      if (!fs.existsSync(testPath)) return failed('no file');
      const plain = this.vitest([]);
      if (!plain.passed) return failed('fails');
      const coverage = this.coverageElsewhere();
      if (!coverage) return failed('unstable');
      const { typeErrors, silenced } = this.compile(testPath);
      const text = fs.readFileSync(testPath, 'utf8');
      fs.writeFileSync(`${testPath}.txt`, text);
      return {
        verdict: typeErrors > 0 ? 'type errors' : 'ok',
        seconds,
        branches: coverage.branches.pct,
        lines: coverage.lines.pct,
        mutants: withMutants ? this.mutationScore() : undefined,
        tests: plain.tests,
        linesPerTest: text.split('\n').length / plain.tests,
        timesOneRun: seconds / plain.seconds,
        silenced,
      };
    } finally {
      // Left in place, it would pass for one of the project's own tests and steer the next generation.
      fs.rmSync(testPath, { force: true });
    }
  }

  node(args, env) {
    const start = performance.now();
    const { status } = spawnSync(process.execPath, args, {
      cwd: this.project,
      env: { ...process.env, ...env },
      stdio: 'ignore',
    });
    return { status, seconds: (performance.now() - start) / 1000 };
  }

  vitest(flags, env) {
    const report = path.join(this.scratch, 'tests.json');
    const command = [
      path.join(this.root, 'node_modules/vitest/vitest.mjs'),
      'run',
      this.test,
      '--expect.requireAssertions',
    ];
    const { status, seconds } = this.node([...command, '--reporter=json', `--outputFile=${report}`, ...flags], env);
    const tests = readJson(report)?.numPassedTests ?? 0;
    return { passed: status === 0 && tests > 0, tests, seconds };
  }

  /** Undefined when the tests fail in another order and time zone. */
  coverageElsewhere() {
    const folder = path.join(this.scratch, 'coverage');
    const coverage = {
      enabled: true,
      provider: 'istanbul',
      reporter: 'json-summary',
      include: this.source,
      reportsDirectory: folder,
    };
    const flags = [
      '--sequence.shuffle.tests',
      '--sequence.seed=7',
      ...Object.entries(coverage).map(([name, value]) => `--coverage.${name}=${value}`),
    ];
    return this.vitest(flags, { TZ: 'Pacific/Chatham' }).passed
      ? readJson(path.join(folder, 'coverage-summary.json')).total
      : undefined;
  }

  compile(testPath) {
    const { options, fileNames } = ts.getParsedCommandLineOfConfigFile(
      path.join(this.project, 'tsconfig.json'),
      {},
      ts.sys,
    );
    const program = ts.createProgram([testPath, ...fileNames.filter((name) => name.endsWith('.d.ts'))], options);
    const source = program.getSourceFile(testPath);
    const silencersIn = (node) => {
      const isOne =
        node.kind === ts.SyntaxKind.AnyKeyword ||
        (ts.isAsExpression(node) && node.type.kind === ts.SyntaxKind.NeverKeyword);
      return node.getChildren(source).reduce((sum, child) => sum + silencersIn(child), Number(isOne));
    };
    return {
      typeErrors: typeErrorsIn(program, testPath).length,
      silenced: silencersIn(source) + source.text.split('@ts-').length - 1,
    };
  }

  mutationScore() {
    const [config, report] = [path.join(this.scratch, 'stryker.json'), path.join(this.scratch, 'mutants.json')];
    const runner = { testRunner: 'vitest', plugins: ['@stryker-mutator/vitest-runner'], concurrency: 2 };
    const scope = { mutate: [this.source], testFiles: [this.test], inPlace: true, disableTypeChecks: false };
    fs.writeFileSync(
      config,
      JSON.stringify({ ...runner, ...scope, reporters: ['json'], jsonReporter: { fileName: report } }),
    );
    this.node([path.join(this.root, 'node_modules/@stryker-mutator/core/bin/stryker.js'), 'run', config]);
    const statuses = Object.values(readJson(report)?.files ?? {}).flatMap(({ mutants }) =>
      mutants.map(({ status }) => status),
    );
    const caught = statuses.filter((status) => status === 'Killed' || status === 'Timeout').length;
    const missed = statuses.filter((status) => status === 'Survived' || status === 'NoCoverage').length;
    return caught === 0 ? 0 : (100 * caught) / (caught + missed);
  }
}
