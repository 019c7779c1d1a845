import type { MeasuredTest } from '../../../model/exchange/search';
import { COMMON } from '../../../model/subject/shape';
import type { Reference } from '../../../model/test/reference';
import { actionOf, valuesOf, type Check, type Scenario } from '../../../model/test/scenario';
import { descendants, errorValue, literal, type MockValue, type Value } from '../../../model/test/value';
import type { Execution } from '../../../runtime/explore/execution';
import { shrink } from '../../../search/explore/shrink';
import { callsDuring } from '../../../search/oracle/action-calls';
import { findCheck } from '../../../search/oracle/expectations';
import { observe } from '../../../search/oracle/observe';
import { testCaseOf } from '../../../search/oracle/test-case';
import type { Search } from '../../../search/search';
import { prune } from '../../../search/values/prune';
import type { Target } from '../../../search/values/scenario-maker';
import { cloneScenario } from '../../../search/values/slots';
import { changesBetween } from '../../../search/variations/differences';
import type { Endpoint } from '../model/endpoint';
import { inputOf } from '../model/request';
import { patternOf, statusOf } from './responses';

const MOST_SAMPLES = 80;
/** Tried in turn in each field; undefined leaves the field out. */
const WRONG_VALUES = ['invalid', '', -1, undefined];
const REJECTIONS = [400, 422];

/** A request that succeeds, from which the others are derived. */
export interface Success<Route extends Endpoint = Endpoint> {
  endpoint: Route;
  scenario: Scenario;
  /** The first mock that it calls. */
  service?: { id: number; name: string };
}

function mockIn(scenario: Scenario, id: number): MockValue {
  return descendants(valuesOf(scenario)).find((value) => value.id === id) as MockValue;
}

/** The tests that a route deserves whatever its code is. */
export class RequestTests<Route extends Endpoint = Endpoint> {
  private readonly added: MeasuredTest[] = [];

  constructor(
    protected readonly search: Search,
    private readonly endpoints: readonly Route[],
    private readonly found: readonly MeasuredTest[],
  ) {}

  async all(subject: number): Promise<MeasuredTest[]> {
    for (const target of this.search.scenarios.targets.filter((each) => each.subject === subject)) {
      const endpoint = this.endpoints.find(({ member }) => member === target.name);
      const success = endpoint && (await this.successOf(target, endpoint));
      if (success) await this.deriveFrom(target, success);
    }
    return this.added;
  }

  protected async deriveFrom(target: Target, success: Success<Route>): Promise<void> {
    await this.variants(target, success);
    await this.failures(target, success);
    await this.rejections(success);
  }

  /** The classes of error that a service's method is known to throw. */
  protected exceptionsOf?(method: string): Reference[];

  private testsOf({ subject, name }: Target): MeasuredTest[] {
    return [...this.found, ...this.added].filter(
      ({ scenario, rule }) =>
        !rule && scenario.subject === subject && (actionOf(scenario) as { member?: string }).member === name,
    );
  }

  private add(scenario: Scenario, execution: Execution, parent?: Scenario, more: Check[] = []): MeasuredTest {
    const checks = [findCheck(execution.checks, { at: 'result' })!, ...more];
    const derivation = parent && {
      changes: changesBetween(this.search.file, parent, scenario),
      context: [],
      parentChecks: [],
    };
    const test = { ...testCaseOf(scenario, execution, checks), derivation, goals: execution.covered, kills: [] };
    this.added.push(test);
    return test;
  }

  /** Completes the scenario with what the code asks for. */
  private async settled(scenario: Scenario): Promise<Execution | undefined> {
    const tried = await this.search.tryOut(scenario);
    const confirmed = tried?.verdict === 'valid' && (await this.search.confirm(scenario, tried));
    const execution = confirmed ? await observe(this.search, scenario, true) : undefined;
    return execution && statusOf(execution) > 0 ? execution : undefined;
  }

  /** Finds a request that succeeds, and adds it if it is new, as for a handler in another file, which has no goals. */
  private async successOf(target: Target, endpoint: Route): Promise<Success<Route> | undefined> {
    const succeeds = async (scenario: Scenario): Promise<boolean> => {
      const execution = await observe(this.search, scenario, false);
      return execution !== undefined && !execution.world.offContract && statusOf(execution) < 400;
    };
    let scenario = this.testsOf(target).find((test) => statusOf(test) < 400)?.scenario;
    const isNew = !scenario;
    for (let count = 0; !scenario && count < MOST_SAMPLES; count++) {
      const sample = this.search.scenarios.scenarioFor(target);
      if (!(await this.settled(sample)) || !(await succeeds(sample))) continue;
      scenario = await shrink(this.search, sample, succeeds);
      prune(this.search.file.shapes, scenario, await this.search.executor.execute(scenario));
    }
    const execution = scenario && (await observe(this.search, scenario, true));
    if (!scenario || !execution || !(statusOf(execution) < 400)) return undefined;
    if (isNew) this.add(scenario, execution);
    const { observation } = callsDuring(scenario, execution)[0] ?? {};
    const service =
      observation?.at === 'calls'
        ? { id: observation.of, name: execution.world.mocks.get(observation.of)!.name }
        : undefined;
    return { endpoint, scenario, service };
  }

  private async variants(target: Target, { endpoint, scenario: original }: Success): Promise<void> {
    const index = endpoint.inputs.indexOf('path');
    for (const { pattern } of index < 0 ? [] : endpoint.variants) {
      const isTested = this.testsOf(target).some(
        (test) => statusOf(test) < 400 && patternOf(endpoint, test.scenario) === pattern,
      );
      if (isTested) continue;
      const scenario = cloneScenario(original);
      const { args } = actionOf(scenario);
      args[index] = literal(pattern, args[index]!.slot);
      const execution = await this.settled(scenario);
      if (execution) this.add(scenario, execution);
    }
  }

  /** One request for each input that a pipe or middleware checks. What the handler itself checks, the search has found. */
  private async rejections(success: Success): Promise<void> {
    for (const input of ['params', 'query', 'body'] as const) {
      const value = inputOf(success.endpoint, actionOf(success.scenario).args, input);
      const shape = value?.kind === 'object' ? this.search.file.shapes[value.shape] : undefined;
      const keys = shape?.kind === 'object' ? shape.members.map(({ name }) => name) : [];
      for (const [key, wrong] of WRONG_VALUES.flatMap((each) => keys.map((name) => [name, each] as const))) {
        const scenario = cloneScenario(success.scenario);
        const object = inputOf(success.endpoint, actionOf(scenario).args, input) as Value & { kind: 'object' };
        object.entries = object.entries.filter((entry) => entry.key !== key);
        if (wrong !== undefined) object.entries.push({ key, value: literal(wrong) });
        const execution = await observe(this.search, scenario, true);
        if (!execution || !REJECTIONS.includes(statusOf(execution)) || execution.approached.length > 0) continue;
        this.addRefused(scenario, execution, `${key} is ${wrong === undefined ? 'missing' : 'invalid'}`, success);
        break;
      }
    }
  }

  private async failures(target: Target, { scenario: original, service }: Success): Promise<void> {
    if (!service) return;
    const exceptions = (this.exceptionsOf?.(service.name) ?? []).map((callee): Value => ({
      kind: 'call',
      callee,
      constructs: true,
      args: [],
      slot: COMMON.error,
    }));
    const showsServerError = [...this.found, ...this.added].some(
      (test) => test.scenario.subject === target.subject && statusOf(test) >= 500,
    );
    for (const error of [...exceptions, ...(showsServerError ? [] : [errorValue('something went wrong')])]) {
      const scenario = cloneScenario(original);
      const mock = mockIn(scenario, service.id);
      const does = mock.behaviors[0]?.does === 'resolve' ? 'reject' : 'throw';
      mock.behaviors = [{ does, value: this.search.maker.identified(error) }];
      const execution = await this.settled(scenario);
      if (execution && !this.testsOf(target).some((test) => statusOf(test) === statusOf(execution)))
        this.add(scenario, execution, original);
    }
  }

  /** Adds a test of a request that never reaches the handler: without stubs, and expecting no call of the service. */
  protected addRefused(
    scenario: Scenario,
    execution: Execution,
    condition: string,
    { service }: Success,
  ): MeasuredTest {
    const isUncalled = (value: Value): boolean => !execution.world.mocks.get(value.id!)?.calls.length;
    for (const value of descendants(scenario.steps.flatMap((step) => step.args)))
      if (value.kind === 'mock' && isUncalled(value)) value.behaviors = [];
    const mock = service && mockIn(scenario, service.id);
    const checks: Check[] =
      mock && isUncalled(mock)
        ? [{ observation: { at: 'calls', of: mock.id! }, expected: { kind: 'array', items: [] } }]
        : [];
    return Object.assign(this.add(scenario, execution, undefined, checks), { circumstance: condition });
  }
}
