import type { Step, StepRun } from '../../../model/test/scenario';
import type { Executor } from '../../../runtime/explore/executor';
import { resultWith, type StepContext } from '../../../runtime/explore/step-driver';
import type { StepResult } from '../../../runtime/explore/steps';
import { Unbuildable, type World } from '../../../runtime/explore/world';
import { optionNamed, type Query } from '../model/screen';
import type { View } from '../model/view';
import { keystrokesFor, keystrokesOf, type Action, type ActionStep } from '../model/view-test';
import { domWindow, type DomElement, type DomTarget } from './dom';
import { differences, factOfCheck, factOfSight, type Fact, type Frame } from './facts';
import { Page } from './page';
import type { Pages } from './pages';
import { callFacts, resultFacts } from './readings';
import { WatchedStorage } from './storage';
import type { Mounted, Toolkit, User } from './toolkit';

const MOST_ROUNDS = 20;
/** Where the project's code starts no timer, one as short as this ends a library's transition. */
const LONGEST_TRANSITION = 400;
/** A timer that is due later than this is a library's, such as the one that empties a cache. */
const LONGEST_DELAY = 60_000;

/** What every execution of one subject works with. */
export interface Equipment {
  view: View;
  toolkit: Toolkit;
  pages: Pages;
  executor: Executor;
}

/** What came of one step. */
export interface StepRecord {
  /** The first is from when the step returned, and each further one from after a change that came later. */
  frames: Frame[];
  /** It started work that went on after it returned, whether or not that showed. */
  isLate: boolean;
}

/** One execution of a scenario: it carries out the steps, and records what a test could see after each. */
export class Session {
  readonly records: StepRecord[] = [];
  page = new Page([]);
  /** How long until the subject's next timer is due. */
  nextDelay: number | undefined;
  storage: WatchedStorage | undefined;
  /** What it has used of the things that the DOM environment lacks. */
  readonly gaps = new Set<string>();
  /** By the index of each call that failed, its error's message. */
  readonly thrown = new Map<number, string>();
  keystrokes = 0;
  /** Something came only when a short timer had run. */
  hasWaitedForTimer = false;
  /** What the toolkit tells the printer. */
  notes: unknown;
  private mounted: Mounted | undefined;
  private user: User | undefined;
  private isHurried = false;
  private markup: string | undefined;
  /** Facts about the current step itself, which no later look could find. */
  private momentary: Fact[] = [];

  constructor(
    private readonly equipment: Equipment,
    private readonly isExact = false,
  ) {}

  async run(step: Step, { scenario, world, started }: StepContext): Promise<StepResult> {
    const { view, toolkit, executor } = this.equipment;
    const { parameters } = (step as ActionStep).signature;
    const args = step.args.map((value, index) => world.build(value, parameters[index]?.name));
    started();
    this.momentary = [];
    const run: StepRun = resultWith(undefined).run;
    if (world.step === 0 && view.storage.length > 0) {
      this.storage = new WatchedStorage(view.stored, { ...(args[0] as object) });
      this.storage.start();
    }
    this.isHurried =
      !this.isExact && world.step < scenario.steps.length - 1 && view.clues.keys.every(({ length }) => length > 1);
    if (world.step === 0) this.mounted = await toolkit.mount(scenario, world, args, executor.snapshots);
    else await this.perform((step as ActionStep).action, args, world, run);
    await this.settle(world, scenario.steps[0]!.id, run, (step as Partial<ActionStep>).action);
    return { run };
  }

  /** A search keeps its sessions, and must not keep their pages' elements too. */
  release(): void {
    [this.mounted, this.user, this.markup] = [undefined, undefined, undefined];
  }

  private async perform(action: Action, args: unknown[], world: World, run: StepRun): Promise<void> {
    const { toolkit, executor } = this.equipment;
    switch (action.does) {
      case 'call':
        return action.assigns ? this.mounted!.assign!(action.path, args[0]) : this.call(action.path, args, world, run);
      case 'advance':
        return toolkit.act(() => executor.surroundings.advance(action.ms));
      case 'rerender':
        return this.mounted!.change(action.changes, args[0]);
      case 'unmount':
        return this.unmount();
      case 'dispatch':
        return toolkit.fireEvent(targetNamed(action.on), new (domWindow().Event)(action.type));
      default:
        return this.actAsUser(action, args);
    }
  }

  private actAsUser(action: Action, [text]: unknown[]): Promise<void> {
    const user = (this.user ??= this.equipment.toolkit.newUser());
    if (action.does === 'press')
      return 'press' in user ? user.press(action.key, action.held) : user.keyboard(keystrokesFor(action));
    if (!('target' in action)) return user.tab();
    const element = this.page.find(action.target);
    if (!element) throw new Unbuildable();
    if (text === '') return Promise.resolve();
    if (action.does === 'focus') return this.equipment.toolkit.act(async () => element.focus());
    if (action.does === 'type') {
      if ('press' in user) return user.type(element, text);
      if (this.isHurried) return this.enter(element, () => user.paste(text));
      this.keystrokes += String(text).length;
      return user.type(element, keystrokesOf(String(text)));
    }
    if (action.does !== 'selectOptions') return user[action.does](element);
    return action.opens ? this.choose(element, optionNamed(action.option)) : user.selectOptions(element, action.option);
  }

  private async choose(select: DomElement, option: Query): Promise<void> {
    const { toolkit, pages } = this.equipment;
    await this.user!.click(select);
    await toolkit.act(toolkit.takeTurn);
    const element = pages.current().find(option);
    if (!element) throw new Unbuildable();
    await this.user!.click(element);
  }

  /** Puts in the whole text at once, many times faster than key by key. */
  private async enter(field: DomElement, paste: () => Promise<void>): Promise<void> {
    const { toolkit } = this.equipment;
    if (field.hasAttribute('disabled')) return;
    await toolkit.act(async () => field.focus());
    await paste();
  }

  private async call(path: readonly (string | number)[], args: unknown[], world: World, run: StepRun): Promise<void> {
    const { toolkit, executor, view } = this.equipment;
    const { current } = this.mounted!.result!;
    const at = (keys: typeof path): unknown => keys.reduce((owner, key) => Object(owner)[key], current);
    const [owner, callee] = [at(path.slice(0, -1)), at(path)];
    if (typeof callee !== 'function' || world.ids.has(callee)) throw new Unbuildable();
    const noteResult = (value: unknown): void => {
      const expected = executor.snapshots.of(value, world);
      if (value !== undefined)
        this.momentary.push(factOfCheck({ observation: { at: 'result' }, expected }, path.join('.') || 'it'));
    };
    // Any other error makes the scenario unfit.
    const noteError = (error: unknown): void => {
      const message: unknown = Object(error).message;
      const isMeant = world.ids.has(error) || executor.threwOnPurpose(error);
      if (!view.tellsEndings || !isMeant || typeof message !== 'string') throw error;
      this.momentary.push(factOfSight({ of: 'thrown', value: message }));
      this.thrown.set(world.step, message);
    };
    let returned: unknown;
    try {
      void toolkit.act(() => void (returned = Reflect.apply(callee, owner, args)));
    } catch (error) {
      return noteError(error);
    }
    if (!(returned instanceof Promise))
      return view.tellsEndings || this.mounted!.result!.current === current ? noteResult(returned) : undefined;
    run.ending = 'pending';
    const { step } = world;
    void returned
      .then(
        (value) => view.tellsEndings && world.step === step && noteResult(value),
        (error: unknown) => (world.step === step ? noteError(error) : Promise.reject(error)),
      )
      .then(() => (run.ending = view.tellsEndings && world.step > step ? 'pending' : 'awaited'));
    await toolkit.act(toolkit.takeTurn);
  }

  private unmount(): void {
    const { view, executor } = this.equipment;
    const hadTimers = this.nextDelay !== undefined;
    const restorers = view.clues.events.map(({ target, type }) => {
      const owner = targetNamed(target);
      const { removeEventListener } = owner;
      owner.removeEventListener = (removed, ...rest): void => {
        if (removed === type) this.momentary.push(factOfSight({ of: 'listener', target, value: type }));
        removeEventListener.call(owner, removed, ...rest);
      };
      return () => Object.assign(owner, { removeEventListener });
    });
    try {
      this.mounted!.unmount();
    } finally {
      for (const restore of restorers.reverse()) restore();
    }
    if (hadTimers && executor.surroundings.delays().length === 0)
      this.momentary.push(factOfSight({ of: 'timers', value: 0 }));
  }

  /** Lets promises and timers without delay run until nothing more happens, as a test's `findBy` or `waitFor` does. */
  private async settle(world: World, subject: number, run: StepRun, action: Action | undefined): Promise<void> {
    const { toolkit, executor, view } = this.equipment;
    const { surroundings } = executor;
    const frames = [this.look(world, subject)];
    const callCount = (): number => [...world.mocks.values()].reduce((sum, { calls }) => sum + calls.length, 0);
    // The clock gives a millisecond to a timer without delay that another starts.
    const soon = view.uses.timers ? Number(action?.does !== 'advance') : LONGEST_TRANSITION;
    const isDue = (): boolean => surroundings.delays().some((delay) => delay <= soon);
    for (let round = 0, isBusy = true; isBusy && round < MOST_ROUNDS; round++) {
      const calls = callCount();
      const fires = round > 0 && isDue();
      await toolkit.act(() => (fires ? surroundings.fireNext() : toolkit.takeTurn()));
      const frame = this.look(world, subject);
      const hasChanged = differences(frame, frames.at(-1)!).length > 0;
      if (hasChanged) frames.push(frame);
      this.hasWaitedForTimer ||= fires && hasChanged;
      isBusy = hasChanged || isDue() || callCount() > calls;
    }
    const isAnsweredLater = [...world.mocks.values()].some(
      ({ steps, value }) =>
        steps.includes(world.step) && value.behaviors.some(({ does }) => /resolve|reject|look-up/.test(does)),
    );
    this.records.push({ frames, isLate: frames.length > 1 || (isAnsweredLater && run.ending !== 'awaited') });
    this.notes = this.mounted!.notes?.();
    this.nextDelay = surroundings.delays().find((delay) => delay <= LONGEST_DELAY);
  }

  private look(world: World, subject: number): Frame {
    const { view, pages, executor } = this.equipment;
    const { container, result, watchers } = this.mounted!;
    const isMounted = result !== undefined && !(view.mountsLate && result.current === null);
    const { body, title } = domWindow().document;
    // Neither a value nor the focus is in the markup, and only a step changes those without it.
    const { innerHTML } = body;
    const markup = `${this.records.length} ${innerHTML}`;
    if (markup !== this.markup) this.page = pages.current(innerHTML);
    this.markup = markup;
    const facts = [
      ...this.momentary,
      ...callFacts(world, executor.snapshots),
      ...(isMounted ? resultFacts(result.current, subject, world, executor.snapshots) : []),
      ...(isMounted && view.mountsLate ? [factOfSight({ of: 'content', value: true })] : []),
      ...watchers.flatMap((watcher) => watcher(executor.snapshots)).map(factOfSight),
      ...this.page.facts,
      ...(this.storage?.sights(world, executor.snapshots) ?? []).map(factOfSight),
      ...(title === '' ? [] : [factOfSight({ of: 'title', value: title })]),
      ...(container ? [factOfSight({ of: 'content', value: container.innerHTML !== '' })] : []),
    ];
    return new Map(facts.map((fact) => [fact.key, fact]));
  }
}

function targetNamed(name: 'window' | 'document'): DomTarget {
  return name === 'window' ? domWindow() : domWindow().document;
}
