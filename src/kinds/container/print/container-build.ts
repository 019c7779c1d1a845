import type { Shapes } from '../../../model/subject/shape';
import { dataOf } from '../../../model/test/doubles';
import { actsOnInstance } from '../../../model/test/scenario';
import type { TestCase } from '../../../model/test/test-case';
import { descendants, fingerprint, type Value } from '../../../model/test/value';
import type { Imports } from '../../../render/file/imports';
import { creationStepOf, type SetUpContext, type SuitePlan, type TestContext } from '../../../render/kind-printer';
import type { SharedDouble } from '../../../render/set-up/shared-doubles';
import type { Scope } from '../../../render/values/scope';
import { printCall, quote } from '../../../render/values/syntax';
import { PARAMETER_TYPES, type Container, type ContainerTestData } from '../model/container';
import { printToken, type Override } from './dialects';

/** Builds the container when the tests cannot share one `beforeEach`. It takes the doubles that differ, by index. */
interface StartFunction {
  name: string;
  parameters: Map<number, string>;
}

/** Undefined when all the tests give the container the same doubles. */
function startOf(
  shapes: Shapes,
  tests: readonly TestCase[],
  doubles: readonly SharedDouble[],
  scope: Scope,
): StartFunction | undefined {
  const keyOf = (value: Value): string => {
    const double = doubles.find(({ values }) => values.has(value));
    if (!double)
      return descendants([value]).some(({ kind }) => kind === 'mock') ? `own ${value.id}` : fingerprint(value);
    return double.name + fingerprint(value.kind === 'object' ? dataOf(shapes, value) : []);
  };
  const earlyOf = ({ scenario, calledAtConstruction }: TestCase): string =>
    fingerprint(descendants(scenario.steps[0]!.args).filter(({ id }) => calledAtConstruction.includes(id!)));
  const differs = (key: (test: TestCase) => string): boolean => new Set(tests.map(key)).size > 1;
  const creation = tests[0]!.scenario.steps[0]!;
  const varying = [...creation.args.keys()].filter((index) =>
    differs(({ scenario }) => keyOf(scenario.steps[0]!.args[index]!)),
  );
  if (creation.kind !== 'call' || (varying.length === 0 && !differs(earlyOf))) return undefined;
  const nameOf = (index: number): string => `${creation.signature.parameters[index]!.name}Value`;
  return { name: scope.declare('start'), parameters: new Map(varying.map((index) => [index, nameOf(index)])) };
}

/** States the parameter types that the compiler left out. Only NestJS reads them late enough for that to help. */
function printMetadata(imports: Imports, container: Container): string[] {
  if (container.library !== 'nest') return [];
  const lines = container.providers.flatMap(({ reference, parameterTypes }) => {
    const types = parameterTypes?.map((token) => printToken(imports, token)).join(', ');
    return types ? [`Reflect.defineMetadata(${quote(PARAMETER_TYPES)}, [${types}], ${imports.value(reference)});`] : [];
  });
  return [
    ['// The tests are compiled without emitDecoratorMetadata, which NestJS needs for injection.', ...lines].join('\n'),
  ];
}

/** Prints the building of a container: in place, or through a `start` function where the tests' doubles differ. */
export class ContainerBuild {
  private readonly built: TestCase[];
  private readonly start: StartFunction | undefined;

  /** `printWith` gives the statements that build the container with these doubles, and make the subject ready. */
  constructor(
    private readonly container: Container,
    private readonly plan: SuitePlan,
    private readonly printWith: (imports: Imports, doubles: Override[]) => string[],
  ) {
    this.built = plan.tests.filter(({ scenario }) => actsOnInstance(scenario));
    this.start = startOf(plan.shapes, this.built, plan.doubles, plan.scope);
  }

  helpers(context: SetUpContext): string[] {
    const lacksMetadata = this.plan.tests.some(
      ({ kindData }) => (kindData as ContainerTestData | undefined)?.lacksMetadata,
    );
    return [
      ...(lacksMetadata ? printMetadata(context.dialect.imports, this.container) : []),
      ...(this.start ? [this.printStart(this.start, context)] : []),
    ];
  }

  statements({ dialect, test, steps }: TestContext): string[] {
    const { args, signature } = creationStepOf(test);
    const double = (index: number): string => steps.argument(args[index]!, { name: signature.parameters[index]!.name });
    if (this.start) return [`await ${printCall(this.start.name, [...this.start.parameters.keys()].map(double))};`];
    return this.print(dialect.imports, [...args.keys()].map(double));
  }

  private print(imports: Imports, doubles: readonly string[]): string[] {
    return this.printWith(
      imports,
      this.container.doubles.map((token, index): Override => [token, doubles[index]!]),
    );
  }

  private printStart(
    { name, parameters }: StartFunction,
    { dialect: { imports }, values, stepsOf }: SetUpContext,
  ): string {
    const test = this.built[0]!;
    const steps = stepsOf(test);
    const doubles = creationStepOf(test).args.map(
      (value, index) => parameters.get(index) ?? steps.argument(value, { name: 'value' }),
    );
    const declared = [...parameters.values()].map((each) => each + (imports.typed ? ': unknown' : ''));
    const body = [...values.statements.splice(0), ...this.print(imports, doubles)].join('\n');
    return `async function ${name}(${declared.join(', ')})${imports.typed ? ': Promise<void>' : ''} {\n${body}\n}`;
  }
}
