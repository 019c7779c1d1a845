import type { ExplainedCollaborator } from '../../assistant/explain/explain-types';

const DECISIONS: Record<ExplainedCollaborator['decision'], string> = {
  real: 'real',
  double: 'double',
  stub: 'stub',
  'module-mock': 'module mock',
};

function escaped(text: string): string {
  return text.replace(/\s+/g, ' ').replace(/[!-/:-@[-`{-~]/g, '\\$&');
}

/** A code span ends only at as many backticks as it began with. */
function code(text: string): string {
  const fence = '`'.repeat(1 + Math.max(0, ...(text.match(/`+/g) ?? []).map((run) => run.length)));
  return `${fence} ${text.replace(/\s+/g, ' ')} ${fence}`;
}

/** Those with the narrowest range around an offset, as one call may lie inside another. Several can share an import. */
export function collaboratorsAt(
  collaborators: readonly ExplainedCollaborator[],
  offset: number,
): ExplainedCollaborator[] {
  const widths = collaborators.map(({ ranges }) =>
    Math.min(...ranges.filter(([start, end]) => start <= offset && offset < end).map(([start, end]) => end - start)),
  );
  const narrowest = Math.min(...widths);
  return collaborators.filter((_, index) => widths[index] === narrowest && Number.isFinite(narrowest));
}

/** Markdown, in which nothing from the user's files is markup. */
export function hoverText({ name, type, decision, reason, setting }: ExplainedCollaborator): string {
  const label = code(type === undefined ? name : `${name}: ${type}`);
  const change = setting === undefined ? [] : [`To change that, in uta.config.json: ${code(setting)}`];
  return [`In generated tests: **${DECISIONS[decision]}**`, `${label} ${escaped(reason)}.`, ...change].join('  \n');
}
