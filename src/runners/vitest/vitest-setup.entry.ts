import type * as Vitest from 'vitest';
import type { ProbePlan } from '../../model/exchange/probes';
import type { HostedJob } from '../hosted-job';
import { hasProbes } from '../probes-for';
import { probeNativeRequires } from './native-requires';
import { startInVitest } from './vitest-hooks';

/** The first set-up file of every Vitest job calls this. */
export function setUp(vitest: typeof Vitest, job: HostedJob, plan: ProbePlan = {}): void {
  startInVitest(vitest, job);
  if (hasProbes(plan)) probeNativeRequires(plan);
}
