export interface NodeTestOptions {
  /** The project's own files that its command loads first. They wait for our code, as they may hold probes. */
  setupFiles: string[];
  globalSetup: string | undefined;
}

/** Where the process keeps the module that the project gets in the place of node:test. */
export const FACADE_KEY = 'uta.node:test';
