import type { TestCase } from '../../../model/test/test-case';
import { fingerprint } from '../../../model/test/value';
import type { Dialect } from '../../../render/dialects/dialect';
import { declareVariable, type KindPrinter } from '../../../render/kind-printer';
import { printObject, printPrimitive } from '../../../render/values/syntax';
import { variablesIn, withParents } from '../model/code';
import type { Sight } from '../model/screen';
import { REACT_KIND, TESTING_LIBRARY, type View } from '../model/view';
import { inputsOf, parentsIn, type ViewTest } from '../model/view-test';
import { Body } from './body';
import { Clock } from './clock';
import { printGaps } from './dom-gaps';
import { Markup } from './markup';
import { Preamble } from './preamble';
import { Rendering, type ViewSuite } from './rendering';
import { Seeds } from './seeds';
import { sharedPropsOf } from './shared-props';
import { SharedStubs } from './shared-stubs';
import { WrapperPrinter } from './wrapper';

/** The statements that put back what outlives a test. */
function resets({ stores, storage }: View, { imports }: Dialect): string[] {
  return [
    ...storage.map((area) => `${area}.clear();`),
    ...stores
      .map(({ reference }) => imports.value(reference))
      .map((store) => `${store}.setState(${store}.getInitialState(), true);`),
  ];
}

function sightsOf({ kindData }: TestCase): Sight[] {
  const { assertions = [], pauses = [] } = (kindData ?? {}) as Partial<ViewTest>;
  return [...assertions, ...pauses].flatMap((each) => (each && 'sight' in each ? [each.sight] : []));
}

export const reactPrinter: KindPrinter<View> = {
  name: REACT_KIND,

  suite(view, { tests, scope }) {
    const { inputs, setUp, isRoute } = view;
    const [parents = [], ...otherParents] = tests.map(({ scenario }) => parentsIn(scenario));
    const sharesParents =
      view.form === 'hook' || otherParents.every((each) => fingerprint(each) === fingerprint(parents));
    const providers = withParents(view.providers, sharesParents ? (otherParents.at(-1) ?? parents) : []);
    const sights = tests.flatMap(sightsOf);
    const read = new Set(sights.flatMap((sight) => ('variable' in sight ? [sight.variable] : [])));
    const variables = variablesIn(providers);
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
      seeds: new Seeds(view, tests),
      wrapperFactory: providers.length > 0 ? names.factory : undefined,
      sharedProps: { name: shared.size > 0 ? scope.declare('props', 'commonProps') : '', values: shared },
    };
    const given = inputs.filter(({ name }) => tests.some(({ scenario }) => inputsOf(scenario).has(name)));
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
        const helpers = providers.length > 0 ? printersFor(dialect)[1].helpers(providers, read, isRoute) : [];
        const gaps = printGaps(tests, dialect);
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
            ...resets(view, dialect),
            ...suite.seeds.statements(context),
            ...stubs.statements(context),
          ],
          after: [
            ...(setUp.cleansUp ? [] : [`${imports.named(TESTING_LIBRARY, 'cleanup')}();`]),
            ...(sights.some(({ of }) => of === 'listener') ? [mocks.restoreAll()] : []),
            ...gaps.after,
          ],
        };
      },
      body: (context) =>
        new Body(view, context, new Rendering(suite, context, ...printersFor(context.dialect)), clock, preamble).print(
          stubs.ownOf(context),
        ),
    };
  },
};
