import { exportOf } from '../../../model/test/reference';
import type { Scenario } from '../../../model/test/scenario';
import type { Hint } from '../../../runtime/explore/hints';
import type { Modules } from '../../../runtime/explore/modules';
import type { StepContext } from '../../../runtime/explore/step-driver';
import type { KindDriver } from '../../../search/kind-driver';
import { domWindow, type DomElement } from '../../dom/drive/dom';
import { PLAIN_ROLES } from '../../dom/drive/plain-roles';
import { plainUser } from '../../dom/drive/plain-user';
import { hurryFrames, takeTurn, type Mounted, type Toolkit, type Unprobed, type User } from '../../dom/drive/toolkit';
import { driveView } from '../../dom/drive/view-driver';
import { referencesIn, type Code } from '../../dom/model/code';
import { actionsOf } from '../../dom/model/view-test';
import {
  COMPONENT_KIND,
  FIRST_DOUBLE,
  leftOutIn,
  moduleFor,
  NO_ERRORS_SCHEMA,
  type Component,
} from '../model/component';
import { referencesOfBed, type Traffic } from '../model/test-bed';
import type { Fixture } from './angular';
import { withDetoursMarked } from './detours';
import { edgesOf, soleProblemOf } from './forms';
import { LiveBed } from './live-bed';
import { Views, type ContextOf } from './views';

const DEBUG_NODE = exportOf('@angular/core', 'getDebugNode');
const CONTEXT = exportOf('@angular/core', 'ɵgetLContext');

/** Creates a component, and acts on its page, as its printed tests will. */
class AngularToolkit implements Toolkit {
  readonly locates = true;
  /** How Angular's own `ErrorHandler` logs. */
  readonly crashMessage = /^ERROR$/;
  readonly getRole = PLAIN_ROLES.getRole;
  readonly computeAccessibleName = PLAIN_ROLES.computeAccessibleName;
  readonly takeTurn = takeTurn;
  /** That of the step which is running. */
  context!: StepContext;
  private readonly live: LiveBed;
  private readonly views: Views;
  private fixture: Fixture | undefined;
  private typed: { hints: Hint[]; met: string[] }[] = [];

  constructor(
    private readonly component: Component,
    private readonly modules: Modules,
  ) {
    this.live = new LiveBed(component.bed, modules);
    this.views = new Views(modules.resolve(CONTEXT) as ContextOf);
  }

  async mount(scenario: Scenario, _world: unknown, built: unknown[]): Promise<Mounted> {
    const { component, modules, live } = this;
    const { testBed } = live;
    const subject = modules.resolve(component.reference);
    const leftOut = leftOutIn(scenario).map((each) => modules.resolve(each));
    const providers = component.providers.map((code) => this.evaluate(code));
    this.typed = [];
    const { imports, isLenient } = moduleFor(component, scenario);
    if (leftOut.length > 0 && !component.declarations)
      testBed.overrideComponent(subject, {
        remove: { imports: leftOut },
        add: { schemas: [modules.resolve(NO_ERRORS_SCHEMA)] },
      });
    live.configure(built.slice(FIRST_DOUBLE), this.context, {
      imports: [...imports.map((each) => modules.resolve(each)), ...component.roots.map((code) => this.evaluate(code))],
      declarations: component.declarations?.map((each) => modules.resolve(each)),
      schemas: isLenient ? [modules.resolve(NO_ERRORS_SCHEMA)] : [],
      providers,
    });
    const fixture = (this.fixture = testBed.createComponent(subject));
    const props = Object.entries(built[1] as object);
    const outputs = new Map(Object.entries(component.outputs ?? {}));
    for (const [name, value] of props) if (!outputs.has(name)) fixture.componentRef.setInput(name, value);
    this.detectChanges();
    if (component.startsLate) await this.act(takeTurn);
    for (const [name, listener] of props)
      if (outputs.has(name)) fixture.componentInstance[outputs.get(name)!]!.subscribe(listener);
    return {
      container: fixture.nativeElement,
      watchers: [],
      change: (name, value) => this.act(() => fixture.componentRef.setInput(String(name), value)),
      unmount: () => {
        fixture.destroy();
        this.fixture = undefined;
      },
      notes: (): Traffic => ({
        exchanges: [...(live.server?.exchanges ?? [])],
        hasCancelled: live.server?.hasCancelled ?? false,
      }),
    };
  }

  async act(work: () => unknown): Promise<void> {
    const running = work();
    if (running instanceof Object) await running;
    this.detectChanges();
  }

  fireEvent(target: unknown, event: object): void {
    (target as DomElement).dispatchEvent(event);
    this.detectChanges();
  }

  newUser(): User {
    const { clues, typing, limits } = this.component;
    const enter =
      (events: readonly string[]) =>
      async (field: unknown, value: unknown = '') => {
        Object.assign(field as DomElement, { value });
        for (const type of events) (field as DomElement).dispatchEvent(new (domWindow().Event)(type));
        this.detectChanges();
      };
    const plain = plainUser(clues, async () => this.detectChanges());
    const type = (field: unknown, text: unknown = ''): Promise<void> => {
      this.typed.push(edgesOf(field as DomElement, String(text), limits));
      (field as DomElement).focus();
      return enter(typing)(field, text);
    };
    const click = (element: unknown): Promise<void> => this.act(() => (element as { click(): void }).click());
    return { ...plain, click, type, clear: type, selectOptions: enter(['change']) };
  }

  cleanup(): void {
    this.fixture = undefined;
    this.live.testBed.resetTestingModule();
  }

  listens(element: DomElement, to: 'click' | 'key'): boolean {
    const node = this.live.call(DEBUG_NODE, element) as { listeners: { name: string }[] } | null;
    return node?.listeners.some(({ name }) => name.startsWith(to)) ?? false;
  }

  familyOf(element: DomElement): string | undefined {
    return this.views.familyOf(element);
  }

  /** A form's rules count once it is sent, and a limit only where all else is right. */
  unprobed(): Unprobed {
    const { fixture, typed } = this;
    if (!fixture) return { branches: [], hints: [] };
    const problems = soleProblemOf(fixture.componentInstance);
    const isSent = /^(click|press)$/.test(actionsOf(this.context.scenario).at(-1)?.action.does ?? '');
    const ofForm = problems.length > 0 ? problems : typed.flatMap(({ met }) => met);
    return {
      branches: [
        ...this.views.branchesOf(fixture.nativeElement, this.component.clues.texts),
        ...(isSent ? ofForm : []),
      ],
      hints: typed.flatMap(({ hints }) => hints),
    };
  }

  private detectChanges(): void {
    const { fixture, live } = this;
    fixture?.detectChanges();
    const answered = live.server?.exchanges.length;
    live.server?.answer();
    if (answered !== live.server?.exchanges.length) this.detectChanges();
  }

  private evaluate(code: Code): unknown {
    if (code.is === 'call') return this.live.call(code.callee, ...code.args.map((each) => this.evaluate(each)));
    return code.is === 'list' ? code.items.map((each) => this.evaluate(each)) : undefined;
  }
}

export const componentDriver: KindDriver<Component> = {
  name: COMPONENT_KIND,
  references: ({ bed, imports, declarations = [], roots, providers, parents }) => [
    ...referencesOfBed(bed),
    ...referencesIn([...roots, ...providers, ...parents.flat()]),
    ...imports,
    ...declarations,
    DEBUG_NODE,
    exportOf('rxjs', 'NEVER'),
  ],
  start(component, subject, modules) {
    const toolkit = new AngularToolkit(component, modules);
    const driver = driveView(component, subject, toolkit);
    hurryFrames();
    return {
      ...driver,
      run: (step, context) => driver.run(step, (toolkit.context = context)),
      async findTests(...given) {
        const own = await driver.findTests!(...given);
        return { ...own, tests: withDetoursMarked(own.tests) };
      },
    };
  },
};
