import type { Program } from '../../analysis/compiler/program';
import * as phrases from '../../analysis/patterns/phrases';
import { castOf } from '../../analysis/patterns/roles';
import type { Diagram, DiagramProblem } from '../../model/subject/diagram';
import type { Cast, Staging } from '../../model/subject/diagram-test';
import type { Finding } from '../../model/test/finding';
import { Interactions } from '../../patterns/diagrams/interactions';
import { MOST_PATHS, pathsThrough } from '../../patterns/diagrams/paths';
import { stagingsOf, type Play } from '../../patterns/diagrams/staging';
import { printDiagramTests, type DiagramSuite } from '../../render/body/diagram-printer';
import { additionOf } from '../../render/file/addition';
import { formatted, merged, type Addition, type Destination } from '../../render/file/test-file';
import type { TestError } from '../../runners/runner';
import type { GenerateResult } from '../generation/generation-types';
import type { Job } from '../generation/job';
import { runText } from '../generation/run-text';
import { destinationOf } from '../generation/typed-text';
import { refusalOf, withTests } from './additions';

export { castOf };

const BLOCKED = /was blocked, because this run is isolated/;

/** A string says why the path cannot be tried. */
type Attempt = string | { passing: Staging } | { failing: Staging; error: TestError | undefined; isBlocked: boolean };

function circumstances(conditions: readonly string[]): string {
  return conditions
    .map((condition, index) => (index === 0 ? ` ${condition}` : `, ${condition}`))
    .join('')
    .replace(/(?<=^ when [^,]*), when /, ' and ');
}

function problemFinding(file: string, { line, message }: DiagramProblem): Finding {
  return { file, line, column: 1, kind: 'malformed-contract', message, plausible: true };
}

/** Turns the diagrams of one file into tests that pass, and findings for the paths that the code does not follow. */
export class DiagramStage {
  private readonly blank: Destination;

  constructor(
    private readonly job: Job,
    private readonly program: Program,
    private readonly cast: Cast,
    private readonly diagramFile: string,
  ) {
    this.blank = destinationOf(job, program, undefined);
  }

  async add(result: GenerateResult, diagram: Diagram, title: string): Promise<GenerateResult> {
    const paths = pathsThrough(diagram.body);
    const interactions = new Interactions(diagram, this.cast, phrases, paths[0]!.messages[0]?.from);
    const calls = paths.slice(0, MOST_PATHS).map((path) => interactions.callsOn(path));
    const problems = [...interactions.problems.values()].toSorted((a, b) => a.line - b.line);
    if (problems.length > 0)
      return {
        ...result,
        findings: [...result.findings, ...problems.map((problem) => problemFinding(this.diagramFile, problem))],
      };

    const destination = destinationOf(this.job, this.program, result.text);
    const [findings, notes] = [[...result.findings], [...result.notes]];
    if (paths.length > MOST_PATHS)
      notes.push(`${title} has more than ${MOST_PATHS} paths, and only the first ${MOST_PATHS} are tried.`);
    const suite: DiagramSuite = { title, stagings: [], castsQuotes: false };
    for (const [index, own] of calls.entries()) {
      const { conditions, hasLoop, line = diagram.line } = paths[index]!;
      const play = {
        title: `follows the diagram${circumstances(conditions)}`,
        conditions,
        hasLoop,
        calls: own,
        allCalls: calls.flat(),
      };
      if (destination.outline.titles.some(([outer, inner]) => outer === title && inner === play.title)) continue;
      const outcome = await this.stage(suite, play);
      const place = { file: this.diagramFile, line, column: 1 };
      if (typeof outcome === 'string') notes.push(`${title}${circumstances(conditions)} got no test: ${outcome}`);
      else if ('passing' in outcome) suite.stagings.push(outcome.passing);
      else
        findings.push({
          ...place,
          ...(await this.deviation({ ...suite, stagings: [outcome.failing] }, play, outcome.error)),
        });
    }
    const unwatched = [...new Set(suite.stagings.flatMap((staging) => staging.unwatched))];
    notes.push(
      ...unwatched.map((line) => `The message in line ${line} is not checked, as a test cannot watch that member.`),
    );
    return this.verified({ ...result, findings, notes }, destination, suite);
  }

  private additionFor(destination: Destination, suite: DiagramSuite): Addition {
    return additionOf(destination, (dialect, scope) =>
      printDiagramTests(dialect, scope, this.cast.shapes, [suite], destination.outline.declared),
    );
  }

  private async stage(suite: DiagramSuite, play: Play): Promise<Attempt> {
    this.job.task.progress(`Trying ${suite.title}${circumstances(play.conditions)}`);
    const stagings = stagingsOf(this.cast, play, false);
    const { acts, watches } = stagings[0]!;
    if (acts.length === 0) return 'no outside actor calls anything.';
    if (watches.length === 0 && acts.every(({ ending }) => !ending))
      return 'it has no interaction to watch and states no reply.';
    const attempt = await this.attempt(suite, stagings);
    return typeof attempt === 'string' || 'passing' in attempt || !attempt.isBlocked
      ? attempt
      : this.attempt(suite, stagingsOf(this.cast, play, true));
  }

  /** All the ways to stage a path are tried in one run. */
  private async attempt(suite: DiagramSuite, stagings: Staging[]): Promise<Attempt> {
    const refusal = (castsQuotes: boolean): string | undefined =>
      refusalOf(this.program, this.blank, this.additionFor(this.blank, { ...suite, stagings, castsQuotes }));
    suite.castsQuotes ||= refusal(false) !== undefined;
    const reason = suite.castsQuotes ? refusal(true) : undefined;
    if (reason !== undefined) return `it does not compile: ${reason}`;
    const numbered = stagings.map((staging, index) => ({ ...staging, title: String(index) }));
    const { tests, errors } = await runText(
      this.job,
      merged(this.blank, this.additionFor(this.blank, { ...suite, stagings: numbered })),
    );
    const results = stagings.map((_, index) => tests.find(({ titles }) => titles.at(-1) === String(index)));
    const passing = stagings[results.findIndex((result) => result?.status === 'passed')];
    const error = results[0]?.errors[0] ?? errors[0];
    return passing
      ? { passing }
      : { failing: stagings[0]!, error, isBlocked: BLOCKED.test(`${error?.message} ${error?.stack}`) };
  }

  private async deviation(
    suite: DiagramSuite,
    { conditions }: Play,
    error: TestError | undefined,
  ): Promise<Omit<Finding, 'file' | 'line' | 'column'>> {
    const text = await formatted(this.blank, this.additionFor(this.blank, suite), this.job.source);
    const oneLine = (each: string): string => each.replace(/\s+/g, ' ').replace(/,( [\]}])/g, '$1');
    const cause =
      error?.expected && error.actual
        ? `expected ${oneLine(error.expected)}, but got ${oneLine(error.actual)}`
        : error?.message.split('\n')[0];
    const lead =
      conditions.length > 0
        ? `No input was found with which the code follows ${suite.title}${circumstances(conditions)}`
        : `The code does not follow ${suite.title}`;
    return {
      kind: conditions.length > 0 ? 'suspicion' : 'broken-contract',
      message: `${lead}: ${cause}`,
      stack: error?.stack,
      plausible: true,
      reproduction: { testFile: this.job.testFile, text },
    };
  }

  /** The tests have passed among other attempts; they must also do so in the file as it will be. */
  private async verified(
    result: GenerateResult,
    destination: Destination,
    suite: DiagramSuite,
  ): Promise<GenerateResult> {
    if (suite.stagings.length === 0) return result;
    const addition = this.additionFor(destination, suite);
    const refusal = refusalOf(this.program, destination, addition);
    const text = await formatted(destination, addition, this.job.source);
    const { tests } = refusal === undefined ? await runText(this.job, text) : { tests: [] };
    const passing = suite.stagings.filter(({ title }) =>
      tests.some(({ titles, status }) => status === 'passed' && titles[0] === suite.title && titles[1] === title),
    );
    const dropped = suite.stagings.length - passing.length;
    if (dropped === 0)
      return withTests(
        result,
        text,
        passing.map(({ title }) => [suite.title, title]),
      );
    const notes = [...result.notes, `Dropped a test of ${suite.title}: ${refusal ?? 'it did not pass a second time'}`];
    return this.verified({ ...result, notes, dropped: result.dropped + dropped }, destination, {
      ...suite,
      stagings: passing,
    });
  }
}
