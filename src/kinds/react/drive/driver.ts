import type { KindDriver } from '../../../search/kind-driver';
import { driveView } from '../../dom/drive/view-driver';
import { referencesIn } from '../../dom/model/code';
import { REACT_KIND, type ReactView } from '../model/view';
import { Departures } from './departures';
import { familyOf, listens } from './fibers';
import { libraryReferences, loadLibraries } from './libraries';
import { mount } from './mount';

/** What React and its routers log when an error boundary has taken a crash. */
const CAUGHT = /The above error occurred|caught the following error|React Router default ErrorBoundary/;

export const reactDriver: KindDriver<ReactView> = {
  name: REACT_KIND,

  references: ({ setUp, providers, parents, stores, preparations }) => [
    ...libraryReferences(setUp),
    ...referencesIn([...providers, ...parents.flat(), ...preparations.map(({ code }) => code)]),
    ...stores.map(({ reference }) => reference),
    ...(setUp.helper ? [setUp.helper] : []),
  ],

  async start(view, subject, modules) {
    const libraries = await loadLibraries(view.setUp, modules);
    const departures = view.departs ? new Departures() : undefined;
    return driveView(view, subject, {
      ...libraries,
      async mount(scenario, world, built) {
        const watchers = departures ? [departures.watch()] : [];
        const mounted = await mount(view, libraries, scenario, world, built);
        mounted.watchers.push(...watchers);
        return mounted;
      },
      cleanup() {
        departures?.stop();
        libraries.cleanup();
      },
      listens,
      familyOf,
      crashMessage: CAUGHT,
    });
  },
};
