import type { MeasuredTest } from '../../../model/exchange/search';
import type { Reference } from '../../../model/test/reference';
import { actsOnInstance, type Step } from '../../../model/test/scenario';
import type { Modules } from '../../../runtime/explore/modules';
import { resultWith, type StepContext } from '../../../runtime/explore/step-driver';
import type { StepResult } from '../../../runtime/explore/steps';
import { Unbuildable, type World } from '../../../runtime/explore/world';
import type { KindDriver, SubjectDriver } from '../../../search/kind-driver';
import { withActionCalls } from '../../../search/oracle/action-calls';
import { observe } from '../../../search/oracle/observe';
import type { Search } from '../../../search/search';
import { LiveInstances, type Instance } from '../../lifecycle/drive/live-instances';
import {
  CONTAINER_KIND,
  hooksOf,
  isInitialisedFor,
  type Container,
  type ContainerTestData,
  type Supply,
} from '../model/container';
import { lacksMetadata } from './metadata';

/** Builds by hand what the printed test will have its container build. The subject is the last. */
function assemble({ providers }: Container, doubles: readonly unknown[], world: World): Instance[] {
  const instances: Instance[] = [];
  const supplied = (supply: Supply): unknown =>
    'double' in supply ? doubles[supply.double] : instances[supply.provider];
  for (const { reference, args, properties } of providers) {
    const instance = world.invoke(reference, true, args.map(supplied)) as Instance;
    instances.push(
      Object.assign(instance, Object.fromEntries(properties.map(([name, each]) => [name, supplied(each)]))),
    );
  }
  return instances;
}

export class ContainerDriver implements SubjectDriver {
  private readonly live = new LiveInstances();

  constructor(
    private readonly container: Container,
    private readonly modules: Modules,
  ) {}

  async run(step: Step, { scenario, world, runPlainly }: StepContext): Promise<StepResult> {
    const { container } = this;
    if (world.step > 0 || step.kind !== 'call') return runPlainly(step);
    if (!actsOnInstance(scenario)) {
      // Only a real call of the constructor can be the action.
      if (!step.constructs) throw new Unbuildable();
      return runPlainly(step);
    }
    if (step.args.length !== container.doubles.length) throw new Unbuildable();
    const doubles = step.args.map((value, index) => world.build(value, step.signature.parameters[index]!.name));
    const instances = assemble(container, doubles, world);
    const isInitialised = isInitialisedFor(container, scenario.steps);
    for (const [index, provider] of container.providers.entries()) {
      const hooks = hooksOf(container, provider);
      await this.live.initialise(instances[index]!, isInitialised ? hooks : { ...hooks, initialisers: [] }, world);
    }
    return resultWith(instances.at(-1));
  }

  finish(world: World): Promise<void> {
    return this.live.tearDown(world);
  }

  async complete(search: Search, test: MeasuredTest): Promise<MeasuredTest> {
    return this.withTestData(withActionCalls(test, await observe(search, test.scenario, true)));
  }

  withTestData(test: MeasuredTest): MeasuredTest {
    const data: ContainerTestData = { lacksMetadata: lacksMetadata(this.container, this.modules) };
    return { ...test, kindData: { ...test.kindData, ...data } };
  }
}

export function providerReferences({ providers }: Container): Reference[] {
  return providers.map(({ reference }) => reference);
}

export const containerDriver: KindDriver<Container> = {
  name: CONTAINER_KIND,
  references: providerReferences,
  start: (container, _subject, modules) => new ContainerDriver(container, modules),
};
