import type { TestCase } from '../../../model/scenario';
import type { Dialect } from '../../../render/dialects/dialect';
import type { KindPrinter } from '../../../render/kind-printer';
import { printObject, printPrimitive } from '../../../render/values/syntax';
import { REACT_KIND, TESTING_LIBRARY, type View } from '../model/view';
import { inputsOf, type ViewTest } from '../model/view-test';
import { Body } from './body';
import { Clock } from './clock';
import { Markup } from './markup';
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

function spiesOnListeners({ kindData }: TestCase): boolean {
  return (
    (kindData as ViewTest | undefined)?.assertions.some((each) => 'sight' in each && each.sight.of === 'listener') ??
    false
  );
}

export const reactPrinter: KindPrinter<View> = {
  name: REACT_KIND,

  suite(view, { tests, scope }) {
    const { providers, inputs, setUp } = view;
    const stubs = new SharedStubs(tests);
    const clock = new Clock(tests);
    const isSpread = view.form === 'component' && !view.isAsync;
    const shared = sharedPropsOf(isSpread ? tests : []);
    const names = { factory: scope.declare('createWrapper'), destination: scope.declare('Destination') };
    const suite: ViewSuite = {
      view,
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
        return {
          declarations:
            shared.size > 0 ? [`const ${suite.sharedProps.name} = ${props}${imports.typed ? ' as const' : ''};`] : [],
          freeHelpers: providers.length > 0 ? printersFor(dialect)[1].helpers(providers) : [],
          before: [...resets(view, dialect), ...suite.seeds.statements(context), ...stubs.statements(context)],
          after: [
            ...(setUp.cleansUp ? [] : [`${imports.named(TESTING_LIBRARY, 'cleanup')}();`]),
            ...(tests.some(spiesOnListeners) ? [mocks.restoreAll()] : []),
          ],
        };
      },
      body: (context) =>
        new Body(view, context, new Rendering(suite, context, ...printersFor(context.dialect)), clock).print(
          stubs.ownOf(context),
        ),
    };
  },
};
