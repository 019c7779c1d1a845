import { capitalize } from '../../../model/words/names';
import type { BodyContext, KindPrinter } from '../../../render/kind-printer';
import { printObject, printPrimitive } from '../../../render/values/syntax';
import { isOffline, sightsIn, type ViewTest } from '../../dom/model/view-test';
import { Body, type Printers } from '../../dom/print/body';
import { Clock } from '../../dom/print/clock';
import { printGaps } from '../../dom/print/dom-gaps';
import { Preamble } from '../../dom/print/preamble';
import { Seeds } from '../../dom/print/seeds';
import { SharedStubs } from '../../dom/print/shared-stubs';
import { TestingLibraryPage } from '../../dom/print/testing-library';
import { TEST_UTILS, TESTING_LIBRARY, VUE_KIND, type VueView } from '../model/view';
import { ApplicationPrinter, assignState } from './application';
import { ComponentMounting } from './component';
import { ComponentMount } from './component-mount';
import { ComposableMounting, endOfHome, printHost } from './composable';
import type { VueSuite } from './mounting';
import { FLUSH, printFlush, TestUtilsPage } from './test-utils';

/** Once all promises have settled, a second wait would add nothing, and `setValue` needs no empty field. */
function withoutIdleLines(body: string): string {
  const lines = body.split('\n');
  const isRepeated = (line: string, at: number): boolean =>
    FLUSH.test(line) && FLUSH.test(lines.slice(0, at).findLast((each) => !each.startsWith('expect(')) ?? '');
  const isOverwritten = (line: string, at: number): boolean =>
    line.endsWith(".setValue('');") && lines[at + 1]?.startsWith(line.replace(/''\);$/, '')) === true;
  return lines.filter((line, at) => !isRepeated(line, at) && !isOverwritten(line, at)).join('\n');
}

function printersFor(
  suite: VueSuite,
  context: BodyContext,
  component: ComponentMount | undefined,
  clock: Clock,
): Printers {
  const { view } = suite;
  return (handles) => {
    if (!component)
      return { mounting: new ComposableMounting(suite, context), page: new TestUtilsPage(view, context, '') };
    const mounting = new ComponentMounting(suite, context, component, handles);
    if (view.setUp.library === TEST_UTILS)
      return { mounting, page: new TestUtilsPage(view, context, mounting.wrapper) };
    const library = {
      module: TESTING_LIBRARY,
      hasMatchers: view.setUp.matchers !== undefined,
      leavesPlaceholders: true,
      inAct: (code: string) => `${code};`,
      flush: () => printFlush(view, context),
    };
    return { mounting, page: new TestingLibraryPage(context, library, clock) };
  };
}

export const vuePrinter: KindPrinter<VueView> = {
  name: VUE_KIND,

  suite(view, { tests, scope, shapes }) {
    const { setUp, home, form, reference } = view;
    const usesUser = setUp.library === TESTING_LIBRARY;
    const names = {
      reloaded: reference.name,
      pinia: scope.declare('pinia'),
      router: scope.declare('router'),
      home: scope.declare(home === 'host' ? 'app' : 'scope'),
      helper: scope.declare(
        form === 'hook' ? 'withSetup' : `${usesUser ? 'render' : 'mount'}${capitalize(reference.name)}`,
      ),
    };
    const others = { ...view, stores: view.stores.filter(({ isSubject }) => !isSubject) };
    const seeds = new Seeds(others, tests, ({ reference: use }, key, value, context) =>
      assignState(`${context.dialect.imports.value(use)}()`, use, key, value, context),
    );
    const suite = { view, shapes, names, seeds, application: new ApplicationPrinter(view, names, tests) };
    const component = form === 'component' ? new ComponentMount(suite, tests, scope) : undefined;
    const stubs = new SharedStubs(tests, view.notifiers);
    const clock = new Clock(tests, usesUser);
    const preamble = new Preamble(usesUser ? tests : [], scope);
    const spiesOnBrowser = tests.some(
      ({ kindData, scenario }) =>
        isOffline(scenario) || sightsIn(kindData as ViewTest | undefined).some(({ of }) => of === 'listener'),
    );
    return {
      forbidsTables: true,
      pinClock: (dialect, date) => clock.pin(dialect, date),
      setUp(context) {
        const { dialect } = context;
        const { imports, mocks } = dialect;
        if (usesUser && setUp.matchers?.importFrom) imports.forEffect(setUp.matchers.importFrom);
        const gaps = printGaps(tests, dialect);
        const props = printObject(
          [...(component?.sharedProps ?? [])].map(([name, value]) => [name, printPrimitive(value)]),
        );
        return {
          declarations: [
            ...(component?.propsName
              ? [`const ${component.propsName} = ${props}${imports.typed ? ' as const' : ''};`]
              : []),
            ...suite.application.declarations(dialect),
          ],
          helpers: [
            ...(component?.hasHelper ? [component.helper(dialect)] : []),
            ...(home === 'host' ? [printHost(suite, dialect)] : []),
            ...preamble.helpers(dialect),
          ],
          before: [
            ...gaps.before,
            ...view.storage.map((area) => `${area}.clear();`),
            ...suite.application.before(dialect),
            ...stubs.statements(context),
            ...seeds.statements(context),
          ],
          after: [
            ...(home === 'none' ? [] : [endOfHome(suite)]),
            ...(usesUser && !setUp.cleansUp ? [`${imports.named(TESTING_LIBRARY, 'cleanup')}();`] : []),
            ...(spiesOnBrowser ? [mocks.restoreAll()] : []),
            ...gaps.after,
          ],
        };
      },
      body: (context) =>
        withoutIdleLines(
          new Body(view, context, printersFor(suite, context, component, clock), preamble).print(stubs.ownOf(context)),
        ),
    };
  },
};
