import type { MeasuredTest } from '../../../model/exchange/search';
import type { Reference } from '../../../model/test/reference';
import { observe } from '../../../search/oracle/observe';
import type { Search } from '../../../search/search';
import type { Target } from '../../../search/values/scenario-maker';
import { cloneScenario } from '../../../search/values/slots';
import { tokenKey } from '../../container/model/container';
import { RequestTests, type Success } from '../../http/drive/request-tests';
import { statusOf } from '../../http/drive/responses';
import type { NestController, NestEndpoint, NestTestData } from '../model/controller';
import type { NestApplication } from './application';

/** Adds to the tests of any route: one for each exception of a service, and one for each set of guards, in which they deny. */
export class ControllerTests extends RequestTests<NestEndpoint> {
  private readonly deniedBy = new Set<string>();

  constructor(
    search: Search,
    private readonly controller: NestController,
    private readonly application: NestApplication,
    found: readonly MeasuredTest[],
  ) {
    super(search, controller.endpoints, found);
  }

  protected override async deriveFrom(target: Target, success: Success<NestEndpoint>): Promise<void> {
    await super.deriveFrom(target, success);
    await this.denial(success);
  }

  protected override exceptionsOf(name: string): Reference[] {
    return this.controller.failures.filter(({ method }) => method === name).map(({ exception }) => exception);
  }

  private async denial(success: Success<NestEndpoint>): Promise<void> {
    const { guards } = success.endpoint;
    const key = guards.map(tokenKey).join();
    if (guards.length === 0 || this.deniedBy.has(key)) return;
    const scenario = cloneScenario(success.scenario);
    this.application.allows = false;
    const execution = await observe(this.search, scenario, true).finally(() => (this.application.allows = true));
    if (!execution || !(statusOf(execution) >= 400) || scenario.steps.length > 2) return;
    this.deniedBy.add(key);
    this.addRefused(scenario, execution, 'a guard denies access', success).kindData = {
      isDenied: true,
    } satisfies NestTestData;
  }
}
