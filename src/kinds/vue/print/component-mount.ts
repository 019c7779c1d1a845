import type { Primitive } from '../../../model/subject/shape';
import type { TestCase } from '../../../model/test/test-case';
import type { Value } from '../../../model/test/value';
import type { Dialect } from '../../../render/dialects/dialect';
import { Imports } from '../../../render/file/imports';
import { Scope } from '../../../render/values/scope';
import { printCall, printKey, printObject } from '../../../render/values/syntax';
import {
  actionsOf,
  argumentsOf,
  entriesOf,
  inputsOf,
  sightsIn,
  stubbedTagsIn,
  type ActionStep,
  type ViewTest,
} from '../../dom/model/view-test';
import { sharedPropsOf } from '../../dom/print/shared-props';
import { fromVue, TEST_UTILS, type VueView } from '../model/view';
import { notesOf, type VueSuite } from './mounting';

type Entries = [string, string][];

/** The parts of a mount that some test of the block gives. */
export type Part = 'props' | 'slots' | 'provide';

export function propsIn({ slots, outputs = {}, isAsync }: VueView, { scenario }: TestCase): [string, Value][] {
  return [...entriesOf(argumentsOf(scenario)[0])].filter(([key]) => !(key in slots) && (isAsync || !(key in outputs)));
}

export function propsTypeOf({ isGeneric }: VueView, component: string): string {
  return isGeneric ? `Parameters<typeof ${component}>[0]` : `InstanceType<typeof ${component}>['$props']`;
}

/** Whether a test acts or looks where only a component in the document can answer. */
function needsDocument({ clues }: VueView, test: TestCase): boolean {
  const isOnDocument = ({ action }: ActionStep): boolean =>
    'target' in action ? action.target.locator?.activates === true : false;
  const seesFocus = sightsIn(test.kindData as ViewTest | undefined).some(
    (sight) => sight.of === 'element' && sight.aspect === 'focused',
  );
  return clues.events.length > 0 || seesFocus || actionsOf(test.scenario).some(isOnDocument);
}

/** How the tests of one component mount it. Where the application has anything to give, they share a function for that. */
export class ComponentMount {
  readonly hasHelper: boolean;
  readonly sharedProps: ReadonlyMap<string, Primitive>;
  readonly propsName: string;
  private readonly parts: Part[];
  /** Each with whether all tests fill it. */
  private readonly slots: [name: string, isAlways: boolean][];
  private readonly attaches: boolean;
  /** The tags that Test Utils replaces. */
  private readonly stubs: string[];
  /** Testing Library unmounts by itself, and Test Utils leaves a component to run on. */
  private readonly unmounts: boolean;

  constructor(
    private readonly suite: VueSuite,
    tests: readonly TestCase[],
    scope: Scope,
  ) {
    const { view } = suite;
    const usesUtils = view.setUp.library === TEST_UTILS;
    const gives: Record<Part, (test: TestCase) => boolean> = {
      props: (test) => propsIn(view, test).length > 0,
      slots: ({ scenario }) => [...entriesOf(argumentsOf(scenario)[0]).keys()].some((key) => key in view.slots),
      provide: ({ scenario }) => view.provided.some(({ input }) => inputsOf(scenario).has(input)),
    };
    this.parts = (Object.keys(gives) as Part[]).filter((part) => tests.some(gives[part]));
    const fills =
      (key: string) =>
      ({ scenario }: TestCase): boolean =>
        entriesOf(argumentsOf(scenario)[0]).has(key);
    this.slots = Object.entries(view.slots).map(([key, name]) => [name, tests.every(fills(key))]);
    this.attaches = usesUtils && tests.some((test) => needsDocument(view, test));
    const tags = tests.flatMap((test) => [
      ...(notesOf(test).teleports ? ['teleport'] : []),
      ...stubbedTagsIn(test.scenario),
    ]);
    this.stubs = [...new Set(tags)];
    this.unmounts = usesUtils && (this.attaches || view.reactsTo.unmount);
    this.hasHelper =
      [view.hasPinia, view.routes, view.isAsync, this.unmounts, this.stubs.length].some(Boolean) ||
      view.plugins.length + view.components.length > 0;
    this.sharedProps = new Map([...sharedPropsOf(tests)].filter(([key]) => !(key in view.slots)));
    this.propsName = this.sharedProps.size > 0 ? scope.declare('defaultProps') : '';
  }

  helper({ imports }: Dialect): string {
    const { parts, suite } = this;
    const types: Record<Part, string> = {
      props: propsTypeOf(suite.view, imports.value(suite.view.reference)),
      slots: `{ ${this.slots.map(([name, isAlways]) => `${printKey(name)}${isAlways ? '' : '?'}: string`).join('; ')} }`,
      provide: 'Record<string | symbol, unknown>',
    };
    const annotated = (name: string, type: string): string => (imports.typed ? `${name}: ${type}` : name);
    const others = parts.filter((part) => part !== 'props');
    const parameters = [
      ...(parts.includes('props') ? [annotated('props', types.props)] : []),
      ...(others.length > 0
        ? [
            `${annotated(`{ ${others.join(', ')} }`, `{ ${others.map((part) => `${part}?: ${types[part]}`).join('; ')} }`)} = {}`,
          ]
        : []),
    ];
    const mount = this.direct(imports, new Map(parts.map((part) => [part, part])));
    const body = this.unmounts
      ? `const wrapper = ${mount};\n${imports.named('vitest', 'onTestFinished')}(() => wrapper.unmount());\nreturn wrapper;`
      : `return ${mount};`;
    return `function ${suite.names.helper}(${parameters.join(', ')}) {\n${body}\n}`;
  }

  expression(imports: Imports, given: ReadonlyMap<Part, string>): string {
    if (!this.hasHelper) return this.direct(imports, given);
    const others = [...given].filter(([part]) => part !== 'props');
    return printCall(this.suite.names.helper, [
      ...(this.parts.includes('props') ? [given.get('props') ?? '{}'] : []),
      ...(others.length > 0 ? [printObject(others)] : []),
    ]);
  }

  private direct(imports: Imports, given: ReadonlyMap<Part, string>): string {
    const { view, application } = this.suite;
    const library = view.setUp.library!;
    const ifAny = (key: string, code: string | false | undefined): Entries => (code ? [[key, code]] : []);
    const plugins = application.plugins(imports).map((args) => (args.length > 1 ? `[${args.join(', ')}]` : args[0]));
    const components = view.components.map(({ name, reference }) => [name, imports.value(reference)] as const);
    const global = [
      ...ifAny('plugins', plugins.length > 0 && `[${plugins.join(', ')}]`),
      ...ifAny('components', components.length > 0 && printObject(components)),
      ...ifAny('provide', given.get('provide')),
      ...ifAny('stubs', this.stubs.length > 0 && printObject(this.stubs.map((tag) => [tag, 'true']))),
    ];
    const options = [
      ...(view.isAsync ? [] : [...ifAny('props', given.get('props')), ...ifAny('slots', given.get('slots'))]),
      ...ifAny('attachTo', this.attaches && 'document.body'),
      ...ifAny('global', global.length > 0 && printObject(global)),
    ];
    return printCall(imports.named(library, library === TEST_UTILS ? 'mount' : 'render'), [
      view.isAsync ? this.suspended(imports, given) : imports.value(view.reference),
      ...(options.length > 0 ? [printObject(options)] : []),
    ]);
  }

  private suspended(imports: Imports, given: ReadonlyMap<Part, string>): string {
    const h = imports.value(fromVue('h'));
    const rest = given.has('slots') ? [given.get('props') ?? '{}', 'slots'] : [given.get('props') ?? []].flat();
    const content = printCall(h, [imports.value(this.suite.view.reference), ...rest]);
    return `{ render: () => ${h}('div', [${h}(${imports.value(fromVue('Suspense'))}, () => ${content})]) }`;
  }
}
