import type { SourceMap } from 'magic-string';
import type { Probes } from '../model/exchange/probes';
import type { SiteTable } from '../model/subject/sites';
import { addCallProbes } from './call-probes';
import { EditedSource } from './edited-source';
import { addLoopProbes } from './loop-probes';
import { isUnparsable } from './parse';
import { addSearchProbes } from './search-probes';

/** Undefined when the text cannot be parsed. The runner's own transform then takes it, or reports it in its usual way. */
export function instrument(text: string, file: string, probes: Probes): { code: string; map: SourceMap } | undefined {
  let source: EditedSource;
  try {
    source = new EditedSource(text, file);
  } catch (error) {
    if (isUnparsable(error)) return undefined;
    throw error;
  }
  if (probes.loops) addLoopProbes(source);
  if (probes.search) addSearchProbes(source);
  if (probes.calls) addCallProbes(source, probes);
  if (!source.edits.hasChanged()) return undefined;
  return { code: source.edits.toString(), map: source.edits.generateMap({ hires: 'boundary', source: file }) };
}

/** The goals and mutants that the search's probes in this text refer to. */
export function sitesOf(text: string, file: string): SiteTable {
  return addSearchProbes(new EditedSource(text, file));
}
