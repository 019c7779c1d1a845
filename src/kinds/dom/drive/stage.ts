import type { Scenario, Step } from '../../../model/test/scenario';
import { describeError } from '../../../runtime/explore/crashes';
import type { Execution } from '../../../runtime/explore/execution';
import type { ExecutionOptions } from '../../../runtime/explore/executor';
import type { StepContext, StepDriver } from '../../../runtime/explore/step-driver';
import type { StepResult } from '../../../runtime/explore/steps';
import { isOffline, matchesMedia } from '../model/view-test';
import { domWindow } from './dom';
import type { Frame } from './facts';
import { disconnect, fillGaps } from './gap-fillers';
import { Session, type Equipment } from './session';
import type { Unprobed } from './toolkit';
import { UnprobedGoals } from './unprobed';

/** What a typed character and an element of the page weigh against one step. */
const WORK = { character: 1 / 6, element: 1 / 40 };

/** One execution of a scenario, with all that it showed. */
export interface Run {
  scenario: Scenario;
  execution: Execution;
  session: Session;
  /** What holds at its end. */
  frame: Frame;
  /** Why no test can be made of it. */
  failure?: string;
  /** The message of an error that the file itself throws in the first render. */
  refusal?: string;
}

/** Runs the scenarios of one subject, each on an empty page. */
export class Stage implements StepDriver {
  /** All the work so far, in steps. It does not depend on the machine's speed. */
  work = 0;
  private session: Session | undefined;
  private readonly unprobedGoals = new UnprobedGoals();
  private unprobed: Unprobed | undefined;
  private matchesMedia = false;
  private errors: unknown[] = [];
  private thrown: { error: unknown } | undefined;

  constructor(readonly equipment: Equipment) {}

  /** Keeps errors in handlers and renders from the runner and the terminal while `work` runs. */
  async watching<Result>(work: () => Promise<Result>): Promise<Result> {
    const { error, warn } = console;
    const onError = (event: { error?: unknown; preventDefault(): void }): void => {
      this.errors.push(event.error);
      event.preventDefault();
    };
    domWindow().addEventListener('error', onError);
    const restoreGaps = fillGaps(
      (key) => this.session?.gaps.add(key),
      () => this.matchesMedia,
    );
    console.warn = (): void => {};
    console.error = (...parts: unknown[]): void => {
      if (parts.some((part) => typeof part === 'string' && this.equipment.toolkit.crashMessage?.test(part)))
        this.errors.push(parts.find((part) => typeof part === 'object'));
    };
    try {
      return await work();
    } finally {
      Object.assign(console, { error, warn });
      restoreGaps();
      domWindow().removeEventListener('error', onError);
    }
  }

  /** Unless it `isExact`, the texts that only prepare the last action are put in at once, and not key by key. */
  async play(scenario: Scenario, options: ExecutionOptions & { isExact?: boolean } = {}): Promise<Run> {
    const session = (this.session = new Session(this.equipment, options.isExact));
    const { document } = domWindow();
    document.title = '';
    document.body.removeAttribute('style');
    this.matchesMedia = matchesMedia(scenario);
    this.errors = [];
    this.thrown = undefined;
    const reconnect = isOffline(scenario) ? disconnect() : undefined;
    const execution = await this.equipment.executor.execute(scenario, options).finally(reconnect);
    session.release();
    if (execution.learned && options.filler) return this.play(scenario, options);
    if (this.unprobed) this.unprobedGoals.addTo(execution, this.unprobed);
    this.work += scenario.steps.length * (1 + session.page.size * WORK.element) + session.keystrokes * WORK.character;
    const frame = session.records.at(-1)?.frames.at(-1) ?? new Map();
    return { scenario, execution, session, frame, ...this.endingOf(scenario, execution) };
  }

  run(step: Step, context: StepContext): Promise<StepResult> {
    return this.session!.run(step, context).catch((error: unknown) => {
      this.thrown = { error };
      throw error;
    });
  }

  async finish(): Promise<void> {
    this.unprobed = this.equipment.toolkit.unprobed?.();
    try {
      this.equipment.toolkit.cleanup();
    } catch (error) {
      this.errors.push(error);
    }
    this.session?.storage?.stop();
  }

  private endingOf(
    { steps }: Scenario,
    { verdict, reason, interruption, world }: Execution,
  ): Pick<Run, 'failure' | 'refusal'> {
    const { thrown } = this;
    // The failure of a stub is what an error page is there to show.
    const errors = this.errors.filter((error) => !(this.equipment.view.showsErrors && world.ids.has(error)));
    if (!thrown && errors.length > 0) return { failure: describeError(errors[0]) };
    if (verdict !== 'valid') return { failure: reason };
    if (!thrown) return {};
    const message: unknown = Object(thrown.error).message;
    const { executor, view } = this.equipment;
    const isPassedOn = view.isAction === true && world.ids.has(thrown.error);
    const isOwn = isPassedOn || (executor.threwOnPurpose(thrown.error) && !interruption);
    return steps.length === 1 && isOwn && typeof message === 'string'
      ? { refusal: message }
      : { failure: describeError(thrown.error) };
  }
}
