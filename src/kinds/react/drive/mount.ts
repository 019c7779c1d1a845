import type { Scenario } from '../../../model/test/scenario';
import type { World } from '../../../runtime/explore/world';
import type { Mounted } from '../../dom/drive/toolkit';
import { parentsIn } from '../../dom/model/view-test';
import type { ReactView } from '../model/view';
import type { Libraries, Rendered } from './libraries';
import { wrapperOf } from './wrapper';

type Callable = (...args: unknown[]) => unknown;

interface StoreApi {
  getInitialState(): unknown;
  setState(state: unknown, replaces?: boolean): void;
}

/** Puts back what outlives a test, as the printed `beforeEach` does, and gives each store its state. */
function reset({ stores }: ReactView, given: Record<string, unknown>, world: World): void {
  for (const { reference, input } of stores) {
    const store = world.resolve(reference) as StoreApi;
    store.setState(store.getInitialState(), true);
    store.setState({ ...(given[input] as object) });
  }
}

/** A server component that waits for a timer, or for a request that stays pending, would hold up the whole search. */
async function inTime(rendering: unknown, { takeTurn }: Libraries): Promise<unknown> {
  const giveUp = async (): Promise<never> => {
    await takeTurn();
    throw new Error('It waits for something that does not come.');
  };
  return Promise.race([rendering, giveUp()]);
}

/** Renders the subject as its printed test will. `built` are the arguments of the scenario's first step. */
export async function mount(
  view: ReactView,
  libraries: Libraries,
  scenario: Scenario,
  world: World,
  built: unknown[],
): Promise<Mounted> {
  const [chosen, ...args] = built;
  const fallbacks = Object.fromEntries(view.inputs.map(({ name, fallback }) => [name, fallback]));
  const given = { ...fallbacks, ...(chosen as object) };
  reset(view, given, world);
  const { wrapper, watchers } = wrapperOf(view, parentsIn(scenario), given, world, libraries);
  const subject = world.resolve(view.reference) as Callable;
  if (view.form === 'hook') {
    const rendered = libraries.renderHook(() => subject(...args), { wrapper });
    const change = (index: string | number, value: unknown): void => {
      args[Number(index)] = value;
      rendered.rerender();
    };
    return { ...rendered, watchers, change };
  }
  const props = { ...(args[0] as object) };
  const create = (): unknown => (view.isRoute ? null : libraries.createElement(subject, props));
  const element = view.isAsync ? await inTime(subject(props), libraries) : create();
  const { helper } = view.setUp;
  const rendered = helper
    ? (world.invoke(helper, false, [libraries.createElement(wrapper, null, element)]) as Rendered)
    : libraries.render(element, { wrapper });
  return {
    ...rendered,
    watchers,
    container: helper ? undefined : rendered.container,
    change: (name, value) =>
      rendered.rerender(libraries.createElement(subject, Object.assign(props, { [name]: value }))),
  };
}
