import { actsOnInstance, constructionLength } from '../../../model/test/scenario';
import type { KindDriver } from '../../../search/kind-driver';
import { initialisersBefore, LIFECYCLE_KIND, type Lifecycle } from '../model/lifecycle';
import { LiveInstances, type Instance } from './live-instances';

export const lifecycleDriver: KindDriver<Lifecycle> = {
  name: LIFECYCLE_KIND,
  start(lifecycle) {
    const live = new LiveInstances();
    return {
      async run(step, { scenario, world, runPlainly }) {
        const endsConstruction = actsOnInstance(scenario) && world.step === constructionLength(scenario) - 1;
        const result = await runPlainly(step);
        if (result.failure || !endsConstruction) return result;
        const instance = (world.step === 0 ? result.value : world.recall(scenario.steps[0]!.id)) as Instance;
        const initialisers = initialisersBefore(lifecycle, scenario.steps);
        await live.initialise(instance, { ...lifecycle, initialisers }, world);
        return result;
      },
      finish: (world) => live.tearDown(world),
    };
  },
};
