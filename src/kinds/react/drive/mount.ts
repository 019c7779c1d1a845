import type { Scenario } from '../../../model/test/scenario';
import type { World } from '../../../runtime/explore/world';
import { withParents } from '../model/code';
import type { View } from '../model/view';
import { parentsIn } from '../model/view-test';
import { domWindow } from './dom';
import type { Rendered, Toolkit } from './toolkit';
import type { Watcher } from './watching';
import { wrapperOf } from './wrapper';

type Callable = (...args: unknown[]) => unknown;

interface StoreApi {
  getInitialState(): unknown;
  setState(state: unknown, replaces?: boolean): void;
}

/** A subject on the page. */
export interface Mounted extends Omit<Rendered, 'rerender'> {
  watchers: Watcher[];
  /** Renders again with another value for a prop or an argument. */
  change(place: string | number, value: unknown): void;
}

/** Puts back what outlives a test, as the printed `beforeEach` does, and gives each store its state. */
function reset({ stores }: View, given: Record<string, unknown>, world: World): void {
  const { document } = domWindow();
  document.title = '';
  document.body.removeAttribute('style');
  for (const { reference, input } of stores) {
    const store = world.resolve(reference) as StoreApi;
    store.setState(store.getInitialState(), true);
    store.setState({ ...(given[input] as object) });
  }
}

/** A server component that waits for a timer, or for a request that stays pending, would hold up the whole search. */
async function inTime(rendering: unknown, { takeTurn }: Toolkit): Promise<unknown> {
  const giveUp = async (): Promise<never> => {
    await takeTurn();
    throw new Error('It waits for something that does not come.');
  };
  return Promise.race([rendering, giveUp()]);
}

/** Renders the subject as its printed test will. `built` are the arguments of the scenario's first step. */
export async function mount(
  view: View,
  toolkit: Toolkit,
  scenario: Scenario,
  world: World,
  built: unknown[],
): Promise<Mounted> {
  const [chosen, ...args] = built;
  const fallbacks = Object.fromEntries(view.inputs.map(({ name, fallback }) => [name, fallback]));
  const given = { ...fallbacks, ...(chosen as object) };
  reset(view, given, world);
  const { wrapper, watchers } = wrapperOf(withParents(view.providers, parentsIn(scenario)), given, world, toolkit);
  const subject = world.resolve(view.reference) as Callable;
  if (view.form === 'hook') {
    const rendered = toolkit.renderHook(() => subject(...args), { wrapper });
    const change = (index: string | number, value: unknown): void => {
      args[Number(index)] = value;
      rendered.rerender();
    };
    return { ...rendered, watchers, change };
  }
  const props = { ...(args[0] as object) };
  const create = (): unknown => (view.isRoute ? null : toolkit.createElement(subject, props));
  const element = view.isAsync ? await inTime(subject(props), toolkit) : create();
  const { helper } = view.setUp;
  const rendered = helper
    ? (world.invoke(helper, false, [toolkit.createElement(wrapper, null, element)]) as Rendered)
    : toolkit.render(element, { wrapper });
  return {
    ...rendered,
    watchers,
    container: helper ? undefined : rendered.container,
    change: (name, value) => rendered.rerender(toolkit.createElement(subject, Object.assign(props, { [name]: value }))),
  };
}
