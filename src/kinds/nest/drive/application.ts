import type { Modules } from '../../../runtime/explore/modules';
import { metadata } from '../../container/drive/metadata';
import { NEST_TEST, PARAMETER_TYPES } from '../../container/model/container';
import type { Application } from '../../express/drive/dispatch';
import type { Endpoint } from '../../http/model/endpoint';
import type { Instance } from '../../lifecycle/drive/live-instances';
import { VALIDATION_PIPE, type NestController } from '../model/controller';

export type Class = new (...args: unknown[]) => Instance;

interface TestingModuleBuilder {
  overrideGuard(guard: unknown): { useValue(value: unknown): unknown };
  compile(): Promise<{ createNestApplication(options: object): NestApp }>;
}

interface NestApp {
  setGlobalPrefix(prefix: string): void;
  useGlobalPipes(pipe: unknown): void;
  init(): Promise<unknown>;
  getHttpAdapter(): { getInstance(): Application };
}

const INJECTION_KEYS = [PARAMETER_TYPES, 'self:paramtypes', 'self:properties_metadata'];

/**
 * One real NestJS application for a whole search, as starting one for each scenario would be far too slow.
 * Its controller has the subject's decorators, and passes each call on to the instance of the current scenario.
 */
export class NestApplication {
  application!: Application;
  allows = true;
  controller: Instance = {};
  /** The handler that the last request reached, and what it threw. */
  handled: { member: string; error?: unknown } | undefined;

  async start(subject: Class, { endpoints, startUp }: NestController, modules: Modules): Promise<void> {
    const test = modules.resolve(NEST_TEST) as { createTestingModule(metadata: object): TestingModuleBuilder };
    const builder = test.createTestingModule({ controllers: [this.standIn(subject, endpoints)] });
    const guarded = [subject, ...endpoints.map(({ member }) => subject.prototype[member] as unknown)];
    for (const guard of guarded.flatMap((target) => metadata.getMetadata!('__guards__', target) ?? []))
      builder.overrideGuard(guard).useValue({ canActivate: () => this.allows });
    const app = (await builder.compile()).createNestApplication({ logger: false, bodyParser: false });
    const { prefix, importedOptions } = startUp;
    const validation = importedOptions ? modules.resolve(importedOptions) : startUp.validation;
    if (prefix) app.setGlobalPrefix(prefix);
    if (validation) app.useGlobalPipes(new (modules.resolve(VALIDATION_PIPE) as Class)(validation));
    await app.init();
    this.application = app.getHttpAdapter().getInstance();
  }

  /** A controller without dependencies or hooks, which inherits the metadata of the subject and of each handler. */
  private standIn(subject: Class, endpoints: readonly Endpoint[]): unknown {
    class StandIn {}
    Object.setPrototypeOf(StandIn, subject);
    for (const key of INJECTION_KEYS) metadata.defineMetadata(key, [], StandIn);
    const hooks = { onModuleInit: undefined, onApplicationBootstrap: undefined };
    const methods = endpoints.map(({ member }) => [
      member,
      Object.setPrototypeOf((...args: unknown[]) => this.handle(member, args), subject.prototype[member]),
    ]);
    Object.setPrototypeOf(Object.assign(StandIn.prototype, hooks, Object.fromEntries(methods)), subject.prototype);
    return StandIn;
  }

  private async handle(member: string, args: unknown[]): Promise<unknown> {
    const handled: NestApplication['handled'] = (this.handled = { member });
    try {
      return await this.controller[member]!(...args);
    } catch (error) {
      handled.error = error;
      throw error;
    }
  }
}
