import type { TestCase } from '../../model/scenario';
import { PARAMETER_TYPES } from '../../model/wiring';
import type { Dialect } from '../dialect';
import type { Imports } from '../imports';
import { looseDoubleType, sinonName } from '../mock-dialect';
import { Scope } from '../scope';
import { StepPrinter, type SuiteContext } from '../step-printer';
import { quote } from '../syntax';
import { ValuePrinter } from '../value-printer';
import { isUsedAsExported, printContainer, printLifecycle } from './construction';
import { containerDialect, printToken } from './containers';
import { isBuiltFor, type WiredSuite } from './wired-suite';

/** What a suite with wiring needs around its tests, beside the subject's construction. */
export interface WiredSetUp {
  declarations: string[];
  /** Functions, each a block of its own. */
  helpers: string[];
  before: string[];
  after: string[];
}

/** A server needs real timers, so requests pin the date alone. */
export function pinDate({ dialect: { imports }, wired }: SuiteContext, date: string): string | undefined {
  if (wired?.web?.transport !== 'http') return undefined;
  const { name } = imports.project.runner;
  if (name === 'jest')
    return `${imports.fromRunner('jest')}.useFakeTimers({ now: ${date}, doNotFake: ['nextTick', 'queueMicrotask', 'setImmediate', 'setTimeout', 'clearTimeout'] });`;
  return `${name === 'vitest' ? imports.fromRunner('vi') : sinonName(imports)}.useFakeTimers({ now: ${date}, toFake: ['Date'] });`;
}

function printHandlerOf(imports: Imports, name: string, wrapsHandlers: boolean): string {
  const typed = (text: string): string => (imports.typed ? text : '');
  // Spelled out, since the project may lack the types of Express.
  const router = typed(': { stack: { route?: { path: unknown; stack: { method: string; handle: unknown }[] } }[] }');
  const handler = `handlers.pop()${typed(' as (...args: unknown[]) => unknown')}`;
  const waiting = `const handler = ${handler};
// A wrapper may return before the handler's promises have settled.
return async (...args${typed(': unknown[]')}) => {
await handler(...args);
await new Promise((resolve) => process.nextTick(resolve));
};`;
  return `/** The last handler of a route, to be called without a server. */
function ${name}(router${router}, method${typed(': string')}, path${typed(': string | string[] | RegExp')}) {
const layers = router.stack.flatMap(({ route }) => (route && String(route.path) === String(path) ? route.stack : []));
const handlers = layers.filter((layer) => layer.method === method).map((layer) => layer.handle);
${wrapsHandlers ? waiting : `return ${handler};`}
}`;
}

function printStart(suite: SuiteContext, wired: WiredSuite, test: TestCase, values: ValuePrinter): string {
  const { imports } = suite.dialect;
  const { name, parameters } = wired.start!;
  const steps = new StepPrinter(suite, test, values);
  const doubles = test.scenario.steps[0]!.args.map(
    (value, index) => parameters.get(index) ?? steps.argument(value, { name: 'value' }),
  );
  const declared = [...parameters.values()].map((each) => each + (imports.typed ? ': unknown' : ''));
  const body = [...values.statements.splice(0), ...printContainer(imports, wired, doubles)].join('\n');
  return `async function ${name}(${declared.join(', ')})${imports.typed ? ': Promise<void>' : ''} {\n${body}\n}`;
}

function variableType({ imports }: Dialect, { web }: WiredSuite): string | undefined {
  if (web?.nest) return imports.named('@nestjs/common', 'INestApplication', true);
  return web && imports.named('express', web.transport === 'http' ? 'Application' : 'Router', true);
}

/** NestJS can be told what the compiler left out. The other libraries have read it by the time a test runs. */
function printMetadata(imports: Imports, { container, lacksMetadata }: WiredSuite): string[] {
  if (!lacksMetadata || container?.library !== 'nest') return [];
  const lines = container.providers.flatMap(({ reference, parameterTypes }) => {
    const types = parameterTypes?.map((token) => printToken(imports, token)).join(', ');
    return types ? [`Reflect.defineMetadata(${quote(PARAMETER_TYPES)}, [${types}], ${imports.value(reference)});`] : [];
  });
  return [
    ['// The tests are compiled without emitDecoratorMetadata, which NestJS needs for injection.', ...lines].join('\n'),
  ];
}

/** `isShared` when `beforeEach` makes the subject, whose type `subjectType` gives. */
export function printWiredSetUp(
  suite: SuiteContext,
  tests: readonly TestCase[],
  scope: Scope,
  isShared: boolean,
  subjectType: () => string,
): WiredSetUp {
  const { dialect } = suite;
  const { imports, mocks } = dialect;
  const wired = suite.wired!;
  const { container, web, variable, holder, guard, attached } = wired;
  const values = new ValuePrinter(dialect, suite.file.shapes, new Scope([], scope));
  const declare = (name: string | false | undefined, type: () => string): string[] =>
    name ? [`let ${name}${imports.typed ? `: ${type()}` : ''};`] : [];
  const maybe = wired.mayBeUnbuilt && !isShared ? '?' : '';
  const helpers = [
    ...printMetadata(imports, wired),
    ...(wired.handlerOf
      ? [printHandlerOf(imports, wired.handlerOf, suite.subject.wiring?.web?.router?.wrapsHandlers === true)]
      : []),
    ...(wired.start ? [printStart(suite, wired, tests.find(isBuiltFor)!, values)] : []),
  ];
  const closing = container
    ? containerDialect(imports, container).close((web ? variable : holder) + maybe)
    : wired.finalisers.map((call) => printLifecycle(variable + maybe, call, values));
  const hasVariable = (isShared || wired.closes) && !isUsedAsExported(wired);
  return {
    declarations: [
      ...declare(guard, () => looseDoubleType(mocks, ['canActivate'])),
      ...declare(attached, () => 'object'),
      ...declare(!web && holder, () => containerDialect(imports, container!).type()),
      ...declare(hasVariable && variable, () => variableType(dialect, wired) ?? subjectType()),
    ],
    helpers,
    before: [
      ...(guard
        ? [`${guard} = { canActivate: ${mocks.newMock()}${mocks.stub([{ does: 'return', value: 'true' }])} };`]
        : []),
      ...(attached ? [`${attached} = {};`] : []),
    ],
    after: [...values.statements, ...closing],
  };
}
