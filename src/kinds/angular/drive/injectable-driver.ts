import type { MeasuredTest } from '../../../model/exchange/search';
import { actionIndex, keyOf, LISTENS, type Check, type Step } from '../../../model/test/scenario';
import { fingerprint } from '../../../model/test/value';
import type { Modules } from '../../../runtime/explore/modules';
import { resultWith, type StepContext } from '../../../runtime/explore/step-driver';
import type { StepResult } from '../../../runtime/explore/steps';
import { Unbuildable, type World } from '../../../runtime/explore/world';
import type { KindDriver, SubjectDriver } from '../../../search/kind-driver';
import { failsIn, observe } from '../../../search/oracle/observe';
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
import { isObservable, type Callable, type Fixture, type Observable } from './angular';
import { readsOf, rerun, withEchoedKeys, withLateData, type Reads } from './finishing';
import { LiveBed, type Additions } from './live-bed';
import { outcomeOf } from './outcomes';

/** What setting TestBed up weighs against one plain execution. */
const WORK_OF_SET_UP = { plain: 12, withView: 30 };

const SETTER = 'the setter';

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
  private fixture: Fixture | undefined;
  private earlyReads: Reads = [];
  private skipsEffects = false;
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

  async complete(search: Search, found: MeasuredTest): Promise<MeasuredTest> {
    const test = await this.withAskedRecords(search, found);
    const skipsEffects = await this.doesWithoutEffects(search, test);
    const execution = await observe(search, test.scenario, true);
    const { exchanges = [], hasCancelled = false } = this.live.server ?? {};
    const kindData: InjectableTest = { ...this.seen, exchanges: [...exchanges], hasCancelled, skipsEffects };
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
    const completed = {
      ...test,
      checks: [...test.checks.map(loosely), ...sent].toSorted((a, b) => isKept(a) - isKept(b)),
      kindData,
      outcome: outcomeOf(this.injectable, test, kindData),
    };
    const { component, bed, form, isGuard, intercepts } = this.injectable;
    // A service mostly reads the same settings in each test, which stay in the shared set-up.
    if (!execution || form !== 'class' || !(component || isGuard || intercepts)) return completed;
    const all = readsOf(test.scenario, (await search.executor.execute(test.scenario)).world);
    return withLateData(search, completed, this.earlyReads, all, bed.doubles.length);
  }

  private async withAskedRecords(search: Search, test: MeasuredTest): Promise<MeasuredTest> {
    if (!this.injectable.bed.requests || this.injectable.intercepts) return test;
    const before = await rerun(search, test, test.scenario);
    const scenario = before && withEchoedKeys(test.scenario, this.live.server!.exchanges);
    const after = scenario && (await rerun(search, test, scenario));
    if (!after) return test;
    // A check that asserts only a part of what it looks at stays as it is, and so must hold.
    const checks = test.checks.map((check, index) =>
      fingerprint(check.expected) === fingerprint(before.checks[index]!.expected)
        ? { ...check, expected: after.checks[index]!.expected }
        : check,
    );
    return checks.some((check) => failsIn(after, check)) ? test : { ...test, scenario, checks };
  }

  private async doesWithoutEffects(search: Search, test: MeasuredTest): Promise<boolean> {
    if (!this.injectable.bed.runsEffects) return false;
    const traffic = async (): Promise<string | undefined> => {
      const execution = await rerun(search, test, test.scenario);
      return execution && !test.checks.some((check) => failsIn(execution, check))
        ? fingerprint([this.live.server?.exchanges])
        : undefined;
    };
    const usual = await traffic();
    this.skipsEffects = true;
    const isSame = usual !== undefined && usual === (await traffic());
    this.skipsEffects = false;
    return isSame;
  }

  private create(step: Step, context: StepContext): StepResult {
    if (step.kind !== 'call' || step.args.length !== step.signature.parameters.length) throw new Unbuildable();
    const given = step.args.map((value, index) => context.world.build(value, step.signature.parameters[index]!.name));
    context.addWork(WORK_OF_SET_UP[this.injectable.component?.fixture ? 'withView' : 'plain']);
    this.seen = { subscribed: [] };
    this.live.configure(given, context, this.additions());
    const instance = this.instance();
    this.live.follow();
    this.earlyReads = readsOf(context.scenario, context.world);
    return resultWith(instance);
  }

  private additions(): Additions {
    const { intercepts, form, reference, component } = this.injectable;
    const subject = this.modules.resolve(reference);
    if (component?.fixture) return { [component.fixture]: [subject], emptied: subject };
    if (!intercepts) return {};
    if (form === 'function') return { httpFeatures: [this.live.call(HTTP.withFunctions, [subject])] };
    const provider = { provide: this.modules.resolve(HTTP.classes), useClass: subject, multi: true };
    return { httpFeatures: [this.live.call(HTTP.withClasses)], providers: [provider] };
  }

  private instance(): object {
    const { intercepts, form, reference, observables, forms, component } = this.injectable;
    const { testBed } = this.live;
    const subject = this.modules.resolve(reference);
    if (intercepts) {
      const client = testBed.inject<{ request: Callable }>(this.modules.resolve(HTTP.client));
      return { [this.name]: (...args: unknown[]) => client.request(...['GET', ...args].slice(-2)) };
    }
    if (form === 'function') return { [this.name]: this.inContext(subject as Callable) };
    this.fixture = component?.fixture && testBed.createComponent(subject);
    const instance: Record<string, unknown> = this.fixture?.componentInstance ?? testBed.inject(subject);
    const listen = (output: string, listener: Callable): void =>
      void (instance[output] as Observable).subscribe(listener);
    if (component?.outputs.length) Object.defineProperty(instance, LISTENS, { value: listen });
    for (const name of forms)
      Object.defineProperty(instance, name + READER, { value: () => Object(instance[name]).value });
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

  /** A signal, a form or an input is set through a setter of another name, which does what the printed test will. */
  private settable(step: Step & { kind: 'set' }, world: World): Step {
    const { setters } = this.injectable;
    if (!Object.hasOwn(setters, step.member)) return step;
    const [setter, instance] = [setters[step.member]!, Object(world.recall(step.on))];
    const set = (value: unknown): void => {
      if (!instance[step.member]) throw new Unbuildable();
      if (setter.by === 'setInput') this.fixture!.componentRef.setInput(setter.name, value);
      else instance[step.member][setter.by](value);
    };
    Object.defineProperty(instance, SETTER, { set, configurable: true });
    return { ...step, member: SETTER };
  }

  private async act(step: Step, { scenario, world, runPlainly }: StepContext): Promise<StepResult> {
    const { live, seen, skipsEffects } = this;
    if (live.server) live.server.member = 'member' in step ? step.member : live.server.member;
    const running = runPlainly(step.kind === 'set' ? this.settable(step, world) : step);
    if (step.kind !== 'wait') live.follow(skipsEffects);
    const result = await running;
    if (isLeftUnused(scenario, step) && result.run.ending === 'returned' && isObservable(result.value)) {
      seen.subscribed.push(world.step);
      result.value.subscribe();
      live.follow(skipsEffects);
    }
    if (step.kind === 'wait') live.follow(skipsEffects);
    // Without its template, a component may lack what Angular insists on. That is no behaviour of its own.
    if (this.injectable.component && /^NG0\d+/.test(Object(result.failure?.error).message)) throw new Unbuildable();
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
