import { UserError } from '../../model/errors';
import type { FixContext } from '../context';
import type { Draft } from '../editing/draft';
import { isHardToType } from './answers';
import { loosened, type MockAccess } from './mock-access';
import { canMockModules, newModuleMocks, prefersModuleMock, presentModuleMocks } from './module-access';
import { providerFor } from './provider-access';
import type { SourceCall } from './source-call';
import { spiesFor, waysOnDouble, wayThrough, type StubRequest, type Way } from './stub-call';

/** One kind of mock, with every way to write it, the most readable first. */
export interface Approach {
  /** The mock is in force in all the file's tests. */
  affectsFile: boolean;
  attempts(request: StubRequest): Iterable<Draft>;
}

/** SWC hoists `jest.mock` only when `jest` is the global, which it always can be. */
function withGlobalJestToo(context: FixContext): FixContext[] {
  const { project } = context;
  const withGlobals = { ...context, project: { ...project, conventions: { ...project.conventions, globals: true } } };
  return project.runner.name === 'jest' ? [context, withGlobals] : [context];
}

function* withCasts(ways: Way[]): Iterable<Draft> {
  for (const castLevel of [0, 1, 2]) for (const way of ways) yield way(castLevel);
}

function* onDouble(context: FixContext, request: StubRequest): Iterable<Draft> {
  const ways = waysOnDouble(context, request);
  if (ways.length === 0) {
    throw new UserError(
      `The mock behind ${request.call.record.label} is made where this test cannot name it.`,
      'Keep it in a variable of the test and run again.',
    );
  }
  yield* withCasts(ways);
}

function* onSpy(context: FixContext, request: StubRequest): Iterable<Draft> {
  const contexts = request.call.callee?.path.length === 0 ? withGlobalJestToo(context) : [context];
  const waysOf = (variants: (seam: MockAccess) => MockAccess[]): Way[] =>
    contexts.flatMap((each) =>
      spiesFor(each, request)
        .flatMap(variants)
        .map((seam) => wayThrough(each, request, seam)),
    );
  if (!isHardToType(request.call)) yield* withCasts(waysOf((seam) => [seam]));
  for (const way of waysOf(loosened)) yield way(0);
}

/** Finding the seams can be costly, so it waits until the approach is tried. */
function onStandIn(context: FixContext, affectsFile: boolean, find: () => MockAccess[]): Approach {
  let seams: MockAccess[] | undefined;
  return {
    affectsFile,
    *attempts(request) {
      seams ??= find();
      if (seams.length === 0)
        throw new UserError(
          `No module can be replaced for ${request.call.record.label}.`,
          'Mock a call that leads to it.',
        );
      for (const seam of seams) for (const each of withGlobalJestToo(context)) yield wayThrough(each, request, seam)(0);
    },
  };
}

/** The kinds of mock that could answer a call, the narrowest first. */
export function approachesTo(context: FixContext, call: SourceCall): Approach[] {
  const { kind, declaration, callee } = call.record;
  const inFile = presentModuleMocks(context, call);
  const provider = kind === 'real' ? providerFor(context, call) : undefined;
  const present = [
    ...(inFile.length > 0 ? [onStandIn(context, false, () => inFile)] : []),
    ...(provider ? [{ affectsFile: false, attempts: (request: StubRequest) => [provider(request)] }] : []),
  ];
  const attempts = (request: StubRequest): Iterable<Draft> => (kind === 'real' ? onSpy : onDouble)(context, request);
  const narrow = { affectsFile: false, attempts };
  // For a method of the project, the call below it is a smaller change than a stand-in for its whole class.
  const hasWayBelow = declaration && callee.member && context.target.below?.length;
  if (kind !== 'real' || hasWayBelow || call.traced.passages.length === 0 || !canMockModules(context.project))
    return [...present, narrow];
  const module = onStandIn(context, true, () => newModuleMocks(context, call));
  return [...present, ...(prefersModuleMock(call) ? [module, narrow] : [narrow, module])];
}

/** Every way to stub the call, the most readable first. */
export function* stubAttempts(context: FixContext, request: StubRequest): Iterable<Draft> {
  const approaches = approachesTo(context, request.call);
  const refusals: UserError[] = [];
  for (const approach of approaches) {
    try {
      yield* approach.attempts(request);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      refusals.push(error);
    }
  }
  if (refusals.length === approaches.length) throw refusals[0];
}
