import path from 'node:path';

/** Node's own `require`, as a file in the folder would have it. The bundler rewrites an imported `createRequire`. */
export function requireFrom(folder: string): NodeJS.Require {
  return process.getBuiltinModule('node:module').createRequire(path.join(folder, 'package.json'));
}
