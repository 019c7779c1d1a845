import { fingerprint } from '../../../model/test/value';
import type { Dialect } from '../../../render/dialects/dialect';
import { declareVariable, type KindPrinter } from '../../../render/kind-printer';
import { printObject, printPrimitive, quote } from '../../../render/values/syntax';
import { variablesIn, withParents } from '../../dom/model/code';
import { inputsOf, parentsIn, sightsIn, type ViewTest } from '../../dom/model/view-test';
import { Body, type Printers } from '../../dom/print/body';
import { Clock } from '../../dom/print/clock';
import { printGaps } from '../../dom/print/dom-gaps';
import { Preamble } from '../../dom/print/preamble';
import { Seeds, type StatePrinter } from '../../dom/print/seeds';
import { sharedPropsOf } from '../../dom/print/shared-props';
import { SharedStubs } from '../../dom/print/shared-stubs';
import { TestingLibraryPage } from '../../dom/print/testing-library';
import { REACT_KIND, TESTING_LIBRARY, type ReactView } from '../model/view';
import { Markup } from './markup';
import { ReactMounting } from './mounting';
import { Rendering, type ViewSuite } from './rendering';
import { textGiven, withUsualFallbacks } from './usual-inputs';
import { WrapperPrinter } from './wrapper';

/** The statements that put back what outlives a test. */
function resets({ stores, storage }: ReactView, { imports }: Dialect): string[] {
  return [
    ...storage.map((area) => `${area}.clear();`),
    ...stores
      .map(({ reference }) => imports.value(reference))
      .map((store) => `${store}.setState(${store}.getInitialState(), true);`),
  ];
}

const printState: StatePrinter = ({ reference }, key, value, { values, dialect }) => {
  const store = dialect.imports.value(reference);
  const type = (): string => `ReturnType<typeof ${store}.getState>[${quote(key)}]`;
  const state = printObject([[key, values.print(value, { name: key, type })]]);
  return `${store}.setState(${values.marked(value, state)});`;
};

export const reactPrinter: KindPrinter<ReactView> = {
  name: REACT_KIND,

  suite(view, { tests, scope }) {
    const { setUp, isRoute } = view;
    const inputs = withUsualFallbacks(view.inputs, tests);
    const [parents = [], ...otherParents] = tests.map(({ scenario }) => parentsIn(scenario));
    const sharesParents =
      view.form === 'hook' || otherParents.every((each) => fingerprint(each) === fingerprint(parents));
    const providers = withParents(view.providers, sharesParents ? (otherParents.at(-1) ?? parents) : []);
    const sights = tests.flatMap(({ kindData }) => sightsIn(kindData as ViewTest | undefined));
    const seeded = tests.flatMap(({ kindData }) => (kindData as ViewTest | undefined)?.seeded ?? []);
    const named = [...sights, ...seeded].flatMap((each) => ('variable' in each ? [each.variable] : []));
    const variables = variablesIn(providers);
    const read = new Set(named.filter((name) => variables.some(({ variable }) => variable === name)));
    for (const { variable } of variables) scope.declare(variable);
    const stubs = new SharedStubs(tests, view.notifiers);
    const clock = new Clock(tests);
    const preamble = new Preamble(tests, scope);
    const isSpread = view.form === 'component' && !view.isAsync;
    const shared = sharedPropsOf(isSpread ? tests : []);
    const names = {
      factory: scope.declare(isRoute ? 'renderRoute' : 'createWrapper'),
      destination: scope.declare('Destination'),
    };
    const suite: ViewSuite = {
      view,
      sharesParents,
      inputs,
      seeds: new Seeds(view, tests, printState),
      wrapperFactory: providers.length > 0 ? names.factory : undefined,
      sharedProps: { name: shared.size > 0 ? scope.declare('props', 'commonProps') : '', values: shared },
    };
    const given = inputs.filter(({ name, fallback }, at) =>
      tests.some((test) =>
        fallback === undefined ? inputsOf(test.scenario).has(name) : textGiven(view.inputs[at]!, test) !== fallback,
      ),
    );
    const printersFor = ({ imports }: Dialect): [Markup, WrapperPrinter] => {
      const markup = new Markup(imports, setUp.needsReactInScope);
      return [markup, new WrapperPrinter(imports, markup, names, given, inputs)];
    };
    return {
      forbidsTables: true,
      pinClock: (dialect, date) => clock.pin(dialect, date),
      setUp(context) {
        const { dialect } = context;
        const { imports, mocks } = dialect;
        if (setUp.matchers?.importFrom) imports.forEffect(setUp.matchers.importFrom);
        const props = printObject([...shared].map(([name, value]) => [name, printPrimitive(value)]));
        const [, wrapper] = printersFor(dialect);
        const helpers = providers.length > 0 ? wrapper.helpers(providers, read, isRoute) : [];
        const gaps = printGaps(tests, dialect);
        const spies = (): string => `{ ...location, assign: ${mocks.newMock()}, replace: ${mocks.newMock()} }`;
        const location = view.departs ? [dialect.runner.stubGlobal('location', spies())] : [];
        return {
          declarations: [
            ...(shared.size > 0
              ? [`const ${suite.sharedProps.name} = ${props}${imports.typed ? ' as const' : ''};`]
              : []),
            ...variables.flatMap(({ variable, watched }) =>
              declareVariable(dialect, read.has(variable) && variable, () => imports.type(watched!.type)),
            ),
          ],
          helpers: [...(read.size > 0 ? helpers : []), ...preamble.helpers(dialect)],
          freeHelpers: read.size > 0 ? [] : helpers,
          before: [
            ...(view.loadsApart ? [`await ${imports.value(view.reference)}.options.component?.preload?.();`] : []),
            ...gaps.before,
            ...location.map(({ statement }) => statement),
            ...view.preparations.flatMap(({ code, comment }) => [
              ...(comment ? [`// ${comment}`] : []),
              wrapper.statement(code),
            ]),
            ...resets(view, dialect),
            ...suite.seeds.statements(context),
            ...stubs.statements(context),
          ],
          after: [
            ...(setUp.cleansUp ? [] : [`${imports.named(TESTING_LIBRARY, 'cleanup')}();`]),
            ...(sights.some(({ of }) => of === 'listener') ? [mocks.restoreAll()] : []),
            ...new Set([...gaps.after, ...location.map(({ restore }) => restore)]),
          ],
        };
      },
      body(context) {
        const printers: Printers = (handles) => {
          const rendering = new Rendering(suite, context, ...printersFor(context.dialect));
          const mounting = new ReactMounting(view, context, rendering, handles);
          const inAct = (code: string): string => mounting.inAct(code);
          const library = { module: TESTING_LIBRARY, hasMatchers: setUp.matchers !== undefined, inAct };
          return { mounting, page: new TestingLibraryPage(context, library, clock) };
        };
        return new Body(view, context, printers, preamble).print(stubs.ownOf(context));
      },
    };
  },
};
