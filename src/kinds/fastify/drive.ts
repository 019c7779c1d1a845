import { types } from 'node:util';
import { parameterAt } from '../../model/subject/shape';
import type { Subject } from '../../model/subject/subject';
import { actsOnInstance, type Step } from '../../model/test/scenario';
import { describeError } from '../../runtime/explore/crashes';
import type { Modules } from '../../runtime/explore/modules';
import { resultWith, type StepContext } from '../../runtime/explore/step-driver';
import type { StepResult } from '../../runtime/explore/steps';
import { Unbuildable, type World } from '../../runtime/explore/world';
import type { KindDriver } from '../../search/kind-driver';
import { answerOf } from '../http/drive/answer';
import { runRequest, type RouteReply, type Sending } from '../http/drive/request-step';
import { routeTests } from '../http/drive/route-tests';
import { sendJson, settleInFramework } from '../http/drive/send-json';
import { urlOf } from '../http/model/request';
import { joinPaths } from '../http/model/route-pattern';
import { FASTIFY, FASTIFY_KIND, type FastifyEndpoint, type FastifyExport } from './model';

interface FastifyRequest {
  routeOptions: { url?: string };
}

interface FastifyApp {
  addHook(name: string, hook: (request: FastifyRequest, reply: unknown, detail: unknown) => Promise<unknown>): void;
  register(plugin: Plugin): void;
  inject(options: object): Promise<{ statusCode: number; headers: Record<string, unknown>; body: string }>;
  ready(): PromiseLike<unknown>;
  close(): PromiseLike<unknown>;
}

type Plugin = (instance: unknown, options: unknown, done?: unknown) => unknown;

/** What these weigh against a plain execution. A start costs far more, but its true weight would leave the search few tries. */
const WORK = { request: 2, start: 8 };

/** Hides the options from Fastify, since the search would invent a `prefix` if it asked for one. */
function withOptions(plugin: Plugin, options: unknown): Plugin {
  if (plugin.length > 2) return (instance, _options, done) => plugin(instance, options, done);
  return async (instance) => plugin(instance, options);
}

/** Sends requests through `inject`: to the exported application, or to a new one for each scenario. */
class FastifyDriver {
  obstacle: string | undefined;
  private app: FastifyApp | undefined;
  private attached: object = {};
  /** What the hooks saw of the last request. */
  private seen: { route?: string; error?: unknown } = {};

  constructor(
    private readonly exported: FastifyExport,
    private readonly modules: Modules,
  ) {}

  async start({ reference }: Subject): Promise<void> {
    try {
      // Fastify loads its client on first use, which must not happen under the pinned clock.
      await this.newApp().inject({ url: '/' });
      if (this.exported.form === 'application') await this.prepare(this.modules.resolve(reference) as FastifyApp);
    } catch (error) {
      this.obstacle = `its application did not start: ${describeError(error).split('\n')[0]}`;
    }
  }

  async run(step: Step, context: StepContext): Promise<StepResult> {
    if (this.obstacle || !actsOnInstance(context.scenario)) throw new Unbuildable();
    if (context.world.step === 0 && step.kind === 'call') return this.create(step, context);
    context.addWork(WORK.request);
    return runRequest(this.exported.endpoints, step, context, (sending) => this.send(sending));
  }

  async finish(world: World): Promise<void> {
    const { app } = this;
    if (!app || this.exported.form === 'application') return;
    this.app = undefined;
    await settleInFramework(async () => app.close()).catch(() => (world.incomplete = true));
  }

  private newApp(): FastifyApp {
    return (this.modules.resolve(FASTIFY) as () => FastifyApp)();
  }

  private async create(step: Step & { kind: 'call' }, { world, addWork, unwatched }: StepContext): Promise<StepResult> {
    const { form } = this.exported;
    if (form === 'application') return resultWith(this.app);
    addWork(WORK.start);
    const args = step.args.map((value, index) => world.build(value, parameterAt(step.signature, index)?.name));
    const start = async (): Promise<StepResult> => {
      const made =
        form === 'plugin'
          ? this.hostFor(world.resolve(step.callee) as Plugin, args[0] ?? {})
          : world.invoke(step.callee, false, args);
      // An application is itself thenable, and awaiting it would start it before it has our hooks.
      const isAsync = types.isPromise(made);
      await this.prepare((isAsync ? await made : made) as FastifyApp);
      return resultWith(this.app, isAsync ? 'awaited' : 'returned');
    };
    return unwatched(() => settleInFramework(start));
  }

  private hostFor(plugin: Plugin, options: unknown): FastifyApp {
    const app = this.newApp();
    app.addHook('onRequest', async (request) => void Object.assign(request, this.attached));
    app.register(withOptions(plugin, options));
    return app;
  }

  private async prepare(app: FastifyApp): Promise<void> {
    try {
      app.addHook('onError', async (_request, _reply, error) => void (this.seen.error = error));
      app.addHook('onSend', async (request) => void (this.seen.route = request.routeOptions.url));
    } catch {
      // An application that has started takes no more hooks. Its responses alone must do.
    }
    await app.ready();
    this.app = app;
  }

  private async send(sending: Sending<FastifyEndpoint>): Promise<RouteReply> {
    const { subject, endpoint, request, fields } = sending;
    this.attached = Object.fromEntries(Object.entries(fields).filter(([key]) => key !== 'body'));
    this.seen = {};
    const target = { method: endpoint.method.toUpperCase(), url: urlOf(request) };
    const response = await sendJson(sending, (content) => (subject as FastifyApp).inject({ ...target, ...content }));
    const { route, error } = this.seen;
    const isElsewhere =
      route === undefined
        ? /^\{"message":"Route .* not found"/.test(response.body)
        : joinPaths(route) !== endpoint.path;
    return { answer: answerOf(response.statusCode, response.headers, response.body), error, isElsewhere };
  }
}

export const fastifyDriver: KindDriver<FastifyExport> = {
  name: FASTIFY_KIND,
  references: () => [FASTIFY],
  async start(exported, subject, modules) {
    const driver = new FastifyDriver(exported, modules);
    await driver.start(subject);
    return Object.assign(driver, routeTests(exported.endpoints));
  },
};
