import { isBuiltin } from 'node:module';
import type { CallFacts } from '../../analysis/boundary/traced-calls';
import type { Policy } from '../../model/boundary/decision';
import type { Location } from '../../model/location';
import { visitFlow, type FlowNode } from '../../model/trace/trace';
import type { Project } from '../../project/project';
import type { Workspace } from '../workspace';

export type FactsLookUp = (site: Location) => CallFacts | undefined;

export const NO_FACTS: FactsLookUp = () => undefined;

/** A call into code that is not the project's, which the run alone cannot tell from a call on a client. */
function mayBeOnClient({ declaration, callee: { module, className } }: FlowNode, { libraryOf }: Policy): boolean {
  if (declaration) return false;
  if (module === undefined) return className === undefined || !(className in globalThis);
  if (module === 'globalThis' || isBuiltin(module)) return false;
  const library = libraryOf(module);
  return library === undefined || library.reaches !== undefined;
}

/** What the source says about the calls of a run. The compiler is slow to load, so a run that raises no question is spared it. */
export async function readSources(
  workspace: Workspace,
  project: Project,
  flow: FlowNode[],
  policy: Policy,
  overlays: Record<string, string>,
): Promise<FactsLookUp> {
  const hasPatterns = policy.mockableMethods.length + policy.customStubPatterns.length > 0;
  const files = new Set<string>();
  visitFlow(flow, (node) => {
    if (node.kind === 'real' && node.site && !node.madeByTest && (hasPatterns || mayBeOnClient(node, policy)))
      files.add(node.site.file);
  });
  if (files.size === 0) return NO_FACTS;

  const [program, { TracedCalls }] = await Promise.all([
    workspace.programFor(project, overlays),
    import(/* webpackChunkName: "fixes" */ '../../analysis/boundary/traced-calls'),
  ]);
  for (const file of files) program.open(file);
  const calls = new TracedCalls(program.compiler, project.root);
  const known = new Map<string, CallFacts | undefined>();
  return (site) => {
    const key = `${site.file}:${site.line}:${site.column}`;
    if (files.has(site.file) && !known.has(key)) known.set(key, calls.factsAt(site));
    return known.get(key);
  };
}
