import type { MeasuredTest } from '../../../model/exchange/search';
import type { Subject } from '../../../model/subject/subject';
import type { Step } from '../../../model/test/scenario';
import { describeError } from '../../../runtime/explore/crashes';
import type { Modules } from '../../../runtime/explore/modules';
import type { StepContext } from '../../../runtime/explore/step-driver';
import type { StepResult } from '../../../runtime/explore/steps';
import { Unbuildable, type World } from '../../../runtime/explore/world';
import type { KindDriver, SubjectDriver } from '../../../search/kind-driver';
import { observe } from '../../../search/oracle/observe';
import type { Search } from '../../../search/search';
import { ContainerDriver, providerReferences } from '../../container/drive/driver';
import { NEST_TEST } from '../../container/model/container';
import { Dispatcher } from '../../express/drive/dispatch';
import { runRequest, type RouteReply, type Sending } from '../../http/drive/request-step';
import { withResponse } from '../../http/drive/responses';
import { isDenied, NEST_KIND, VALIDATION_PIPE, type NestController } from '../model/controller';
import { NestApplication, type Class } from './application';
import { ControllerTests } from './controller-tests';

/** What a request weighs against a plain execution. */
const REQUEST_WORK = 4;

/** Makes the controller as the container kind does, and sends it requests through one real application. */
class ControllerDriver implements SubjectDriver {
  obstacle: string | undefined;
  private readonly nest = new NestApplication();
  private readonly dispatcher = new Dispatcher();
  private readonly container: ContainerDriver;

  constructor(
    private readonly controller: NestController,
    private readonly modules: Modules,
  ) {
    this.container = new ContainerDriver(controller.container, modules);
  }

  async start({ reference }: Subject): Promise<this> {
    await this.nest
      .start(this.modules.resolve(reference) as Class, this.controller, this.modules)
      .catch((error: unknown) => {
        this.obstacle = `its application did not start: ${describeError(error).split('\n')[0]}`;
      });
    return this;
  }

  run(step: Step, context: StepContext): Promise<StepResult> {
    if (context.world.step === 0) return this.container.run(step, context);
    return runRequest(this.controller.endpoints, step, context, (sending) => this.send(sending, context));
  }

  finish(world: World): Promise<void> {
    return this.container.finish(world);
  }

  addTests(search: Search, subject: number, found: readonly MeasuredTest[]): Promise<MeasuredTest[]> {
    return new ControllerTests(search, this.controller, this.nest, found).all(subject);
  }

  async complete(search: Search, test: MeasuredTest): Promise<MeasuredTest> {
    const execution = isDenied(test) ? undefined : await observe(search, test.scenario, true);
    return this.container.withTestData(withResponse(this.controller.endpoints, test, execution));
  }

  private async send(sending: Sending, { addWork }: StepContext): Promise<RouteReply> {
    if (this.obstacle) throw new Unbuildable();
    Object.assign(this.nest, { controller: sending.subject, handled: undefined });
    addWork(REQUEST_WORK);
    const { answer } = await this.dispatcher.send(this.nest.application, sending);
    const { handled } = this.nest;
    const isElsewhere = handled ? handled.member !== sending.endpoint.member : answer?.status === 404;
    return { answer, error: handled?.error, isElsewhere };
  }
}

export const nestDriver: KindDriver<NestController> = {
  name: NEST_KIND,
  references: ({ container, failures, startUp }) => [
    ...(startUp.importedOptions ? [startUp.importedOptions] : []),
    ...providerReferences(container),
    ...failures.map(({ exception }) => exception),
    NEST_TEST,
    VALIDATION_PIPE,
  ],
  start: (controller, subject, modules) => new ControllerDriver(controller, modules).start(subject),
};
