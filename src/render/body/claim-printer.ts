import { idsInRule, type Claim, type Code, type Rule } from '../../model/test/rule';
import { actionIndex, constructionLength, valuesOf, type Step, type StepRun } from '../../model/test/scenario';
import type { TestCase } from '../../model/test/test-case';
import { descendants } from '../../model/test/value';
import { printRelation } from '../dialects/relations';
import type { SubjectSource } from '../set-up/subject-source';
import { iterableOf } from '../values/syntax';
import type { ValuePrinter } from '../values/value-printer';
import { folded, type Line } from './loops';
import type { StepPrinter, SuiteContext } from './step-printer';

/** One action stands apart from its assertions; several each stand with their own. */
function paragraphs(lines: readonly Line[]): string {
  const resumes = (index: number): boolean => index > 0 && lines[index - 1]!.asserts && !lines[index]!.asserts;
  const alternates = lines.some((_, index) => resumes(index));
  const starts = (index: number): boolean =>
    alternates ? resumes(index) : index > 0 && lines[index]!.asserts && !lines[index - 1]!.asserts;
  return lines.map(({ text }, index) => (starts(index) ? `\n${text}` : text)).join('\n');
}

/** Prints what follows the set-up in a test that states a rule: its steps, with the claims between them. */
export class ClaimPrinter {
  private readonly lines: Line[] = [];
  private readonly rule: Rule;
  private readonly mentions: number[];

  constructor(
    private readonly suite: SuiteContext,
    private readonly test: TestCase,
    private readonly values: ValuePrinter,
    private readonly steps: StepPrinter,
  ) {
    this.rule = test.rule!;
    this.mentions = [
      ...idsInRule(this.rule),
      ...test.scenario.steps.flatMap((step) => ('on' in step ? [step.on] : [])),
      ...descendants(valuesOf(test.scenario)).flatMap((value) => (value.kind === 'same' ? [value.of] : [])),
    ];
  }

  /** `given` holds the statements that have made the subject, unless making it is all that the test does. */
  body(given: readonly string[], source: SubjectSource): string {
    const { scenario, runs } = this.test;
    const printed = actionIndex(scenario) > 0 ? constructionLength(scenario) : 0;
    this.values.statements.unshift(...given);
    scenario.steps.forEach((step, index) => {
      const claims = this.rule.claims.filter(({ after }) => after === step.id);
      if (index < printed) return claims.forEach((claim) => this.assert(claim));
      this.step(step, runs[index]!, claims, index === 0 && constructionLength(scenario) > 0 ? source : undefined);
    });
    let counter: string | undefined;
    return paragraphs(folded(this.lines, () => (counter ??= this.values.scope.declare('turn'))));
  }

  private add(text: string, asserts: boolean): void {
    this.lines.push(...this.values.statements.splice(0).map((statement) => ({ text: statement, asserts: false })));
    if (text !== '') this.lines.push({ text, asserts });
  }

  private code(code: Code): string {
    const print = (part: Code[number]): string => {
      if (typeof part === 'string') return part;
      const text = this.values.inner(part, 'value');
      return code.length > 1 && part.kind === 'literal' && /^[-\d]/.test(text) ? `(${text})` : text;
    };
    return code.map(print).join('');
  }

  private step(step: Step, run: StepRun, claims: readonly Claim[], subject: SubjectSource | undefined): void {
    const { assertions } = this.suite.dialect;
    const notes = this.rule.notes.filter(({ before }) => before === step.id);
    const isNeeded = (id: number): boolean =>
      ('on' in step && step.on === id) || descendants(step.args).some((arg) => arg.kind === 'same' && arg.of === id);
    // The other notes may speak of the step's arguments, which get their names as the step is printed.
    notes.filter(({ id }) => isNeeded(id)).forEach((note) => this.note(note));
    const expression = this.steps.expression(step);
    notes.filter(({ id }) => !isNeeded(id)).forEach((note) => this.note(note));
    const [first] = claims;
    const isAsync = run.ending === 'awaited';
    const body = step.kind === 'set' ? `{ ${expression}; }` : expression;
    if (first?.is === 'thrown')
      this.add(isAsync ? assertions.rejects(expression, {}) : assertions.throws(body, {}), true);
    else if (first?.is === 'completed' && !isAsync) this.add(assertions.doesNotThrow(body), true);
    else if (!subject && run.elapsedMs === 0 && run.iterated !== 'async' && this.isUsedAtOnce(step, claims)) {
      const awaited = isAsync ? `(await ${expression})` : expression;
      this.values.setName(step.id, run.iterated ? `[...${iterableOf(expression)}]` : awaited);
    } else if (expression !== '') {
      const wishes = [this.rule.names?.[step.id] ?? [], this.steps.namesFor(step)].flat();
      const name =
        subject?.variable ?? (this.mentions.includes(step.id) ? this.values.scope.declare(...wishes) : undefined);
      if (name !== undefined) this.values.setName(step.id, name);
      const declare = subject && subject.from !== 'test-alone' ? '' : 'const ';
      this.add(this.steps.statement(expression, run, name, declare), false);
    }
    for (const claim of claims) this.assert(claim);
  }

  private note({ id, name, code }: Rule['notes'][number]): void {
    const text = this.code(code);
    const variable = name && this.values.scope.declare(name);
    if (variable) this.add(`const ${variable} = ${text};`, false);
    this.values.setName(id, variable ?? text);
  }

  /** Whether the step can stand inside its assertion or the next call, as nothing runs first there and nothing else needs it. */
  private isUsedAtOnce(step: Step, [claim]: readonly Claim[]): boolean {
    const { id } = step;
    const { steps } = this.test.scenario;
    const next = steps[steps.indexOf(step) + 1];
    const isPlainCall = !this.rule.names?.[id] && !this.rule.notes.some(({ before }) => before === next?.id);
    const passed = !claim && isPlainCall ? next?.args[0] : undefined;
    const hole = claim && 'actual' in claim ? claim.actual.find((part) => typeof part !== 'string') : passed;
    return hole?.kind === 'same' && hole.of === id && this.mentions.filter((each) => each === id).length === 1;
  }

  private assert(claim: Claim): void {
    const { dialect } = this.suite;
    if (claim.is === 'called')
      this.add(dialect.mocks.expectCallCount(this.values.nameOf(claim.mock), claim.times), true);
    else if ('actual' in claim) {
      const expected = 'expected' in claim ? this.code(claim.expected) : undefined;
      this.add(printRelation(dialect, claim.is, this.code(claim.actual), expected), true);
    }
  }
}
