import path from 'node:path';
import type { instrument } from '../../instrument/instrument';
import type { ProbePlan } from '../../model/exchange/probes';
import { requireFrom } from '../../project/files/native-require';
import { probesFor } from '../probes-for';

type Compile = (this: unknown, code: string, file: string, ...rest: unknown[]) => unknown;

/** Vite never sees what a CommonJS file of the project requires, so such modules get their probes here. */
export function probeNativeRequires(plan: ProbePlan): void {
  const { prototype } = process.getBuiltinModule('node:module') as unknown as { prototype: { _compile: Compile } };
  const compile = prototype._compile;
  const loadInstrumenter = (): { instrument: typeof instrument } =>
    requireFrom(__dirname)(path.join(__dirname, 'probe-required.js'));
  prototype._compile = function (code, file, ...rest) {
    const probes = probesFor(plan, file, code);
    return compile.call(
      this,
      (probes && loadInstrumenter().instrument(code, file, probes)?.code) ?? code,
      file,
      ...rest,
    );
  };
}
