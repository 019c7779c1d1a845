import { UserError } from '../../model/errors';
import { callTarget } from '../../model/trace/offers';
import { visitFlow } from '../../model/trace/trace';
import { Draft } from '../editing/draft';
import { lineOf, stepAround } from '../editing/syntax';
import { hookAround, targetTest, testAround } from '../editing/tests';
import { plainAnswer, type Answer } from '../mocking/answers';
import { addBareMock, literalOfDouble, propertyNamed } from '../mocking/doubles';
import { nearbyValues } from '../mocking/nearby-values';
import { functionTypeOf, sourceCallOf } from '../mocking/source-call';
import { answering } from '../mocking/stub-call';
import { CAST_LEVELS, MOST_VALUES } from './new-values';
import type { Repair, RepairContext, Repairer } from './repair';

/** Adds the member where the double is made, so that one repair serves all the tests that share it. */
function memberRepair(context: RepairContext): Repair[] {
  const call = sourceCallOf(context);
  const test = targetTest(context);
  const literal = literalOfDouble(context, test, call);
  if (!literal || propertyNamed(literal, call.name)) return [];
  const spelled = (answer: Answer | undefined, castLevel: number): Draft => {
    const draft = new Draft(context);
    const step = stepAround(literal, (testAround(literal) ?? hookAround(literal))?.callback);
    const stub =
      answer &&
      answering(call, answer, answer.value.kind === 'literal')(
        draft,
        step,
        () => functionTypeOf(draft, call),
        castLevel,
      );
    const { mocks } = draft.dialect;
    if (stub?.statements.length) draft.insertBefore(step, stub.statements.join('\n'));
    addBareMock(draft, literal, call.name, mocks.stub(mocks.newMock(), stub ? [stub.stubbing] : []));
    return draft;
  };
  const plain = plainAnswer(call);
  const answers = [plain, ...nearbyValues(call, plain.value, [0, 1, '']).map((value) => ({ ...plain, value }))];
  const givesNothing = plain.value.kind === 'literal' && plain.value.value === undefined;
  const bare = call.record.discarded || givesNothing ? [undefined] : [];
  return [
    {
      summary: `Gave the double the new call ${call.record.label}.`,
      line: lineOf(literal),
      isCertain: true,
      alternatives: [...bare, ...answers]
        .slice(0, MOST_VALUES)
        .map((answer) => () => CAST_LEVELS.map((level) => spelled(answer, level))),
    },
  ];
}

/** Gives doubles the members that the code now calls on them. */
export const completeDoubles: Repairer = (context) => {
  const repairs: Repair[] = [];
  for (const test of context.run.tests.filter(({ status }) => status === 'failed')) {
    visitFlow(test.flow, (node, stack) => {
      if (node.kind !== 'missing' || node.madeByTest || !node.site) return;
      try {
        repairs.push(...memberRepair({ ...context, target: callTarget(test, node, stack) }));
      } catch (error) {
        // A call or a test that cannot be found in the text leaves its test failing, which is reported.
        if (!(error instanceof UserError)) throw error;
      }
    });
  }
  return repairs;
};
