import { optionOfKind } from '../../model/subject/shape';
import type { SubjectFile } from '../../model/subject/subject';
import type { Reference } from '../../model/test/reference';
import type { Step } from '../../model/test/scenario';
import type { TestCase } from '../../model/test/test-case';
import { variableName } from '../../model/words/names';
import { PINNED_RANDOM } from '../../model/words/samples';
import { TestPrinter } from '../body/test-printer';
import type { Dialect } from '../dialects/dialect';
import { Scope } from '../values/scope';
import { quote } from '../values/syntax';

/** A reusable contract, applied to one class. */
export interface AppliedSuite {
  title: string;
  suite: Reference;
  subject: number;
  construction: Step[];
}

/** A function that makes a new instance. It names no type arguments, as the suite's own parameter decides them. */
function printFactory(dialect: Dialect, scope: Scope, file: SubjectFile, applied: AppliedSuite): string {
  const declared = file.subjects[applied.subject]!;
  const subject = { ...declared, instances: { ...declared.instances!, typeArguments: [] } };
  const steps = applied.construction;
  const isAsync = (step: Step): boolean =>
    step.kind === 'call' && optionOfKind(file.shapes, step.signature.returns, 'promise') !== undefined;
  const test: TestCase = {
    scenario: { subject: applied.subject, steps, stubs: [], environment: [], random: PINNED_RANDOM },
    runs: steps.map((step) => ({ ending: isAsync(step) ? 'awaited' : 'returned', elapsedMs: 0 })),
    uses: { clock: false, random: false, environment: [], atConstruction: false },
    ...{ checks: [], calledAtConstruction: [] },
  };
  const inner = new Scope([], scope);
  const variable = inner.declare(variableName(subject.name), 'instance');
  const statements = new TestPrinter({ dialect, file, subject, doubles: [], spies: [] }, test, inner, {}).construction(
    variable,
    'const ',
  );
  const start = `const ${variable} = `;
  const isOneCall = statements.length === 1 && statements[0]!.startsWith(start);
  const body = isOneCall
    ? statements[0]!.slice(start.length, -1)
    : `{\n${statements.join('\n')}\nreturn ${variable};\n}`;
  return `${steps.some(isAsync) ? 'async ' : ''}() => ${body}`;
}

export function printAppliedSuite(dialect: Dialect, scope: Scope, file: SubjectFile, applied: AppliedSuite): string {
  const { imports } = dialect;
  const call = `${imports.value(applied.suite)}(${printFactory(dialect, scope, file, applied)});`;
  return `${imports.fromRunner('describe')}(${quote(applied.title)}, () => {\n${call}\n});`;
}
