import type { Location } from '../location';
import type { LastAssertion } from '../test/assertion';
import type { FlowNode } from './trace';

/** The environment variable that carries `TraceOptions`, as JSON, to the process that runs the tests. */
export const TRACE_OPTIONS = 'UTA_TRACE';

export interface TraceOptions {
  /** The folder into which each process writes its `TraceRecord`s. */
  folder: string;
  isolate: boolean;
  /** What the guard lets through under `isolate`. */
  allow: string[];
  track: Location[];
  /** How far ahead the real clock seems to the project's code. */
  clockShiftMs?: number;
  /** The project's custom stub modules. */
  stubFiles: string[];
}

/** The name under which all the globals that fake timers replace are reported. */
export const FAKE_CLOCK = 'The clock';

/** Something that a test did or left behind, apart from its calls. */
export interface Observation {
  kind:
    | 'promise-not-awaited'
    | 'open-timer'
    | 'open-server'
    | 'open-socket'
    | 'open-watcher'
    | 'real-clock'
    | 'real-randomness'
    | 'mock-not-restored'
    | 'state-left-changed'
    | 'file-left-behind'
    | 'error-made'
    | 'unused-stub'
    | 'used-stub';
  /** The call, variable or file, as source text or a path. */
  name: string;
  site?: Location;
  /** The call in the test that led there. */
  testSite?: Location;
  inHook?: boolean;
}

/** How often each counter of a file was passed, by absolute path and counter. */
export type Hits = Record<string, number[]>;

/** What the tracer saw during one test. */
export interface TraceRecord {
  /** Absent for what ran between tests, of which only the hits are kept. */
  test?: { file: string; titles: string[] };
  flow: FlowNode[];
  omittedCalls: number;
  assertions: number;
  lastActual?: LastAssertion;
  observations: Observation[];
  hits: Hits;
}
