import type { CallExpression, Node } from '@babel/types';
import { parseProgram } from '../../instrument/parse';
import { around, calledName, givesAnswer, mockOf, nodesIn, spanOf, type Placed, type Span } from './syntax';

/** Which tests get an answer that a `beforeEach` gives to a mock. Only a run can tell. */
export interface AnswerUse {
  file: string;
  /** Of the call that gives the answer. */
  span: Span;
  /** The titles of each test, suites first. */
  users: string[][];
}

/** The calls that give mocks their answers before each test. Of a chain, only the last. */
export function defaultAnswersIn(text: string, file: string): Placed[] {
  return nodesIn(parseProgram(text, file)).filter(
    (placed) =>
      givesAnswer(placed.node) &&
      placed.parent?.node.type !== 'MemberExpression' &&
      around(placed, (node) => calledName(node) === 'beforeEach'),
  );
}

/** The member that a call such as `vi.spyOn(rates, 'of')` replaces. */
function replacedMember(mock: Node): string | undefined {
  const key = mock.type === 'CallExpression' ? mock.arguments[1] : undefined;
  return key?.type === 'StringLiteral' ? key.value : undefined;
}

/** What can go when no test gets an answer. A spy stays as long as `rest`, the code of the tests, names it. */
export function spansOfAnswer({ node, parent }: Placed, rest: string): Span[] {
  const mock = mockOf(node as CallExpression);
  const member = replacedMember(mock);
  if (member !== undefined && rest.split(/[^\w$]+/).includes(member)) return [];
  return [parent?.node.type === 'ExpressionStatement' ? spanOf(parent) : { start: mock.end!, end: node.end! }];
}
