import type { LoadHook, ResolveHook } from 'node:module';
import { serveJob } from '../file-process/serve-job';
import { FACADE_KEY } from './node-test-options';
import { runNodeTestFile } from './run-node-test-file';

const FACADE_URL = 'uta:node-test';

const served = serveJob(runNodeTestFile);

export const { main } = served;

/** Node writes such a module itself, and may `require` node:test there, which Node 20 cannot do with the facade. */
const isMockedModule = (url = ''): boolean => url.includes('node-test-mock');

export const resolve: ResolveHook = (specifier, context, next) =>
  specifier === 'node:test' && !isMockedModule(context.parentURL)
    ? { url: FACADE_URL, shortCircuit: true }
    : served.resolve(specifier, context, next);

export const load: LoadHook = (url, context, next) => {
  if (url !== FACADE_URL) return served.load(url, context, next);
  const names = Object.keys(process.getBuiltinModule('node:test'));
  const source = `const facade = globalThis[Symbol.for('${FACADE_KEY}')] ?? process.getBuiltinModule('node:test');
    export default facade;
    export const { ${names.join(', ')} } = facade;`;
  return { format: 'module', source, shortCircuit: true };
};
