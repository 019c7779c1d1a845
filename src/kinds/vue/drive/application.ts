import type { Expected } from '../../../model/test/scenario';
import { fingerprint } from '../../../model/test/value';
import type { Snapshots } from '../../../runtime/explore/snapshot';
import { World } from '../../../runtime/explore/world';
import { isObject } from '../../../runtime/reflection';
import { contentsOf } from '../../dom/drive/readings';
import type { Watcher } from '../../dom/drive/toolkit';
import { NOTIFYING_NAME, URL_INPUT, type Store } from '../../dom/model/view';
import type { Route, VueView } from '../model/view';
import type { Libraries } from './libraries';

type Fields = Record<string, unknown>;

/** A notification's id is made up by its store, and says nothing. */
function withoutIds(list: Expected): Expected {
  const bare = (item: Expected): Expected =>
    item.kind === 'object' && item.entries.some(([key]) => key === 'id')
      ? { ...item, entries: item.entries.filter(([key]) => key !== 'id'), partial: true }
      : item;
  return list.kind === 'array' ? { ...list, items: list.items.map(bare) } : list;
}

/** What the application gives the subject in one execution, made as the printed `beforeEach` makes it. */
export class LiveApplication {
  /** Each with its options. */
  readonly plugins: unknown[][] = [];
  readonly provided: Record<string | symbol, unknown> = {};
  readonly watchers: Watcher[] = [];

  constructor(
    private readonly view: VueView,
    private readonly libraries: Libraries,
    private readonly world: World,
    private readonly given: Fields,
  ) {}

  async prepare(): Promise<void> {
    const { view, libraries, world, given } = this;
    if (view.hasPinia) this.plugins.push([libraries.setActivePinia(libraries.createPinia())]);
    if (view.routes) await this.route(view.routes);
    for (const { reference, args, options } of view.plugins) {
      const plugin = args ? world.invoke(reference, false, args) : world.resolve(reference);
      this.plugins.push(options === undefined ? [plugin] : [plugin, options]);
    }
    for (const { key, input } of view.provided.filter((each) => each.input in given))
      this.provided[typeof key === 'string' ? key : (world.resolve(key) as symbol)] = this.withRefs(
        input,
        given[input],
      );
    for (const store of view.stores) if (!store.isSubject) this.watch(store);
  }

  /** The value of an argument or an input, with a ref in each place that takes one. */
  withRefs(place: string | number, value: unknown): unknown {
    const { ref, computed } = this.libraries;
    return this.view.refs
      .filter(({ path }) => path[0] === place)
      .reduce((whole, { path: [, key], maker }) => {
        const wrap = (content: unknown): unknown => (maker === 'ref' ? ref(content) : computed(() => content));
        if (key === undefined) return wrap(whole);
        return isObject(whole) && Object.hasOwn(whole, key)
          ? { ...whole, [key]: wrap(Reflect.get(whole, key)) }
          : whole;
      }, value);
  }

  /** What the stores hold now is what later changes are told from. */
  noteStart(snapshots: Snapshots): void {
    for (const watcher of this.watchers) watcher(snapshots);
  }

  /** Gives a store the state that the scenario has for it. */
  seed(store: unknown, { input }: Store): void {
    Object.assign(store as object, this.given[input]);
  }

  private async route(routes: readonly Route[]): Promise<void> {
    const { libraries, view, given } = this;
    const component = { render: () => null };
    const router = libraries.createRouter({
      history: libraries.createMemoryHistory(),
      routes: routes.map((route) => ({ ...route, component })),
    });
    const nowhere = router.currentRoute.value;
    await router.push(given[URL_INPUT] ?? view.inputs.find(({ name }) => name === URL_INPUT)!.fallback);
    const start = router.currentRoute.value;
    this.plugins.push([router]);
    this.watchers.push(() => {
      // The router forgets its address when its application is unmounted, which is no navigation.
      if (router.currentRoute.value === nowhere) return [];
      const { fullPath: value, path } = router.currentRoute.value;
      const [isAsAtStart, isElsewhere] = [value === start.fullPath, path !== start.path];
      return [{ of: 'location', variable: 'router', part: 'fullPath', value, isAsAtStart, isElsewhere }];
    });
  }

  /** A store is made only if the test seeds it or the subject asks for it. What it then holds is its start. */
  private watch(store: Store): void {
    const { world, given } = this;
    const use = world.resolve(store.reference) as (() => { $state: Fields }) & { $id: string };
    const pinia = this.plugins[0]![0] as { state: { value: Fields } };
    if (this.view.isAction || Object.keys(Object(given[store.input])).length > 0) this.seed(use(), store);
    let start: Map<string, string> | undefined;
    this.watchers.push((snapshots) => {
      if (!(use.$id in pinia.state.value)) return [];
      const members = Object.entries(use().$state).map(([key, live]) => {
        const contents = contentsOf(live, world, snapshots);
        const expected = NOTIFYING_NAME.test(key) ? withoutIds(contents) : contents;
        return { of: 'state', store: store.reference, key, expected, value: fingerprint(expected) } as const;
      });
      start ??= new Map(members.map(({ key, value }) => [key, value]));
      return members.filter(({ key, value }) => start?.has(key) && start.get(key) !== value);
    });
  }
}
