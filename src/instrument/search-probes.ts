import type { SiteTable } from '../model/subject/sites';
import { isReadByCompiler } from './compiled-fields';
import { probeCondition, probeOperator } from './condition-probes';
import type { EditedSource } from './edited-source';
import { addEnvironmentProbes } from './environment-probes';
import { isInSourceTests } from './in-source-tests';
import { probeMethod, probeMutableValue } from './mutant-probes';
import { ownFunctions, probeSeam } from './seam-probes';
import { SiteBuilder } from './site-builder';
import { probeArgumentOrder, probeRemoval, tableProbes } from './slip-probes';
import { probeBranch, probeStatement } from './statement-probes';
import { addVariableProbe } from './variable-probes';
import { walk } from './walk';

/** Nothing in these runs on a test's input, and tools further down expect to find them as written. */
const LEFT_ALONE = /^(Decorator|ImportDeclaration|ExportAllDeclaration|Directive|TaggedTemplateExpression)$/;

/** Adds the probes for branches and their distances, mutants and seams. Outer wraps come first. */
export function addSearchProbes(source: EditedSource): SiteTable {
  const sites = new SiteBuilder(source);
  const own = ownFunctions(source.program);
  const hasSeams = /\b(import|require|fetch|crypto|process)\b/.test(source.text);
  const probeTable = tableProbes(sites);
  addEnvironmentProbes(source);
  walk(source.program, (path) => {
    if (path.node.type === 'TaggedTemplateExpression' && hasSeams)
      walk(path.node.tag, (inTag) => probeSeam(sites, inTag, own), path, 'tag');
    if (LEFT_ALONE.test(path.node.type) || path.key === 'source' || isInSourceTests(path.node)) return false;
    if (isReadByCompiler(path)) return false;
    // An attribute's bare text is no expression, so it can hold no probe.
    if (path.node.type === 'StringLiteral' && path.parent?.node.type === 'JSXAttribute') return false;
    probeStatement(sites, path);
    probeRemoval(sites, path);
    probeTable(path);
    probeBranch(sites, path);
    probeCondition(sites, path);
    probeMutableValue(sites, path);
    probeOperator(sites, path);
    probeMethod(sites, path);
    probeArgumentOrder(sites, path);
    if (hasSeams) probeSeam(sites, path, own);
    return true;
  });
  addVariableProbe(source);
  return sites.table;
}
