import { declareVariable, type KindPrinter } from '../../../render/kind-printer';
import { access, printCall } from '../../../render/values/syntax';
import type { ValuePrinter } from '../../../render/values/value-printer';
import { initialisersBefore, LIFECYCLE_KIND, type Lifecycle, type LifecycleCall } from '../model/lifecycle';

function printHook(owner: string, { member, args, isAsync }: LifecycleCall, values: ValuePrinter): string {
  const type = (index: number) => (): string =>
    `Parameters<typeof ${access(owner.replace('?', ''), member)}>[${index}]`;
  const printed = args.map((value, index) => values.print(value, { name: 'context', type: type(index) }));
  return `${isAsync ? 'await ' : ''}${printCall(access(owner, member), printed)};`;
}

export const lifecyclePrinter: KindPrinter<Lifecycle> = {
  name: LIFECYCLE_KIND,
  suite(lifecycle, { variable }) {
    const closes = lifecycle.finalisers.length > 0;
    return {
      closes,
      setUp({ dialect, values, isShared, mayBeUnbuilt, subjectType }) {
        const owner = mayBeUnbuilt ? `${variable}?` : variable;
        const calls = lifecycle.finalisers.map((call) => printHook(owner, call, values));
        return {
          declarations: declareVariable(dialect, (isShared || closes) && variable, subjectType),
          after: [...values.statements, ...calls],
        };
      },
      construction({ test, values }, _declare, byHand) {
        byHand();
        for (const call of initialisersBefore(lifecycle, test.scenario.steps))
          values.statements.push(printHook(variable, call, values));
      },
    };
  },
};
