import type { Step } from '../../../model/test/scenario';
import { looseDoubleType } from '../../../render/dialects/mock-dialect';
import type { Imports } from '../../../render/file/imports';
import {
  creationStepOf,
  declareVariable,
  type ActionContext,
  type KindPrinter,
  type KindSuite,
  type PrintedAction,
  type SetUp,
  type SetUpContext,
  type SuitePlan,
  type TestContext,
} from '../../../render/kind-printer';
import { printCall, quote } from '../../../render/values/syntax';
import { tokenKey } from '../../container/model/container';
import { ContainerBuild } from '../../container/print/container-build';
import { containerDialect, type Override } from '../../container/print/dialects';
import { printFixture } from '../../container/print/fixture';
import { printAttaching, printSupertestRequest, SUPERTEST_RESPONSE } from '../../express/print/supertest';
import { endpointOf } from '../../http/model/endpoint';
import { Attachments } from '../../http/print/attachments';
import { printExchange } from '../../http/print/exchange';
import { pinDate } from '../../http/print/pin-date';
import { requestToPrint } from '../../http/print/request-parts';
import { isDenied, NEST_KIND, VALIDATION_PIPE, type NestController } from '../model/controller';

/** Prints tests that start an application around the controller, and send it requests with supertest. */
class ControllerSuite implements KindSuite {
  readonly closes = true;
  readonly forbidsTables = true;
  readonly pinClock = pinDate;
  private readonly app: string;
  private readonly holder: string;
  /** The one double that stands for every guard. */
  private readonly guard: string | undefined;
  private readonly attachments: Attachments;
  private readonly build: ContainerBuild;

  constructor(
    private readonly controller: NestController,
    plan: SuitePlan,
  ) {
    const { container, endpoints } = controller;
    this.app = plan.scope.declare('app', 'server');
    this.holder = plan.scope.declare('moduleRef');
    this.guard = endpoints.some(({ guards }) => guards.length > 0) ? plan.scope.declare('guard') : undefined;
    this.attachments = new Attachments(endpoints, plan);
    this.build = new ContainerBuild(container, plan, (imports, doubles) => this.printApplication(imports, doubles));
  }

  setUp(context: SetUpContext): SetUp {
    const { dialect, mayBeUnbuilt } = context;
    const { imports, mocks } = dialect;
    const { app, guard, attachments } = this;
    const allowing = (): string => mocks.stub(mocks.newMock(), [{ does: 'return', value: 'true' }]);
    return {
      helpers: this.build.helpers(context),
      declarations: [
        ...declareVariable(dialect, guard, () => looseDoubleType(mocks, ['canActivate'])),
        ...attachments.declarations(dialect),
        ...declareVariable(dialect, app, () => imports.named('@nestjs/common', 'INestApplication', true)),
      ],
      before: [...(guard ? [`${guard} = { canActivate: ${allowing()} };`] : []), ...attachments.reset()],
      after: containerDialect(imports, this.controller.container).close(mayBeUnbuilt ? `${app}?` : app),
    };
  }

  construction(context: TestContext): void {
    context.values.setName(creationStepOf(context.test).id, this.app);
    context.values.statements.push(...this.build.statements(context));
  }

  step(context: TestContext, step: Step): string | undefined {
    const { dialect, test, values } = context;
    const endpoint = endpointOf(this.controller.endpoints, step);
    if (!endpoint) return undefined;
    const request = requestToPrint(endpoint, step);
    if (isDenied(test))
      values.statements.push(
        `${dialect.mocks.stub(`${this.guard}.canActivate`, [{ does: 'return', value: 'false' }])};`,
      );
    this.attachments.assign(context, step, request);
    const agent = printCall(dialect.imports.value(this.controller.supertest), [`${this.app}.getHttpServer()`]);
    return printSupertestRequest(agent, endpoint.method, request, values);
  }

  action(context: ActionContext): PrintedAction | undefined {
    return printExchange(this.controller.endpoints, SUPERTEST_RESPONSE, context);
  }

  private printApplication(imports: Imports, doubles: readonly Override[]): string[] {
    const { app, holder, guard, attachments } = this;
    const {
      container,
      endpoints,
      startUp: { prefix, validation, importedOptions },
    } = this.controller;
    const tokens = new Map(endpoints.flatMap(({ guards }) => guards).map((token) => [tokenKey(token), token]));
    const guards = guard ? [...tokens.values()].map((token): Override => [token, guard]) : [];
    const written = validation && Object.keys(validation).length > 0 ? JSON.stringify(validation) : '';
    const options = importedOptions ? imports.value(importedOptions) : written;
    return [
      ...containerDialect(imports, container).build(holder, doubles, 'const ', guards),
      `${app} = ${holder}.createNestApplication({ logger: false });`,
      ...(prefix ? [`${app}.setGlobalPrefix(${quote(prefix)});`] : []),
      ...(validation ? [`${app}.useGlobalPipes(new ${imports.value(VALIDATION_PIPE)}(${options}));`] : []),
      ...(attachments.variable ? [`${app}.${printAttaching(attachments.variable, imports.typed)};`] : []),
      `await ${app}.init();`,
    ];
  }
}

export const nestPrinter: KindPrinter<NestController> = {
  name: NEST_KIND,
  fixture: ({ container }, project) => printFixture(project, container),
  suite: (controller, plan) => new ControllerSuite(controller, plan),
};
