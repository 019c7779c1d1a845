/** Methods by name or, after `@`, by decorator, in the order in which they run. */
export interface Hooks {
  initialisers: string[];
  finalisers: string[];
}

export type ContainerLibrary = 'nest' | 'inversify' | 'tsyringe';

/** What we know of a dependency injection library. */
interface ContainerFacts {
  /** The package that exports its decorators. */
  module: string;
  /** What its container calls on the instances that it makes. */
  hooks: Hooks;
}

export const CONTAINERS: Readonly<Record<ContainerLibrary, ContainerFacts>> = {
  nest: {
    module: '@nestjs/common',
    hooks: {
      initialisers: ['onModuleInit', 'onApplicationBootstrap'],
      finalisers: ['onModuleDestroy', 'beforeApplicationShutdown', 'onApplicationShutdown'],
    },
  },
  inversify: { module: 'inversify', hooks: { initialisers: ['@postConstruct'], finalisers: ['@preDestroy'] } },
  tsyringe: { module: 'tsyringe', hooks: { initialisers: [], finalisers: ['dispose'] } },
};

/** The decorators by which these libraries mark a class that they can make. */
export const CONTAINER_MARKS = /^(Injectable|Controller|injectable|singleton|scoped)$/;

/** Finds an import of any of them in a source's text. */
export const IMPORTS_CONTAINER = new RegExp(
  `['"](${Object.values(CONTAINERS)
    .map(({ module }) => module)
    .join('|')})['"]`,
);
