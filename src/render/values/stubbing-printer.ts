import type { FunctionShape, Shapes } from '../../model/subject/shape';
import { RESULT } from '../../model/test/module-mock';
import type { Behavior, MockValue, Value } from '../../model/test/value';
import { variableName } from '../../model/words/names';
import type { Stubbing } from '../dialects/mock-dialect';
import { nameOfAnswer } from './data-values';
import { printCallingBack, printDeparture } from './fakes';

/** What the printer of a test's values lends for the answers of a mock. */
export interface StubbingContext {
  shapes: Shapes;
  isTyped: boolean;
  /** Whether the compiler has refused the value. */
  isRefused(value: Value): boolean;
  marked(value: Value, text: string): string;
  print(value: Value, place: { name: string; type?: () => string }): string;
  inner(value: Value, name: string): string;
  expression(value: Value, name: string): string;
  declare(value: Value, wish: string, text: string, annotation: string): string;
}

/** One behaviour of a mock, for a dialect to print. `type` gives the type of the mocked function, if the mock has one. */
export function printStubbing(
  values: StubbingContext,
  mock: MockValue,
  behavior: Behavior,
  name: string,
  type?: () => string,
): Stubbing {
  const fake = (text: string): Stubbing => ({
    does: 'fake',
    value: values.marked(mock, type && values.isRefused(mock) ? `(${text}) as unknown as ${type()}` : text),
  });
  const typed = (annotation: string): string => (values.isTyped ? annotation : '');
  switch (behavior.does) {
    case 'return-this':
      return { does: 'return-this', value: '' };
    case 'leave':
      return fake(printDeparture(behavior));
    case 'stay-pending':
      return { does: 'return', value: 'new Promise(() => {})' };
    case 'throw':
    case 'reject':
      return {
        does: behavior.does,
        value: values.inner(behavior.value, 'error'),
        isLiteral: behavior.value.kind === 'literal',
      };
    case 'delegate':
      return fake(values.expression(behavior.value, name));
    case 'look-up': {
      const table = values.declare(
        behavior.value,
        'values',
        values.expression(behavior.value, 'value'),
        typed(': Record<string, unknown>'),
      );
      return fake(`(key${typed(': string')}) => ${table}[key]`);
    }
    case 'call-back': {
      const args = behavior.args.map((argument) => values.inner(argument, 'value'));
      const called = { shape: values.shapes[mock.shape]!, isTyped: type !== undefined };
      return fake(printCallingBack(values.shapes, called, args, typed));
    }
    default: {
      // A mock that is constructed needs a function of its own.
      if ((values.shapes[mock.shape] as FunctionShape).constructs) {
        const instance = values.print(behavior.value, {
          name: name === RESULT ? 'instance' : variableName(name),
          type: type && (() => `InstanceType<${type()}>`),
        });
        return { does: 'fake', value: `function () { return ${instance}; }` };
      }
      const returns =
        type &&
        ((): string => (behavior.does === 'resolve' ? `Awaited<ReturnType<${type()}>>` : `ReturnType<${type()}>`));
      return {
        does: behavior.does,
        value: values.print(behavior.value, { name: nameOfAnswer(name), type: returns }),
      };
    }
  }
}
