import type { Scenario } from '../../../model/test/scenario';
import type { Snapshots } from '../../../runtime/explore/snapshot';
import { Unbuildable, World } from '../../../runtime/explore/world';
import { domWindow, type DomElement } from '../../dom/drive/dom';
import { takeTurn, type Mounted } from '../../dom/drive/toolkit';
import { stubbedTagsIn } from '../../dom/model/view-test';
import { TEST_UTILS, type VueNotes, type VueView } from '../model/view';
import { LiveApplication } from './application';
import type { App, Libraries } from './libraries';
import { ResultReader } from './results';

type Callable = (...args: unknown[]) => unknown;
type Fields = Record<string, unknown>;

/** Mounts one subject as its printed tests will, again and again. */
export class Mounter {
  private app: App | undefined;
  private notes: VueNotes = { refs: [], flushes: [], teleports: false };
  private world: World | undefined;
  private errors: unknown[] = [];
  private disposers: (() => void)[] = [];
  /** Hands the events that were emitted since last time to their mocks. */
  private forward = (): void => {};
  /** Waits for what an asynchronous function gives. One that stays pending makes no test. */
  private awaited: (() => Promise<void>) | undefined;
  /** What `nextTick` gives while nothing is due. */
  private readonly idle: Promise<void>;

  constructor(
    private readonly view: VueView,
    private readonly libraries: Libraries,
  ) {
    this.idle = libraries.nextTick();
  }

  /** The root of what is rendered. */
  get tree(): object | undefined {
    return this.app?._instance?.subTree;
  }

  async mount(scenario: Scenario, world: World, [chosen, ...args]: unknown[], snapshots: Snapshots): Promise<Mounted> {
    const { view, libraries } = this;
    [this.world, this.errors, this.notes] = [world, [], { refs: [], flushes: [], teleports: false }];
    world.unwrap = libraries.toRaw;
    const application = new LiveApplication(view, libraries, world, { ...(chosen as object) });
    await application.prepare();
    if (view.isAction) application.noteStart(snapshots);
    const subject = world.resolve(view.reference);
    const mounted =
      view.form === 'component'
        ? this.component(subject, application, { ...(args[0] as object) }, stubbedTagsIn(scenario))
        : this.hook(subject as Callable, application, args);
    if (!view.isAction) application.noteStart(snapshots);
    if (this.awaited) await this.awaited();
    this.noteFlush();
    const traces = (): string =>
      [domWindow().document.body.innerHTML, ...[...world.mocks.values()].map(({ calls }) => calls.length)].join();
    const before = traces();
    await this.settle();
    // Test Utils leaves something due after every mount.
    if (view.form === 'component' && traces() === before) this.notes.flushes = [];
    return Object.assign(mounted, { watchers: application.watchers, notes: () => this.notes });
  }

  /** A test must wait for what its last statement has left due, unless it awaits that statement. */
  noteFlush(): void {
    if (this.libraries.nextTick() !== this.idle) this.notes.flushes.push(this.world!.step);
  }

  /** Lets Vue render, and throws what it has caught. */
  async settle(): Promise<void> {
    await this.libraries.nextTick();
    this.forward();
    if (this.errors.length > 0) throw this.errors.splice(0)[0];
  }

  cleanup(): void {
    [this.app, this.forward] = [undefined, () => {}];
    try {
      for (const dispose of this.disposers.splice(0)) dispose();
    } finally {
      domWindow().document.body.innerHTML = '';
    }
  }

  private component(
    subject: unknown,
    application: LiveApplication,
    given: Fields,
    stubbed: readonly string[],
  ): Omit<Mounted, 'watchers'> {
    const { view, libraries, world } = this;
    const { outputs = {}, slots: names, isAsync } = view;
    const entries = Object.entries(given);
    const slots = Object.fromEntries(
      entries.flatMap(([key, text]) => (key in names ? [[names[key], isAsync ? () => text : text]] : [])),
    );
    const props = Object.fromEntries(entries.filter(([key]) => !(key in names) && (isAsync || !(key in outputs))));
    const { h, Suspense } = libraries;
    const root = isAsync ? { render: () => h('div', [h(Suspense, () => h(subject, props, slots))]) } : subject;
    const usesUtils = view.setUp.library === TEST_UTILS;
    const global = {
      plugins: [(app: App) => this.watch(app), ...application.plugins],
      provide: application.provided,
      components: Object.fromEntries(view.components.map(({ name, reference }) => [name, world!.resolve(reference)])),
      // A wrapper finds nothing outside its own element.
      stubs: Object.fromEntries([...(usesUtils ? ['teleport'] : []), ...stubbed].map((tag) => [tag, true])),
    };
    const options = { ...(!isAsync && { props, slots }), global };
    const { body } = domWindow().document;
    if (!usesUtils) this.disposers.push(libraries.cleanup);
    const wrapper = usesUtils ? libraries.mount(root, { ...options, attachTo: body }) : libraries.render(root, options);
    if (usesUtils) this.disposers.push(() => wrapper.unmount());
    const heard = new Map<string, number>();
    this.forward = (): void => {
      this.notes.teleports ||= body.innerHTML.includes('<teleport-stub');
      for (const [key, event] of isAsync ? [] : Object.entries(outputs)) {
        const all = wrapper.emitted()[event] ?? [];
        for (const args of all.slice(heard.get(key))) (given[key] as Callable)(...args);
        heard.set(key, all.length);
      }
    };
    return {
      container: {
        get innerHTML(): string {
          return shownIn(body);
        },
      },
      change: (name, value) =>
        'setProps' in wrapper ? wrapper.setProps({ [name]: value }) : wrapper.rerender({ [name]: value }),
      unmount: () => wrapper.unmount(),
    };
  }

  private hook(subject: Callable, application: LiveApplication, given: unknown[]): Omit<Mounted, 'watchers'> {
    const { view, libraries, notes } = this;
    const args = given.map((value, index) => application.withRefs(index, value));
    let result: unknown;
    const run = (): void => void (result = subject(...args));
    const unmount = view.home === 'host' ? this.inHost(run, application) : this.inScope(run);
    if (this.errors.length > 0) throw this.errors.splice(0)[0];
    for (const store of view.stores) if (store.isSubject) application.seed(result, store);
    if (view.isAsync)
      this.awaited = async (): Promise<void> => {
        const pending = Symbol();
        result = await Promise.race([result, takeTurn().then(() => pending)]);
        if (result === pending) throw new Unbuildable();
      };
    const reader = new ResultReader(libraries, this.world!);
    const set = (ref: unknown, value: unknown): void => {
      Object.assign(ref as object, { value });
      this.noteFlush();
    };
    return {
      result: {
        get current(): unknown {
          const current = reader.read(result);
          notes.refs = [...reader.refs];
          return current;
        },
      },
      change: (index, value) => set(args[Number(index)], value),
      assign: (path, value) =>
        set(
          path.reduce((owner, key) => Object(owner)[key], result),
          value,
        ),
      unmount,
    };
  }

  private inScope(run: () => void): () => void {
    const scope = this.libraries.effectScope();
    this.disposers.push(() => scope.stop());
    scope.run(run);
    return () => scope.stop();
  }

  private inHost(run: () => void, { plugins, provided }: LiveApplication): () => void {
    const app = this.libraries.createApp({ setup: () => (run(), () => null) });
    this.watch(app);
    for (const [plugin, ...options] of plugins) app.use(plugin, ...options);
    for (const key of Reflect.ownKeys(provided)) app.provide(key, provided[key]);
    this.disposers.push(() => app.unmount());
    app.mount(domWindow().document.createElement('div'));
    return () => app.unmount();
  }

  /** An error that Vue throws by itself would leave it in the middle of a render. */
  private watch(app: App): void {
    app.config.errorHandler = (error) => this.errors.push(error);
    this.app = app;
  }
}

/** A `v-if` that is false leaves a comment, and each library an element of its own around the component. */
function shownIn({ children }: DomElement): string {
  return [...children].map(({ innerHTML }) => innerHTML.replace(/<!--.*?-->/g, '')).join('');
}
