import type { FileCoverageData } from 'istanbul-lib-coverage';
import type { Location } from '../model/location';
import type { FixOffer, FixTarget, LoadError } from '../model/trace/fix-offer';
import { testTarget } from '../model/trace/offers';
import type { Recommendation } from '../model/trace/recommendation';
import type { RecommendationKind } from '../model/trace/recommendation-kinds';
import type { Observation, TraceRecord } from '../model/trace/record';
import { visitFlow, type FlowNode } from '../model/trace/trace';

export interface TestEvidence extends Pick<TraceRecord, 'flow' | 'observations' | 'lastActual'> {
  file: string;
  titles: string[];
  location?: Location;
  status: 'passed' | 'failed' | 'skipped';
  errors: { message: string; expected?: string; actual?: string; location?: Location }[];
  /** Unknown for a test that the tracer did not see. */
  assertions?: number;
}

/** What a run of one test file showed. */
export interface Evidence {
  file: string;
  lines: string[];
  tests: TestEvidence[];
  /** Whether a path is in the system's temporary folder, and not in the project. */
  isScratch(path: string): boolean;
  /** Whether a path is still there now that the run, with its `afterAll` hooks, has ended. */
  exists(path: string): boolean;
  /** Every test of the file ran. */
  complete: boolean;
  /** Set when the file did not load. */
  loadError?: LoadError;
  /** The test's author meant a mock without a stub to give `undefined`. */
  trustsBareMocks?: boolean;
  restoresMocks: boolean;
  /** The `vi` functions, such as `stubEnv`, whose effect the runner's config undoes before each test. */
  undoneStubs: string[];
  /** Of the whole run, by source file. */
  coverage?: Record<string, FileCoverageData>;
}

export interface TestCall {
  test: TestEvidence;
  node: FlowNode;
  /** The calls that led to it, nearest first. */
  stack: FlowNode[];
}

export function callsWhere({ tests }: Evidence, accepts: (node: FlowNode, stack: FlowNode[]) => boolean): TestCall[] {
  const calls: TestCall[] = [];
  for (const test of tests)
    visitFlow(test.flow, (node, stack) => accepts(node, stack) && calls.push({ test, node, stack }));
  return calls;
}

export function observed(
  { tests }: Evidence,
  ...kinds: Observation['kind'][]
): (Observation & { test: TestEvidence })[] {
  return tests.flatMap((test) =>
    test.observations.filter(({ kind }) => kinds.includes(kind)).map((it) => ({ ...it, test })),
  );
}

/** The first of the places that lies in the test file, or else the test's own. */
export function placeInTest(test: TestEvidence, ...places: (Location | undefined)[]): Location {
  return (
    [...places, test.location].find((place) => place?.file === test.file) ?? { file: test.file, line: 1, column: 1 }
  );
}

export function lineTarget({ lines }: Evidence, test: TestEvidence | undefined, { line, column }: Location): FixTarget {
  const text = lines[line - 1] ?? '';
  const indent = text.length - text.trimStart().length;
  return { ...(test && testTarget(test)), line: { number: line, text: text.trim(), column: column - indent } };
}

export function warning(
  kind: RecommendationKind,
  test: TestEvidence,
  at: Location,
  message: string,
  offers: FixOffer[],
): Recommendation {
  return { kind, ...at, message, severity: 'warning', test: test.titles, offers };
}

/** A recommendation about a call, shown where the test sets it off. */
export function aboutCall(
  kind: RecommendationKind,
  { test, node, stack }: TestCall,
  message: string,
  offers: FixOffer[],
): Recommendation {
  const at = placeInTest(test, ...[node, ...stack].toReversed().map(({ site }) => site));
  return { ...warning(kind, test, at, message, offers), related: node.site, nodeId: node.id };
}
