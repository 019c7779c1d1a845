import fs from 'node:fs';
import path from 'node:path';
import { ImportGraph } from '../../analysis/compiler/import-graph';
import type { Setting } from '../verify/candidate';
import type { Fault } from './admission';
import type { Outbound } from './outbound';
import type { Version } from './version';

/** The files that may not go to a model, and that its version imports or reads where the original did not. */
export async function intrusionsOf(
  setting: Setting,
  outbound: Outbound,
  version: Version,
  original: Version,
): Promise<Fault[]> {
  const { workspace, project, overlays } = setting;
  const program = await workspace.programFor(project, overlays);
  const importsOf = ({ file, text }: Version): string[] =>
    new ImportGraph(program, { ...overlays, [file]: text }).importsOf(file);
  const known = [...importsOf(original), ...original.verdict.reads];
  const isNew = (file: string): boolean => !known.includes(file) && !file.split(path.sep).includes('node_modules');
  const files = [
    ...importsOf(version).filter((file) => isNew(file) && outbound.isIgnored(file)),
    ...version.verdict.reads.filter((file) => isNew(file) && fs.existsSync(file) && !outbound.mayGo(file)),
  ];
  return [...new Set(files)].map((file) => ({
    ...{ kind: 'private', file: version.file, line: 1, column: 1 },
    message: `The tests use ${outbound.name(file)}, which is not part of the repository. They must do without it.`,
  }));
}
