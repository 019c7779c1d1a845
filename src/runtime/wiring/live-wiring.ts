import type { Reference } from '../../model/reference';
import { requestOf } from '../../model/request';
import { actionIndex, constructionLength, type Scenario, type Step } from '../../model/scenario';
import type { Subject, SubjectFile } from '../../model/subject';
import {
  endpointOf,
  EXPRESS,
  initialisersBefore,
  NEST_TEST,
  VALIDATION_PIPE,
  type Endpoint,
  type LifecycleCall,
  type Wiring,
} from '../../model/wiring';
import { describeError, isCrash } from '../explore/crashes';
import type { Modules } from '../explore/modules';
import type { StepResult } from '../explore/steps';
import { drain } from '../explore/surroundings';
import { Unbuildable, type World } from '../explore/world';
import { assemble, runLifecycle, type Instance } from './assemble';
import { Dispatcher, type Application, type Dispatched } from './dispatch';
import { hasParameterTypes, NestApplication, type Class } from './nest-application';

/** How the executor itself would carry out a step. `started` is for a step that it does not carry out. */
export interface Plainly {
  run(step: Step): Promise<StepResult>;
  started(): void;
}

interface Router {
  stack: { route?: { path: unknown; stack: { method?: string; handle: unknown }[] } }[];
}

/** No step or value has this id. */
const HANDLER = -1;
/** What a request weighs against a plain execution. */
const REQUEST_WORK = { express: 2, nest: 4 };

const returned = (value: unknown): StepResult => ({ run: { ending: 'returned', elapsedMs: 0 }, value });

export function referencesOfWiring({ subjects }: SubjectFile): Reference[] {
  return subjects.flatMap(({ wiring }) => [
    ...(wiring?.container?.providers.map(({ reference }) => reference) ?? []),
    ...(wiring?.web?.failures.map(({ exception }) => exception) ?? []),
    ...(wiring?.web?.transport !== 'http' ? [] : wiring.web.nest ? [NEST_TEST, VALIDATION_PIPE] : [EXPRESS]),
  ]);
}

/** Carries out the steps of subjects that have wiring: their assembly, their lifecycle and their requests. */
export class LiveWiring {
  /** Makes the guards refuse every request. */
  denies = false;
  /** Why a subject's application did not start. */
  readonly failures = new Map<Subject, string>();
  private readonly nest = new Map<Wiring, NestApplication>();
  private dispatcher: Dispatcher | undefined;
  private host: { application: Application; router?: Application } | undefined;
  private teardown: [Instance, LifecycleCall[]][] = [];
  private work = 0;

  constructor(
    private readonly file: SubjectFile,
    private readonly modules: Modules,
  ) {}

  /** Call it before the clock is pinned. */
  async start(): Promise<this> {
    for (const subject of this.file.subjects) {
      if (!subject.wiring?.web?.nest) continue;
      const application = new NestApplication();
      await application.start(this.modules.resolve(subject.reference) as Class, subject.wiring.web, this.modules).then(
        () => this.nest.set(subject.wiring!, application),
        (error: unknown) => this.failures.set(subject, describeError(error).split('\n')[0]!),
      );
    }
    return this;
  }

  lacksMetadata({ wiring }: Subject): boolean {
    return (wiring?.container?.providers ?? []).some(
      ({ reference, parameterTypes }) => parameterTypes && !hasParameterTypes(this.modules.resolve(reference)),
    );
  }

  run(step: Step, scenario: Scenario, world: World, plainly: Plainly): Promise<StepResult> {
    const { wiring } = this.file.subjects[scenario.subject]!;
    if (!wiring || constructionLength(scenario) === 0) return plainly.run(step);
    return this.perform(wiring, step, scenario, world, plainly).catch((error: unknown) => ({
      ...returned(undefined),
      failure: { error },
    }));
  }

  /** Tears down as the printed test will, so that the doubles have what that needs. Returns the extra work of the execution. */
  async finish(world: World): Promise<number> {
    const { work } = this;
    this.work = 0;
    // What the teardown needs of the doubles belongs to the set-up.
    world.step = -1;
    for (const [instance, finalisers] of this.teardown.splice(0).reverse())
      await runLifecycle(instance, finalisers, world).catch(() => (world.incomplete = true));
    return work;
  }

  private async perform(
    wiring: Wiring,
    step: Step,
    scenario: Scenario,
    world: World,
    plainly: Plainly,
  ): Promise<StepResult> {
    const endpoint = endpointOf(wiring, step);
    const isHttp = wiring.web?.transport === 'http';
    if (world.step < constructionLength(scenario)) return this.construct(wiring, step, scenario, world, plainly);
    if (!endpoint || step.kind !== 'method') {
      // Between real requests, time passes of its own accord.
      if (isHttp && step.kind !== 'call') throw new Unbuildable();
      return plainly.run(step);
    }
    if (isHttp) return this.request(wiring, endpoint, step, world, plainly);
    const handlers = (world.recall(step.on) as Router).stack
      .flatMap(({ route }) => (route && String(route.path) === String(endpoint.registered) ? route.stack : []))
      .filter(({ method }) => method === endpoint.method);
    world.values.set(HANDLER, handlers.at(-1)?.handle);
    const result = await plainly.run({ ...step, on: HANDLER, member: undefined });
    if (!wiring.web?.router?.wrapsHandlers || result.run.ending.startsWith('pending')) return result;
    await drain();
    return { ...result, run: { ...result.run, ending: 'awaited' } };
  }

  private async construct(
    wiring: Wiring,
    step: Step,
    scenario: Scenario,
    world: World,
    plainly: Plainly,
  ): Promise<StepResult> {
    const { container, web } = wiring;
    if (step.kind === 'call' && web?.router?.isFactory === false) return returned(world.resolve(step.callee));
    if (actionIndex(scenario) === 0) {
      if (step.kind === 'call' && !step.constructs && (container || web)) throw new Unbuildable();
      return plainly.run(step);
    }
    if (container && step.kind === 'call') {
      if (step.args.length !== container.doubles.length) throw new Unbuildable();
      const doubles = step.args.map((value, index) => world.build(value, step.signature.parameters[index]!.name));
      const instances = assemble(container, doubles, world);
      const isInitialised = initialisersBefore(wiring, scenario.steps).length === wiring.initialisers.length;
      for (const [index, { initialisers, finalisers }] of container.providers.entries()) {
        if (isInitialised) await this.initialise(instances[index]!, initialisers, world);
        this.teardown.push([instances[index]!, finalisers]);
      }
      return returned(instances.at(-1));
    }
    const result = await plainly.run(step);
    if (result.failure || world.step < constructionLength(scenario) - 1) return result;
    const instance = (world.step === 0 ? result.value : world.recall(scenario.steps[0]!.id)) as Instance;
    await this.initialise(instance, initialisersBefore(wiring, scenario.steps), world);
    this.teardown.push([instance, wiring.finalisers]);
    return result;
  }

  /** A failure here is no outcome of the constructor, which is what the search would take it for. */
  private initialise(instance: Instance, initialisers: LifecycleCall[], world: World): Promise<void> {
    return runLifecycle(instance, initialisers, world).catch(() => Promise.reject(new Unbuildable()));
  }

  private async request(
    wiring: Wiring,
    endpoint: Endpoint,
    step: Step & { kind: 'method' },
    world: World,
    plainly: Plainly,
  ): Promise<StepResult> {
    const request = requestOf(endpoint, step.args);
    if (!request) throw new Unbuildable();
    const fields = {
      ...(request.attached && (world.build(request.attached) as object)),
      ...(request.body && { body: world.build(request.body, 'body') }),
    };
    plainly.started();
    const send = (application: Application): Promise<Dispatched> =>
      (this.dispatcher ??= new Dispatcher()).send(application, endpoint.method, request, fields);
    const subject = world.recall(step.on);
    const { answer, error, isElsewhere } = wiring.web!.nest
      ? await this.throughNest(wiring, endpoint, subject as Instance, send)
      : await this.throughExpress(endpoint, subject as Application, send);
    if (isCrash(error, [])) throw error;
    // The body may have grown while the handler read it.
    if (!answer || isElsewhere || !requestOf(endpoint, step.args)) throw new Unbuildable();
    return { run: { ending: 'awaited', elapsedMs: 0 }, value: answer };
  }

  private async throughNest(
    wiring: Wiring,
    { member }: Endpoint,
    controller: Instance,
    send: (application: Application) => Promise<Dispatched>,
  ): Promise<Dispatched & { isElsewhere: boolean }> {
    const nest = this.nest.get(wiring);
    if (!nest) throw new Unbuildable();
    Object.assign(nest, { controller, allows: !this.denies, handled: undefined });
    this.work += REQUEST_WORK.nest;
    const { answer } = await send(nest.application);
    const { handled } = nest;
    return { answer, error: handled?.error, isElsewhere: handled ? handled.member !== member : answer?.status === 404 };
  }

  private async throughExpress(
    { registered }: Endpoint,
    router: Application,
    send: (application: Application) => Promise<Dispatched>,
  ): Promise<Dispatched & { isElsewhere: boolean }> {
    const express = this.modules.resolve(EXPRESS) as () => { use(handler: Application): Application };
    this.host ??= { application: express().use((...args) => this.host!.router!(...args)) };
    this.host.router = router;
    this.work += REQUEST_WORK.express;
    const dispatched = await send(this.host.application);
    const { route, answer } = dispatched;
    // Middleware may answer before any route is chosen.
    const isElsewhere =
      route === undefined ? answer?.status === 404 : registered !== undefined && String(route) !== String(registered);
    return { ...dispatched, isElsewhere };
  }
}
