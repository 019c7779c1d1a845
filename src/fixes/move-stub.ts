import { ts } from 'ts-morph';
import { UserError } from '../model/errors';
import { visitFlow } from '../model/trace/trace';
import { isStubMethod, STUB_METHODS } from '../model/words/vocabulary';
import type { Fix, FixContext, DraftTest } from './context';
import { Draft } from './editing/draft';
import { addToSuite, hookCode } from './editing/hooks';
import { localsOf } from './editing/locals';
import { calledName, contains, findAll, gist, rootOf, stepsOf } from './editing/syntax';
import { findTest, hookAround, hooksIn, scopesOf, targetNode, testAround, testsIn, type Block } from './editing/tests';
import { firstSound } from './editing/verify';

const BEFORE_ANSWER = new RegExp(`\\.(?=${STUB_METHODS})`);

function stubAt(context: FixContext, block: Block | undefined, node: ts.Node, where: string): ts.ExpressionStatement {
  const offset = context.target.offset ?? node.getStart();
  const step = block && stepsOf(block.callback).find((each) => each.end >= offset);
  const isStub =
    step &&
    ts.isExpressionStatement(step) &&
    findAll(step, ts.isCallExpression).some((call) => isStubMethod(calledName(call) ?? ''));
  if (isStub) return step;
  throw new UserError(`There is no statement here that stubs a call in ${where}.`, 'Put the cursor on one.');
}

const textsOf = (nodes: ts.Node[]): string[] => nodes.map((node) => node.getText());

/** Moves a stub, with the values that only it uses, into `beforeEach`, and drops its twins from the suite's other tests. */
export const moveStubToSetUp: Fix = async (context) => {
  const node = targetNode(context);
  const test = testAround(node);
  const stub = stubAt(context, test, node, 'a test');
  const { own, shared } = localsOf(stub, test!.callback);
  const double = rootOf(stub.expression)?.text;
  if (
    [...own, ...shared].some((each) =>
      findAll(each, ts.isVariableDeclaration).some(({ name }) => name.getText() === double),
    )
  ) {
    throw new UserError(
      `${double} is made inside this test, so shared set-up cannot stub it.`,
      `Move ${double} to beforeEach first.`,
    );
  }
  const draft = new Draft(context);
  const suite = scopesOf(stub)[0]!;
  const hook = hooksIn(suite, /^beforeEach$/).at(-1);
  const moved = textsOf([...own, stub]);
  if (hook && shared.length > 0) draft.insertBefore(hook.call.parent, textsOf(shared).join('\n'), { blankAfter: true });
  if (hook) draft.append(hook.callback, moved.join('\n'));
  else addToSuite(draft, suite, [textsOf(shared).join('\n'), hookCode(draft, 'beforeEach', moved)].join('\n\n').trim());
  const wanted = [...shared, ...own, stub].map((each) => gist(each.getText()));
  for (const { callback } of testsIn(suite)) {
    const twins = stepsOf(callback).filter((step) => wanted.includes(gist(step.getText())));
    if (twins.length !== wanted.length) continue;
    const twin = localsOf(twins.at(-1)!, callback);
    const isStillNeeded = (step: ts.Node): boolean =>
      twin.shared.includes(step) && !textsOf(shared).map(gist).includes(gist(step.getText()));
    for (const step of twins) if (!isStillNeeded(step)) draft.remove(step);
  }
  return {
    files: await firstSound(context, [draft]),
    summary: 'Moved the stub to beforeEach.',
  };
};

function usesStub({ flow }: DraftTest, stub: ts.Node): boolean {
  const words = new Set(
    stub
      .getText()
      .split(BEFORE_ANSWER)[0]!
      .split(/[^\w$]+/),
  );
  let uses = false;
  visitFlow(flow, ({ kind, label, reach }) => {
    const names = [label.split(/[. ]/), ...(reach?.callee ?? [])].map((path) => path.at(-1)!);
    uses ||= kind === 'stubbed' && names.some((name) => words.has(name));
  });
  return uses;
}

/** Moves a stub from `beforeEach` into the tests that call it without stubbing it themselves. */
export const moveStubToTest: Fix = async (context) => {
  const node = targetNode(context);
  const hook = hookAround(node, /^beforeEach$/);
  const stub = stubAt(context, hook, node, 'beforeEach');
  const { own, shared } = localsOf(stub, hook!.callback);
  if (shared.length > 0)
    throw new UserError(
      'The stub uses a variable that the rest of this hook needs too.',
      'Declare that variable in the suite first.',
    );
  const mock = gist(stub.getText()).split(BEFORE_ANSWER)[0]!;
  const overrides = ({ callback }: Block): boolean =>
    stepsOf(callback).some(
      (step) =>
        gist(step.getText()).startsWith(`${mock}.`) && !/Once\(|\.(onCall|withArgs|on\w+Call)\(/.test(step.getText()),
    );
  const ran = (await context.trial({})).tests.filter((test) => usesStub(test, stub));
  const found = ran.flatMap(
    ({ titles, location }) => findTest(context.file, { test: titles, testLine: location?.line }) ?? [],
  );
  const users = testsIn(scopesOf(stub)[0]!).filter(
    (test) => found.some(({ call }) => contains(call, test.call)) && !overrides(test),
  );
  if (users.length === 0) throw new UserError('No test uses this stub.', 'Remove it instead.');
  const draft = new Draft(context);
  for (const { callback } of users) draft.prepend(callback, textsOf([...own, stub]).join('\n'));
  const emptiesHook = stepsOf(hook!.callback).length === own.length + 1;
  for (const step of emptiesHook ? [hook!.call.parent] : [...own, stub]) draft.remove(step);
  const files = await firstSound(context, [draft]);
  return {
    files,
    summary: `Moved the stub into ${users.length === 1 ? 'the one test that uses' : `the ${users.length} tests that use`} it.`,
  };
};
