import type { SiteTable } from '../model/sites';
import { probeCondition, probeOperator } from './condition-probes';
import { probeMethod, probeMutableValue } from './mutant-probes';
import { importedNames, instanceHolders, probeInstanceSeam, probeSeam } from './seam-probes';
import { SiteBuilder } from './site-builder';
import type { Source } from './source';
import { probeBranch, probeStatement } from './statement-probes';
import { addVariableProbe } from './variable-probes';
import { walk } from './walk';

/** Nothing in these runs on a test's input, and tools further down expect to find them as written. */
const LEFT_ALONE =
  /^(Decorator|ImportDeclaration|ExportAllDeclaration|Directive|TaggedTemplateExpression|JSXOpeningElement)$/;

/** Adds the probes for branches and their distances, mutants and seams. Outer wraps come first. */
export function addSearchProbes(source: Source): SiteTable {
  const sites = new SiteBuilder(source);
  const imported = importedNames(source.program);
  const holders = instanceHolders(source, imported);
  walk(source.program, (path) => {
    if (LEFT_ALONE.test(path.node.type) || path.key === 'source') return false;
    probeStatement(sites, path);
    probeBranch(sites, path);
    probeCondition(sites, path);
    probeMutableValue(sites, path);
    probeOperator(sites, path);
    probeInstanceSeam(sites, path, holders);
    if (!probeSeam(sites, path, imported)) probeMethod(sites, path);
    return true;
  });
  addVariableProbe(source);
  return sites.table;
}
