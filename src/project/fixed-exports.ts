import { isBuiltin } from 'node:module';
import type { Project } from './project';

/** Why no spy can take the place of a module's export, if none can. Under Mocha, Node can be told of a change to its own. */
export function whyExportIsFixed({ name, frozenExports }: Project['runner'], module: string): string | undefined {
  return name === 'mocha' && isBuiltin(module) ? undefined : frozenExports;
}
