import type { ContainerLibrary } from '../../../libraries/containers';
import { exportOf, type Reference } from '../../../model/test/reference';
import type { Step } from '../../../model/test/scenario';
import { initialisersBefore, NO_LIFECYCLE, type Lifecycle } from '../../lifecycle/model/lifecycle';

/** A class that a test gets from a dependency injection container. Its data is a {@link Container}. */
export const CONTAINER_KIND = 'container';

/** An expression as source text, with the names in it that need an import. */
export type Token = (string | Reference)[];

/** An argument of the step that creates the subject, or an earlier provider, by index. */
export type Supply = { double: number } | { provider: number };

/** A class that runs for real in a container. */
export interface Provider extends Lifecycle {
  reference: Reference;
  args: Supply[];
  properties: [name: string, supply: Supply][];
  /** What `emitDecoratorMetadata` would record, when the container needs it. */
  parameterTypes?: Token[];
}

/** Where the application binds its own classes: a module, a finished container, or a function that fills one. */
export interface CompositionRoot {
  reference: Reference;
  kind: 'module' | 'container' | 'function';
  /** Everything in it that reaches the outside world. */
  outside: Token[];
}

export interface Container {
  library: ContainerLibrary;
  major: number;
  mode: 'container' | 'wired';
  /** Each after those that it needs, and so the subject last. */
  providers: Provider[];
  /** The token of each argument of the step that creates the subject. */
  doubles: Token[];
  subjectToken: Token;
  isController: boolean;
  /** NestJS makes an instance for each request or consumer. */
  isScoped: boolean;
  /** Set in `wired` mode, unless tsyringe needs none. */
  real?: CompositionRoot;
  /** The shared function that builds the composition root with its overrides. */
  fixture?: Reference;
  extraModules: Reference[];
  extraProviders: Reference[];
  /** The user turned initialisers and teardown off. */
  skipsLifecycle: boolean;
}

/** The `kindData` of a test that builds a container. */
export interface ContainerTestData {
  /** The project's compiler left out the constructors' parameter types. */
  lacksMetadata?: boolean;
}

export const PARAMETER_TYPES = 'design:paramtypes';

export const NEST_TEST = exportOf('@nestjs/testing', 'Test');

export function tokenKey(token: Token): string {
  return token.map((part) => (typeof part === 'string' ? part : [part.module, part.name, ...part.path])).join(' ');
}

/** The hooks of a provider that will run. */
export function hooksOf({ skipsLifecycle }: Container, provider: Provider): Lifecycle {
  return skipsLifecycle ? NO_LIFECYCLE : provider;
}

/** Whether a test initialises the container: not if its steps call one of the subject's initialisers themselves. */
export function isInitialisedFor(container: Container, steps: readonly Step[]): boolean {
  const own = hooksOf(container, container.providers.at(-1)!);
  return initialisersBefore(own, steps).length === own.initialisers.length;
}

/** False when closing the container would run a teardown that the user turned off. */
export function mayClose({ skipsLifecycle, providers }: Container): boolean {
  return !skipsLifecycle || providers.every(({ finalisers }) => finalisers.length === 0);
}
