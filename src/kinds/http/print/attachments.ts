import type { Step } from '../../../model/test/scenario';
import type { ObjectValue } from '../../../model/test/value';
import type { Dialect } from '../../../render/dialects/dialect';
import { declareVariable, type SuitePlan, type TestContext } from '../../../render/kind-printer';
import { printObject } from '../../../render/values/syntax';
import { endpointOf, type Endpoint } from '../model/endpoint';
import { inputOf, type HttpRequest } from '../model/request';

function attachedIn(endpoints: readonly Endpoint[], step: Step): ObjectValue | undefined {
  const endpoint = endpointOf(endpoints, step);
  const attached = endpoint && inputOf(endpoint, step.args, 'attached');
  return attached?.kind === 'object' ? attached : undefined;
}

/** The suite's `attached` variable, which holds what earlier middleware would have put on the request. */
export class Attachments {
  /** Undefined when no test attaches anything. */
  readonly variable: string | undefined;

  constructor(
    private readonly endpoints: readonly Endpoint[],
    { tests, scope }: SuitePlan,
  ) {
    const steps = tests.flatMap(({ scenario }) => scenario.steps);
    const isUsed = steps.some((step) => attachedIn(endpoints, step)?.entries.length);
    this.variable = isUsed ? scope.declare('attached') : undefined;
  }

  declarations(dialect: Dialect): string[] {
    return declareVariable(dialect, this.variable, () => 'object');
  }

  reset(): string[] {
    return this.variable ? [`${this.variable} = {};`] : [];
  }

  /** Adds the statement that fills the variable for a request, unless it is still empty and should stay so. */
  assign({ test, values }: TestContext, step: Step, { attached }: HttpRequest): void {
    const isFirst = test.scenario.steps.find((each) => endpointOf(this.endpoints, each)) === step;
    if (!this.variable || attached?.kind !== 'object' || (attached.entries.length === 0 && isFirst)) return;
    const entries = attached.entries.map(({ key, value }) => [key, values.print(value, { name: key })] as const);
    values.statements.push(`${this.variable} = ${printObject(entries)};`);
  }
}
