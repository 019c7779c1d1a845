import path from 'node:path';
import { isUnparsable, parseProgram } from '../../instrument/parse';
import { messageOf } from '../../model/errors';
import type { TestResult } from '../../runners/runner';
import { requireSyntax } from '../changes/syntax-check';
import { currentText } from '../edits/files';
import { secretsAtRest } from '../secret-gate';
import { placeAt, type Candidate, type Setting } from './candidate';
import { repeatedFormulas } from './formulas';
import { Comparison, type Compared } from './losses';
import { mocksOfSubjects } from './mocked-subjects';
import { judgeRuns, NOT_RUN, type RunVerdict } from './run-problems';
import { subjectsOf } from './subjects';
import { typeProblems } from './type-problems';
import type { Problem, Warning } from './verify-types';

const HIDES_TYPES = /(?<=(?:\/\/|\/\*+)\s*)@ts-(?:nocheck|ignore)\b/g;

export interface Verdict {
  problems: Problem[];
  warnings: Warning[];
  sources: Compared[];
  tests: TestResult[];
  /** The files that the tests read from disk themselves. */
  reads: string[];
  notes: string[];
}

/** Of a file that has no text yet. */
export const NO_VERDICT: Verdict = { problems: [], warnings: [], sources: [], tests: [], reads: [], notes: [] };

type FileVerdict = RunVerdict & { file: string; subjects: string[] };

/** Our parser takes a little less than the compiler, which has said what is wrong if it can. */
function syntaxProblems({ file, syntax }: Candidate, known: Problem[]): Problem[] | undefined {
  try {
    return void parseProgram(syntax.text, file);
  } catch (error) {
    if (!isUnparsable(error)) throw error;
    return known.length > 0 ? known : [{ kind: 'type-error', ...placeAt(syntax, 0), message: messageOf(error) }];
  }
}

function hiddenTypes({ syntax }: Candidate): Warning[] {
  return [...syntax.text.matchAll(HIDES_TYPES)].map(({ 0: comment, index }) => ({
    kind: 'hides-types',
    ...placeAt(syntax, index),
    message: `\`${comment}\` keeps the compiler from checking this code. Give the value its type.`,
  }));
}

/** A file whose subject is mocked away passes every other check. */
function idleProblems({ file, subjects, warnings }: FileVerdict, sources: Compared[]): Problem[] {
  const own = sources.filter((source) => subjects.includes(source.file));
  const mock = warnings.find(({ kind }) => kind === 'mocks-subject');
  if (!mock || own.length === 0 || own.some(({ runBy }) => runBy.has(file))) return [];
  const names = own.map((source) => path.basename(source.file)).join(' or ');
  return [
    { ...mock, kind: 'no-assertion', message: `No test runs any code of ${names}, so they assert only their mocks.` },
  ];
}

/** Admits test files that compile, pass every time, stay inside the guard, and lose nothing that their earlier versions had. */
export class Gate {
  private readonly comparisons = new Map<string, Comparison>();

  /** `earlier` has the earlier texts by path. What they reach and kill is measured once, for all later judgements. */
  constructor(
    private readonly setting: Setting,
    private readonly earlier: Record<string, string>,
    /** The source that the tests are about, if that is known. */
    private readonly subject?: string,
  ) {}

  async judge(texts: Record<string, string>): Promise<Verdict> {
    const setting = { ...this.setting, overlays: { ...this.setting.overlays, ...texts } };
    const files: FileVerdict[] = [];
    for (const file of Object.keys(texts)) files.push(await this.judgeFile(setting, file));

    const sources: Compared[] = [];
    for (const source of new Set(files.flatMap(({ subjects }) => subjects))) {
      const users = files.filter(({ subjects }) => subjects.includes(source));
      // Beside a file that does not run, everything would count as lost.
      if (users.some(({ hasRun }) => !hasRun)) continue;
      const comparison = this.comparisons.get(source) ?? new Comparison(this.setting, source, this.earlier);
      this.comparisons.set(source, comparison);
      sources.push(await comparison.with(Object.fromEntries(users.map(({ file }) => [file, texts[file]!]))));
    }
    const { problems, warnings, notes } = setting.workspace.secrets.hideIn({
      problems: [
        ...files.flatMap((each) => [...each.problems, ...idleProblems(each, sources)]),
        ...sources.flatMap(({ losses }) => losses),
      ],
      warnings: files.flatMap((each) => each.warnings),
      notes: [...new Set([...files, ...sources].flatMap((each) => each.notes))],
    });
    const [tests, reads] = [files.flatMap((each) => each.tests), files.flatMap((each) => each.reads)];
    return { problems, warnings, sources, tests, reads, notes };
  }

  private async judgeFile(setting: Setting, file: string): Promise<FileVerdict> {
    const { workspace, task, project, overlays } = setting;
    // The runner starts while the compiler loads.
    workspace.runnerFor(project);
    task.progress(`${path.basename(file)}: checking types`);
    const program = await workspace.programFor(project, overlays);
    const versions = [...new Set([this.earlier[file] ?? overlays[file]!, overlays[file]!])];
    const found = versions.flatMap((text) => subjectsOf(program, file, text, overlays));
    const subjects = [...new Set([...(this.subject ? [this.subject] : []), ...found])];
    requireSyntax({ sources: subjects.map((each) => ({ file: each, text: currentText(each, overlays) })) });

    const candidate = { ...setting, file, syntax: program.open(file, overlays[file]) };
    const typeErrors = typeProblems(program, candidate);
    const unparsed = syntaxProblems(candidate, typeErrors);
    const warnings = [
      ...mocksOfSubjects(program, candidate.syntax, subjects),
      ...repeatedFormulas(
        candidate.syntax,
        subjects.map((each) => program.open(each)),
      ),
      ...hiddenTypes(candidate),
    ];
    // The compiler quotes values too, and without a run nothing else would tell which are secret.
    if (unparsed) workspace.secrets.learn(secretsAtRest(project));
    const runs = unparsed ? NOT_RUN : await judgeRuns(candidate);
    const unmeasured = `${path.basename(file)} imports no source with code of its own, so no strength was measured.`;
    return {
      ...runs,
      file,
      subjects,
      problems: [...(unparsed ?? typeErrors), ...runs.problems],
      warnings: [...warnings, ...runs.warnings],
      notes: [...runs.notes, ...(subjects.length === 0 && runs.hasRun ? [unmeasured] : [])],
    };
  }
}
