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
  load: (name) => import(/^[a-z]:[\\\\/]/i.test(name) ? 'file:///' + name : name),`;

/** The test file that runs a script. */
export function scriptText(isEsm: boolean): string {
  return `it('script', function () {
  this.timeout(0);
  ${isEsm ? '' : 'const loadedEarlier = Object.keys(require.cache);'}
  return ${SCRIPT_BODY}({${isEsm ? AS_ESM : AS_COMMONJS}
  });
});`;
}
