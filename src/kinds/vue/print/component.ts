import { childrenOfExpected, type Check } from '../../../model/test/scenario';
import type { Value } from '../../../model/test/value';
import type { BodyContext } from '../../../render/kind-printer';
import { access, printObject, quote } from '../../../render/values/syntax';
import { actionsOf, argumentsOf, entriesOf, sightsIn, type ActionStep, type ViewTest } from '../../dom/model/view-test';
import type { Handle, MountPrinter } from '../../dom/print/mount-printer';
import { TEST_UTILS } from '../model/view';
import { ComponentMount, propsIn, propsTypeOf, type Part } from './component-mount';
import { VueMounting, type VueSuite } from './mounting';

/** Prints what one test does with a component. */
export class ComponentMounting extends VueMounting implements MountPrinter {
  private readonly handles = new Map<Handle | 'emitted', string>();
  /** That of Test Utils. */
  readonly wrapper: string;

  constructor(
    suite: VueSuite,
    context: BodyContext,
    private readonly shared: ComponentMount,
    handles: readonly Handle[],
  ) {
    super(suite, context);
    const { test, values } = context;
    const hears = test.checks.some((check) => this.eventOf(check) !== undefined);
    const usesUtils = suite.view.setUp.library === TEST_UTILS;
    const looks = sightsIn(test.kindData as ViewTest | undefined).some((sight) => 'query' in sight);
    const acts = actionsOf(test.scenario).some(({ action }) => 'target' in action);
    this.wrapper = usesUtils && (hears || looks || acts || handles.length > 0) ? values.scope.declare('wrapper') : '';
    for (const handle of usesUtils ? [] : [...handles, ...(hears ? ['emitted' as const] : [])])
      this.handles.set(handle, values.scope.declare(handle));
  }

  get container(): string {
    return this.handles.get('container') ?? this.wrapper;
  }

  mount(): string {
    const { view, application } = this.suite;
    const { test, dialect } = this.context;
    const { sharedProps, propsName } = this.shared;
    this.prepare();
    const isShared = ([key, value]: [string, Value]): boolean =>
      value.kind === 'literal' && sharedProps.has(key) && sharedProps.get(key) === value.value;
    const own = propsIn(view, test)
      .filter((entry) => !isShared(entry))
      .map(([key, value]) => this.prop(key, value));
    const props = own.length > 0 ? `{ ${[...(propsName ? [`...${propsName}`] : []), ...own].join(', ')} }` : propsName;
    const slots = [...entriesOf(argumentsOf(test.scenario)[0])].flatMap(([key, text]): [string, string][] =>
      key in view.slots && text.kind === 'literal' ? [[view.slots[key]!, quote(String(text.value))]] : [],
    );
    const given: [Part, string | false | undefined][] = [
      ['props', props],
      ['slots', slots.length > 0 && printObject(slots)],
      ['provide', application.provided(this.context)],
    ];
    return this.shared.expression(
      dialect.imports,
      new Map(given.flatMap(([part, code]) => (code ? [[part, code]] : []))),
    );
  }

  opening(mount: string): string[] {
    const handles = [...this.handles].map(([handle, name]) => (handle === name ? name : `${handle}: ${name}`));
    const target = this.wrapper || (handles.length > 0 && `{ ${handles.join(', ')} }`);
    return [target ? `const ${target} = ${mount};` : `${mount};`];
  }

  rerender({ args: [value] }: ActionStep, changes: string | number): string {
    return `await ${this.handles.get('rerender') ?? `${this.wrapper}.setProps`}({ ${this.prop(String(changes), value!)} });`;
  }

  unmount(): string {
    return `${this.handles.get('unmount') ?? `${this.wrapper}.unmount`}();`;
  }

  callee(): string {
    return '';
  }

  reading(): string {
    return '';
  }

  check(check: Check): string[] | undefined {
    const event = this.eventOf(check);
    if (event === undefined) return undefined;
    const { dialect, expected: printer } = this.context;
    const emitted = this.wrapper
      ? `${this.wrapper}.emitted(${quote(event)})`
      : access(`${this.handles.get('emitted')}()`, event);
    const calls = childrenOfExpected(check.expected);
    if (calls.length === 0) return [dialect.assertions.identical(emitted, 'undefined')];
    if (calls.some(({ kind }) => kind !== 'array'))
      return [`${dialect.imports.fromRunner('expect')}(${emitted}).toHaveLength(${calls.length});`];
    return printer.assert(
      Object(check.observation).as === 'look-up' ? `${emitted}?.slice(-1)` : emitted,
      check.expected,
    );
  }

  /** The event whose emissions a check is about. Inside `Suspense`, a test hears them with listeners instead. */
  private eventOf({ observation }: Check): string | undefined {
    const { outputs = {}, isAsync } = this.suite.view;
    const props = [...entriesOf(argumentsOf(this.context.test.scenario)[0])];
    const [key] = props.find(([, { id }]) => observation.at === 'calls' && id === observation.of) ?? [];
    return key === undefined || isAsync ? undefined : outputs[key];
  }

  private prop(name: string, value: Value): string {
    const { values } = this.context;
    const type = (): string => `${propsTypeOf(this.suite.view, this.subject)}[${quote(name)}]`;
    return values.marked(value, printObject([[name, values.print(value, { name, type })]]).slice(2, -2));
  }
}
