import { SCRIPT_BODY } from '../hosted-job';

// As in a printed test, the project's modules that a set-up file has loaded are loaded again, with the stand-ins.
const AS_COMMONJS = `
  format: 'commonjs',
  load: require,
  replace(specifier, make, needsOriginal) {
    for (const id of loadedEarlier.splice(0)) if (!id.includes('node_modules')) delete require.cache[id];
    const exports = make(needsOriginal ? require(specifier) : undefined);
    require.cache[require.resolve(specifier)] = { loaded: true, exports };
  },`;

const AS_ESM = `
  format: 'esm',
  load: (name) => import(isAbsolute(name) ? pathToFileURL(name).href : name),`;

// Where a module hook compiles a CommonJS file, as tsx does on Node 24, Node gives it a `require` without a cache.
const FULL_REQUIRE = "if (!require.cache) require = process.getBuiltinModule('module').createRequire(__filename);";

/** The statement that must come before `scriptCall`. */
export function scriptPrelude(isEsm: boolean): string {
  return isEsm
    ? "const { isAbsolute } = process.getBuiltinModule('path'), { pathToFileURL } = process.getBuiltinModule('url');"
    : `${FULL_REQUIRE} const loadedEarlier = Object.keys(require.cache);`;
}

/** An expression that runs the script. `more` are further members of its `ModuleHost`. */
export function scriptCall(isEsm: boolean, more = ''): string {
  return `${SCRIPT_BODY}({${isEsm ? AS_ESM : AS_COMMONJS}${more}\n})`;
}
