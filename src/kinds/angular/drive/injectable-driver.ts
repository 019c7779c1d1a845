import type { MeasuredTest } from '../../../model/exchange/search';
import { actionIndex, keyOf, type Check, type Step } from '../../../model/test/scenario';
import type { Modules } from '../../../runtime/explore/modules';
import { resultWith, type StepContext } from '../../../runtime/explore/step-driver';
import type { StepResult } from '../../../runtime/explore/steps';
import { Unbuildable, type World } from '../../../runtime/explore/world';
import type { KindDriver, SubjectDriver } from '../../../search/kind-driver';
import { observe } from '../../../search/oracle/observe';
import type { Search } from '../../../search/search';
import {
  INJECTABLE_KIND,
  isLeftUnused,
  READER,
  type Injectable,
  type InjectableTest,
  type Reduction,
} from '../model/injectable';
import { HTTP, referencesOfBed } from '../model/test-bed';
import { isObservable, type Callable, type Observable } from './angular';
import { LiveBed, type Additions } from './live-bed';
import { outcomeOf } from './outcomes';

/** What setting TestBed up weighs against one plain execution. */
const WORK_OF_SET_UP = 12;

/** What an observable gives a new subscriber at once. */
function currentValueOf(observable: Observable): unknown {
  const values: unknown[] = [];
  observable
    .subscribe(
      (value) => values.push(value),
      () => {},
    )
    .unsubscribe();
  if (values.length === 0) throw new Unbuildable();
  return values[0];
}

function reduced(value: unknown): [Reduction, unknown] | undefined {
  const { status, body, redirectTo } = Object(value) as Record<string, unknown>;
  const name = String(Object(value).constructor?.name).replace(/^_+/, '');
  if (name === 'UrlTree') return ['url', String(value)];
  if (name === 'RedirectCommand') return ['redirect', String(redirectTo)];
  if (name === 'HttpErrorResponse') return ['error-response', { status }];
  return name === 'HttpResponse' ? ['response', { body }] : undefined;
}

class InjectableDriver implements SubjectDriver {
  private readonly live: LiveBed;
  private seen: Pick<InjectableTest, 'result' | 'subscribed'> = { subscribed: [] };

  constructor(
    private readonly injectable: Injectable,
    private readonly name: string,
    private readonly modules: Modules,
  ) {
    this.live = new LiveBed(injectable.bed, modules);
  }

  run(step: Step, context: StepContext): Promise<StepResult> {
    return this.live.unwatched(step, context, async () =>
      context.world.step === 0 ? this.create(step, context) : this.act(step, context),
    );
  }

  finish(world: World): Promise<void> {
    return this.live.finish(world);
  }

  async complete(search: Search, test: MeasuredTest): Promise<MeasuredTest> {
    const execution = await observe(search, test.scenario, true);
    const { exchanges = [], hasCancelled = false } = this.live.server ?? {};
    const kindData: InjectableTest = { ...this.seen, exchanges: [...exchanges], hasCancelled };
    const isSent = (id: number): boolean =>
      exchanges.some(({ mock, step }) => mock === id && step >= actionIndex(test.scenario));
    // A baseline asserts all that it sends, and a variation what differs.
    const sent = (test.derivation ? [] : (execution?.checks ?? [])).filter(
      ({ observation }) =>
        observation.at === 'calls' &&
        isSent(observation.of) &&
        !test.checks.some((each) => keyOf(each.observation) === keyOf(observation)),
    );
    const loosely = (check: Check): Check =>
      kindData.result === 'error-response' && check.observation.at === 'thrown' && check.expected.kind === 'object'
        ? { ...check, expected: { ...check.expected, partial: true } }
        : check;
    const isKept = ({ observation }: Check): number => Number('unchanged' in observation && observation.unchanged);
    return {
      ...test,
      checks: [...test.checks.map(loosely), ...sent].toSorted((a, b) => isKept(a) - isKept(b)),
      kindData,
      outcome: outcomeOf(this.injectable, test, kindData),
    };
  }

  private create(step: Step, context: StepContext): StepResult {
    if (step.kind !== 'call' || step.args.length !== step.signature.parameters.length) throw new Unbuildable();
    const given = step.args.map((value, index) => context.world.build(value, step.signature.parameters[index]!.name));
    context.addWork(WORK_OF_SET_UP);
    this.seen = { subscribed: [] };
    this.live.configure(given, context, this.additions());
    const instance = this.instance();
    this.live.follow();
    return resultWith(instance);
  }

  private additions(): Additions {
    const { intercepts, form, reference } = this.injectable;
    const subject = this.modules.resolve(reference);
    if (!intercepts) return {};
    if (form === 'function') return { httpFeatures: [this.live.call(HTTP.withFunctions, [subject])] };
    const provider = { provide: this.modules.resolve(HTTP.classes), useClass: subject, multi: true };
    return { httpFeatures: [this.live.call(HTTP.withClasses)], providers: [provider] };
  }

  private instance(): object {
    const { intercepts, form, reference, observables } = this.injectable;
    const { testBed } = this.live;
    const subject = this.modules.resolve(reference);
    if (intercepts) {
      const client = testBed.inject<{ request: Callable }>(this.modules.resolve(HTTP.client));
      return { [this.name]: (...args: unknown[]) => client.request(...['GET', ...args].slice(-2)) };
    }
    if (form === 'function') return { [this.name]: this.inContext(subject as Callable) };
    const instance = testBed.inject(subject);
    for (const name of observables)
      Object.defineProperty(instance, name + READER, { value: () => currentValueOf(instance[name] as Observable) });
    return instance;
  }

  /** A function that it returns, as a guard's factory does, is called there too. */
  private inContext(callee: Callable): Callable {
    return (...args) => {
      const result = this.live.testBed.runInInjectionContext(() => callee(...args));
      const isPlainFunction = typeof result === 'function' && Object.getOwnPropertySymbols(result).length === 0;
      return isPlainFunction ? this.inContext(result as Callable) : result;
    };
  }

  private async act(step: Step, { scenario, world, runPlainly }: StepContext): Promise<StepResult> {
    const { live, seen } = this;
    if (live.server) live.server.member = 'member' in step ? step.member : live.server.member;
    const running = runPlainly(step);
    if (step.kind !== 'wait') live.follow();
    const result = await running;
    if (isLeftUnused(scenario, step) && result.run.ending === 'returned' && isObservable(result.value)) {
      seen.subscribed.push(world.step);
      result.value.subscribe();
      live.follow();
    }
    if (step.kind === 'wait') live.follow();
    const whole = result.failure ? result.failure.error : result.value;
    const reduction = world.step === actionIndex(scenario) && !world.ids.has(whole) ? reduced(whole) : undefined;
    const isRefusal = this.injectable.isGuard && (whole === false || reduction !== undefined);
    if (isRefusal) result.isRefusal = true;
    if (!reduction) return result;
    seen.result = reduction[0];
    return result.failure ? { ...result, failure: { error: reduction[1] } } : { ...result, value: reduction[1] };
  }
}

export const injectableDriver: KindDriver<Injectable> = {
  name: INJECTABLE_KIND,
  references: ({ bed }) => referencesOfBed(bed),
  start: (injectable, { name }, modules) => new InjectableDriver(injectable, name, modules),
};
