import { ts } from 'ts-morph';
import { ShapeBuilder } from '../../analysis/shapes/shape-builder';
import type { Shapes } from '../../model/subject/shape';
import { plainValue } from '../../model/test/plain-value';
import type { Value } from '../../model/test/value';
import { looseDoubleType } from '../../render/dialects/mock-dialect';
import type { Scope } from '../../render/values/scope';
import { ValuePrinter } from '../../render/values/value-printer';
import type { FixContext } from '../context';
import type { Draft } from '../editing/draft';
import { stepAround } from '../editing/syntax';
import { hookAround, scopesOf, testAround, type Block } from '../editing/tests';
import { nearbyValues } from '../mocking/nearby-values';
import { StubbedValues } from '../mocking/stubbed-value';

/** Each may cost a run of the file. */
export const MOST_VALUES = 6;
export const CAST_LEVELS = [0, 1, 2];

/** Values for a parameter or a field that the tests do not give yet. */
export class NewValues {
  /** The plainest first. Their doubles answer what the source asks of them. */
  readonly choices: Value[];
  private readonly shapes: Shapes;

  constructor(
    context: FixContext,
    readonly name: string,
    type: ts.Type,
    source: ts.SourceFile,
  ) {
    const builder = new ShapeBuilder(context.compiler, context.project.root, source);
    builder.references.lookFrom(context.file);
    const slot = builder.idOf(type);
    const shapes = (this.shapes = builder.finish());
    const plain = new StubbedValues(shapes, [source.pos, source.end]).of(plainValue(shapes, slot, name), name);
    // These most often leave a result as it was.
    const neutral = [0, 1, ''];
    this.choices = [plain, ...nearbyValues({ shapes, name, builder }, plain, neutral)].slice(0, MOST_VALUES);
  }

  /** An expression that needs no variable, for a place that is hoisted above them all. */
  inline(draft: Draft, at: ts.Node, value: Value): string {
    return new ValuePrinter(draft.dialect, this.shapes, draft.scopeAt(at)).inner(value, this.name);
  }

  /** The expression for a place in a test. What it needs declared goes before the place's statement. */
  print(draft: Draft, at: ts.Node, scope: Scope, value: Value, castLevel: number, type?: () => string): string {
    const castLevels = new Map([[value, castLevel]]);
    const printer = new ValuePrinter(draft.dialect, this.shapes, scope, { castLevels });
    const hook = hookAround(at, /^beforeEach$/);
    const step = stepAround(at, (testAround(at) ?? hook)?.callback);
    const place = { name: this.name, type };
    const isDouble =
      value.kind === 'object' &&
      value.entries.length > 0 &&
      value.entries.every((entry) => entry.value.kind === 'mock');
    if (!hook || !isDouble) {
      const text = printer.print(value, place);
      if (printer.statements.length > 0) draft.insertBefore(step, printer.statements.join('\n'));
      return text;
    }
    // A double of the shared set-up gets a variable of the suite, through which each test can stub it.
    const variable = scope.declare(this.name);
    const double = printer.inner(value, this.name);
    const methods = value.entries.map(({ key }) => key);
    const annotation = draft.imports.typed ? `: ${looseDoubleType(draft.dialect.mocks, methods)}` : '';
    declareInSuite(draft, hook, `let ${variable}${annotation};`);
    draft.insertBefore(step, [...printer.statements, `${variable} = ${double};`].join('\n'));
    return printer.cast(value, variable, place);
  }
}

function declareInSuite(draft: Draft, hook: Block, declaration: string): void {
  const statement = stepAround(hook.call);
  const last = scopesOf(hook.call)[0]!.statements.findLast(
    (each) => ts.isVariableStatement(each) && each.end <= statement.pos,
  );
  if (last) draft.insertAfter(last, declaration);
  else draft.insertBefore(statement, declaration, { blankAfter: true });
}

/** One scope for all the places in a function, so that two of them do not declare the same name. */
export function scopesFor(draft: Draft): (node: ts.Node) => Scope {
  const scopes = new Map<ts.Node | undefined, Scope>();
  return (node) => {
    const owner = ts.findAncestor(node, ts.isFunctionLike);
    const scope = scopes.get(owner) ?? draft.scopeAt(node);
    scopes.set(owner, scope);
    return scope;
  };
}

/** Every list of choices that differs from the plainest in at most one place. */
export function variations(all: readonly NewValues[]): Map<NewValues, Value>[] {
  const plainest = new Map(all.map((values) => [values, values.choices[0]!]));
  const others = all.flatMap((values) =>
    values.choices.slice(1).map((choice, rank) => ({ rank, chosen: new Map([...plainest, [values, choice]]) })),
  );
  return [plainest, ...others.sort((a, b) => a.rank - b.rank).map(({ chosen }) => chosen)].slice(0, MOST_VALUES);
}
