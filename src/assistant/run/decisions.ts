import { isBuiltin } from 'node:module';
import type { CallFacts } from '../../analysis/boundary/traced-calls';
import { decide, isTested, type Dependency, type Policy } from '../../model/boundary/decision';
import { packageOfOrigin, type Origin } from '../../model/boundary/origin';
import type { FlowNode } from '../../model/trace/trace';
import type { Project } from '../../project/project';
import { whyExportIsFixed } from '../../project/runner/fixed-exports';
import type { RecordedTest } from './records';
import type { FactsLookUp } from './sources';

const UNKNOWN_ORIGIN: Origin = { from: 'local', name: '', path: [] };

/** Asks the boundary about each real call below one call of a test, whose subject decides what the Tested Set is. */
class Decisions {
  constructor(
    private readonly project: Project,
    private readonly testFile: string,
    private readonly policy: Policy,
    private readonly factsAt: FactsLookUp,
  ) {}

  mark(flow: FlowNode[], isCallerTested: boolean): void {
    for (const node of flow) {
      if (node.outside) node.decision = decide({ origin: UNKNOWN_ORIGIN, names: [] }, this.policy);
      const isInside = node.kind !== 'real' || this.markCall(node);
      if (isCallerTested && !isInside && !node.madeByTest) node.leavesTestedSet = true;
      this.mark(node.children, isInside || (isCallerTested && !node.declaration));
    }
  }

  /** Returns whether the callee is in the Tested Set. */
  private markCall(node: FlowNode): boolean {
    const facts = node.site && this.factsAt(node.site);
    const dependency = this.dependencyOf(node, facts);
    if (node.site && !node.madeByTest) {
      const decision = decide(dependency, this.policy);
      const fixedBecause = this.whyFixed(node);
      if (decision.treatment === 'stub' && (decision.isByUser || decision.reaches)) node.decision = decision;
      if (facts?.startsWork && !node.declaration && this.isOfPackage(dependency)) node.usesClient = true;
      if (facts?.chainStart && !node.declaration) node.chainStart = facts.chainStart;
      if (fixedBecause) node.fixedBecause = fixedBecause;
    }
    return isTested(dependency, this.policy);
  }

  /** The source gives the origin and the names in every barrel; the run adds the class and the file that really answered. */
  private dependencyOf(node: FlowNode, facts: CallFacts | undefined): Dependency {
    const read = facts?.dependency;
    const isUnplaced = read?.origin.from !== 'export' && this.isUnplaced(node);
    const file = isUnplaced ? this.policy.testedSet.subjectFile : (node.declaration?.file ?? read?.file);
    return { origin: UNKNOWN_ORIGIN, ...read, names: [node.callee, ...(read?.names ?? [])], file };
  }

  /** What counts as the subject's own: the test's code, a function of unknown origin, and the platform's classes such as `Response`. */
  private isUnplaced({ declaration, callee: { module, className } }: FlowNode): boolean {
    if (declaration) return declaration.file === this.testFile;
    return !module && (className === undefined || className in globalThis);
  }

  /** The guard sees all that Node's own functions do. */
  private isOfPackage({ origin }: Dependency): boolean {
    const specifier = packageOfOrigin(origin);
    return specifier !== undefined && specifier !== 'globalThis' && !isBuiltin(specifier);
  }

  private whyFixed({ callee: { module, exportName }, label }: FlowNode): string | undefined {
    if (module === undefined || exportName === undefined || module === 'globalThis') return undefined;
    // `fs.readFile` is looked up on an object that can be changed; a bare `readFile` is a binding.
    return isBuiltin(module) && label.includes('.') ? undefined : whyExportIsFixed(this.project.runner, module);
  }
}

/** Adds to a test's flow what `decide` says of its calls. `policyFor` takes the file of a subject. */
export function markDecisions(
  project: Project,
  { flow, file }: RecordedTest,
  policyFor: (subjectFile: string) => Policy,
  factsAt: FactsLookUp,
): void {
  for (const top of flow) {
    const declared = top.declaration?.file;
    const subjectFile = declared !== undefined && declared !== file ? declared : top.children[0]?.site?.file;
    const decisions = new Decisions(project, file, policyFor(subjectFile ?? file), factsAt);
    decisions.mark(top.outside ? [top] : top.children, true);
  }
}
