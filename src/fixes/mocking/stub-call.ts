import { ts } from 'ts-morph';
import { UserError } from '../../model/errors';
import { optionOfKind } from '../../model/subject/shape';
import { childrenOf, descendants, type Value } from '../../model/test/value';
import { capitalize } from '../../model/words/names';
import { isStubMethod } from '../../model/words/vocabulary';
import type { MockDialect, Stubbing } from '../../render/dialects/mock-dialect';
import { access, printCall, printKey } from '../../render/values/syntax';
import { ValuePrinter } from '../../render/values/value-printer';
import type { FixContext } from '../context';
import { Draft } from '../editing/draft';
import { runAfterEach, stepsBefore } from '../editing/hooks';
import { calledName, contains, findAll, gist, stepAround, stepsOf } from '../editing/syntax';
import { callsLike, hookAround, hooksOf, targetTest, testAround, type Block } from '../editing/tests';
import { answerName, failingAnswer, type Answer } from './answers';
import { addBareMock, bareMockIn, literalOfDouble, loosenCast, propertyNamed } from './doubles';
import {
  assignedMock,
  dialectOf,
  existingMocks,
  heldMock,
  newMocks,
  pathsInScope,
  type Mock,
  type MockAccess,
} from './mock-access';
import { functionTypeOf, type SourceCall } from './source-call';

export interface StubRequest {
  call: SourceCall;
  /** What the mock does, with the statements that must come first. `castLevel` rises when the compiler refuses it. */
  stubbing(
    draft: Draft,
    at: ts.Node,
    functionType: (() => string) | undefined,
    castLevel: number,
  ): { statements: string[]; stubbing: Stubbing };
  /** Set when the value is ours to choose: the one in `stubbing`, unless that is a custom stub, and those to try next. */
  choices?: { first?: Answer; others(): Answer[] };
  /** Other tests that pass because the call fails, and in which its mock must fail too. */
  failsIn?: Block[];
  privateToo?: boolean;
}

/** A function that calls its parameter at `position` with these values. */
function callingBack(
  printer: ValuePrinter,
  { shapes, parameters }: SourceCall,
  position: number,
  values: Value,
): string {
  const [callback] = optionOfKind(shapes, parameters[position]!.shape, 'function')!.signatures;
  const args = childrenOf(values).map((value, index) =>
    printer.print(value, { name: callback!.parameters[index]?.name ?? 'value' }),
  );
  const skipped = parameters.slice(0, position).map(({ name }) => printer.scope.declare(`_${name}`));
  return `(${[...skipped, 'callback'].join(', ')}) => ${printCall('callback', args)}`;
}

/** A mock that gives a value, which gets a variable of its own. */
export function answering(
  call: SourceCall,
  { does, value, callbackAt }: Answer,
  inline = false,
): StubRequest['stubbing'] {
  return (draft, at, functionType, castLevel) => {
    const castLevels = new Map(
      castLevel > 0
        ? descendants([value])
            .slice(0, 1)
            .map((each) => [each, castLevel])
        : [],
    );
    const [scope, name] = [draft.scopeAt(at), answerName(call)];
    const printer = new ValuePrinter(draft.dialect, call.shapes, scope, { castLevels });
    const { statements } = printer;
    if (does === 'throw' || does === 'reject')
      return { statements, stubbing: { does, value: printer.inner(value, 'error') } };
    if (callbackAt !== undefined) {
      const fake = callingBack(printer, call, callbackAt, value);
      return { statements, stubbing: { does: 'fake', value: does === 'resolve' ? `async ${fake}` : fake } };
    }
    const constructs = ts.isNewExpression(call.node);
    const returned = (): string => `${constructs ? 'InstanceType' : 'ReturnType'}<${functionType!()}>`;
    const type = (): string => (does === 'resolve' ? `Awaited<${returned()}>` : returned());
    const isNothing = value.kind === 'literal' && (value.value ?? null) === null;
    const text = printer.print(value, {
      name: scope.has(name) ? `stubbed${capitalize(name)}` : name,
      type: functionType && type,
      declareWith: isNothing || inline ? undefined : '',
    });
    // An arrow function cannot be called with `new`.
    return {
      statements,
      stubbing: constructs ? { does: 'fake', value: `function () { return ${text}; }` } : { does, value: text },
    };
  };
}

/** The step that sets the call off, in the test or else in its set-up. The stub goes before it. */
function triggerOf({ target }: FixContext, test: Block, { record }: SourceCall): ts.Node {
  const first = [record, ...(target.stack ?? [])].findLast(({ madeByTest }) => madeByTest);
  const calling = first && stepsBefore(test).find((step) => callsLike(step, first).length > 0);
  const held = [...(record.reach?.callee ?? []), ...(record.reach?.receiver ?? [])].map(([root]) => root);
  const steps = stepsOf(test.callback);
  const declaresHolder = (step: ts.Node): boolean =>
    findAll(step, ts.isVariableDeclaration).some(({ name }) =>
      findAll(name, ts.isIdentifier).some(({ text }) => text === held[0]),
    );
  const trigger = calling ?? steps[steps.findIndex(declaresHolder) + 1] ?? steps[0];
  if (!trigger) throw new UserError('The test is empty.', 'Run it again once it calls something.');
  return trigger;
}

function isStubbed(trigger: ts.Node, mock: string): boolean {
  const block = testAround(trigger) ?? hookAround(trigger);
  // node:test takes the answer as a further argument of what makes the spy.
  if (/\.method\(/.test(mock)) return gist((block?.callback ?? trigger).getText()).includes(gist(mock.slice(0, -1)));
  return findAll(block?.callback ?? trigger, ts.isCallExpression).some((call) => {
    const { expression } = call;
    const method = calledName(call) ?? '';
    return (
      isStubMethod(method) &&
      !method.endsWith('Once') &&
      ts.isPropertyAccessExpression(expression) &&
      gist(expression.expression.getText().replace(/\.mock$/, '')) === gist(mock)
    );
  });
}

/** A blanket restore or reset would also undo what the file sets up once for all its tests. */
function hasLastingMocks(test: Block): boolean {
  const isLasting = (call: ts.CallExpression): boolean =>
    hookAround(call, /^before(All)?$/) !== undefined ||
    (!testAround(call) && !hookAround(call) && !ts.findAncestor(call, ts.isFunctionDeclaration));
  const givesStub = (call: ts.CallExpression): boolean => {
    const name = calledName(call) ?? '';
    return isStubMethod(name) || /^(spyOn|stub|spy|method)$/.test(name) ? call.arguments.length > 0 : false;
  };
  return findAll(test.call.getSourceFile(), ts.isCallExpression).some((call) => givesStub(call) && isLasting(call));
}

function stubThrough(
  draft: Draft,
  test: Block,
  trigger: ts.Node,
  way: MockAccess,
  request: StubRequest,
  castLevel: number,
): Draft {
  const { mock, dialect, type, sync, restore = [] }: Mock = way(draft);
  if (isStubbed(trigger, mock)) return new Draft(draft.context);
  const { statements, stubbing } = request.stubbing(draft, trigger, type, castLevel);
  const stub = `${dialect.stub(mock, [stubbing])};${sync ? `\n${sync}` : ''}`;
  for (const { callback } of request.failsIn ?? []) {
    const failure = answering(request.call, failingAnswer(request.call))(draft, callback, type, 0);
    draft.prepend(callback, [...failure.statements, `${dialect.stub(mock, [failure.stubbing])};`].join('\n'));
  }
  const restoresAlready = hooksOf(test.call, /^afterEach$/).some(({ call }) =>
    restore.some((code) => gist(call.getText()).includes(gist(code))),
  );
  const { restoresMocks } = draft.context.project.conventions;
  const needed = restore.filter((code) => !(restoresMocks && code.endsWith('.restoreAllMocks();')));
  if (needed.length === 0 || restoresAlready || !hasLastingMocks(test) || !contains(test.call, trigger)) {
    runAfterEach(draft, test, needed);
    draft.insertBefore(trigger, [...statements, stub].join('\n'), { blankAfter: true });
    return draft;
  }
  const name = draft.scopeAt(trigger).declare(`${request.call.name}Mock`);
  const ofRunner = draft.context.project.runner.name === 'node:test' ? 'mock.restore' : 'mockRestore';
  const undo = `${name}.${/\.mock|\.method\(/.test(stub) ? ofRunner : 'restore'}();`;
  const isVitest = draft.context.project.runner.name === 'vitest';
  const onFinish = isVitest ? [`${draft.imports.named('vitest', 'onTestFinished')}(() => ${undo.slice(0, -1)});`] : [];
  draft.insertBefore(trigger, [...statements, `const ${name} = ${stub}`, ...onFinish].join('\n'));
  if (!isVitest) draft.append(test.callback, `${undo}\n${sync ?? ''}`.trim());
  return draft;
}

/** Puts the stub where the double is made, for a double that has no name or lacks the member. */
function stubInLiteral(
  draft: Draft,
  test: Block,
  literal: ts.ObjectLiteralExpression,
  request: StubRequest,
  castLevel: number,
): Draft {
  const { record, name } = request.call;
  const step = stepAround(literal, test.callback);
  const dialect: MockDialect = dialectOf(draft, record);
  const { statements, stubbing } = request.stubbing(draft, step, () => functionTypeOf(draft, request.call), castLevel);
  const bare = bareMockIn(literal, name);
  if (!bare) loosenCast(draft, literal);
  if (statements.length > 0) draft.insertBefore(step, statements.join('\n'));
  if (bare) draft.replace(bare, dialect.stub(bare.getText(), [stubbing]));
  else draft.addProperty(literal, printKey(name), dialect.stub(dialect.newMock(), [stubbing]));
  return draft;
}

export type Way = (castLevel: number) => Draft;

export function wayThrough(context: FixContext, request: StubRequest, way: MockAccess): Way {
  const test = targetTest(context);
  return (level) => stubThrough(new Draft(context), test, triggerOf(context, test, request.call), way, request, level);
}

export function spiesFor(context: FixContext, { call, privateToo = false }: StubRequest): MockAccess[] {
  return newMocks(context, call, triggerOf(context, targetTest(context), call), privateToo);
}

export function waysOnDouble(context: FixContext, request: StubRequest): Way[] {
  const { call } = request;
  const { record, name } = call;
  const test = targetTest(context);
  const trigger = triggerOf(context, test, call);
  const through = (way: MockAccess): Way => wayThrough(context, request, way);
  const literal = literalOfDouble(context, test, call);
  const property = literal && propertyNamed(literal, name);
  const inLiteral: Way[] =
    literal && (!property || bareMockIn(literal, name))
      ? [(level) => stubInLiteral(new Draft(context), test, literal, request, level)]
      : [];
  const isOwn = literal !== undefined && contains(test.call, literal);
  if (isOwn && property && findAll(property, ts.isCallExpression).some((each) => isStubMethod(calledName(each) ?? '')))
    return [() => new Draft(context)];
  // Another fix may have added the missing member since the run.
  if (record.kind !== 'missing' || property)
    return [...existingMocks(context, call, trigger).map(through), ...inLiteral];
  if (isOwn) return inLiteral;
  const holders = pathsInScope(context, record.reach?.receiver, trigger);
  if (!literal) return holders.map((holder) => through(assignedMock(holder, name)));
  const withMember =
    (way: MockAccess): MockAccess =>
    (draft) => {
      addBareMock(draft, literal, name, draft.dialect.mocks.newMock());
      return way(draft);
    };
  return [
    ...holders
      .flatMap((holder) => heldMock(record, () => access(holder, name)))
      .map(withMember)
      .map(through),
    ...inLiteral,
  ];
}
