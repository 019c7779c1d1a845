import vm from 'node:vm';

/** The real global object. In Jest's sandbox, `globalThis` and `process` are copies that Node itself never looks at. */
export const hostGlobal: typeof globalThis = vm.runInThisContext('globalThis');

const hostProcess = hostGlobal.process;

/** The real `process`, and the sandbox's where there is one. */
export const processes: NodeJS.Process[] = [...new Set([hostProcess, process])];

export const hasPermissionModel: boolean = 'permission' in hostProcess;

/** A module of Node as Node has it, without the warning that it is experimental. Undefined where this Node lacks it. */
export function builtinModule<Exports>(name: string): Exports | undefined {
  const { emitWarning } = hostProcess;
  hostProcess.emitWarning = () => undefined;
  try {
    return hostProcess.getBuiltinModule(name) as Exports;
  } catch {
    // Some are left out of a build, or of a worker thread.
    return undefined;
  } finally {
    hostProcess.emitWarning = emitWarning;
  }
}
