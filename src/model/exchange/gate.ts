import type { OutsideAccess } from '../boundary/outside';

/** In the scratch folder of a run for the gate: a {@link GateRecord} for each event, each after its length. */
export const GATE_LOG = 'gate.bin';

/** The start or end of a test, or else an attempt to reach outside. `titles` is absent between tests. */
export interface GateRecord {
  titles?: string[];
  access?: OutsideAccess;
}
