import fs from 'node:fs';
import path from 'node:path';
import v8 from 'node:v8';
import { MUTATION_FILES, type MutationPlan, type MutationRecord } from '../../model/exchange/mutation';
import { SCRATCH_VARIABLE } from '../../model/exchange/search';
import { NO_MUTANT, type SiteTable } from '../../model/subject/sites';
import { makeTemporaryFolder, removeTemporaryFolder } from '../../project/files/temporary-folder';
import { permissionWallFor } from '../../runners/permission-wall';
import type { RunOutcome } from '../../runners/runner';
import { builtFile } from '../built-file';
import type { Work } from '../changes/add-tests';
import { currentText } from '../edits/files';
import { plainMessage } from '../plain-message';
import { recordsIn } from '../run/records';
import { limited } from '../task';
import { withPatience, type Patience } from './time-limits';

/** A source whose mutants are tried. */
export interface Mutated extends Omit<Work, 'scope'> {
  scope: Pick<Work['scope'], 'project'>;
  file: string;
  sites: SiteTable;
  overlays: Record<string, string>;
}

export interface MutationRun extends Partial<Pick<MutationPlan, 'turns' | 'standing' | 'tickLimit'>> {
  testFiles: string[];
  limitMs: number;
  patience?: Patience;
  /** Runs the source as it is written, to tell what the probes are to blame for. */
  unprobed?: boolean;
}

export interface MutationOutcome extends RunOutcome {
  records: MutationRecord[];
  durationMs: number;
}

function overlaysOf({ scope, overlays }: Mutated, { testFiles, patience }: MutationRun): Record<string, string> {
  if (!patience) return overlays;
  const runner = scope.project.runner.name;
  const texts = testFiles.map((file) => [file, withPatience(currentText(file, overlays)!, file, runner, patience)]);
  return { ...overlays, ...Object.fromEntries(texts) };
}

/** Runs test files with the outside world blocked. Undefined when they do not end in time. */
export async function runMutants(mutated: Mutated, run: MutationRun): Promise<MutationOutcome | undefined> {
  const { workspace, task, scope, file, sites } = mutated;
  const { settings } = scope.project;
  const { turns = {}, standing = NO_MUTANT, tickLimit = Infinity } = run;
  const folder = makeTemporaryFolder('uta-mutants-');
  const late = new Error('The tests did not end.');
  const started = performance.now();
  try {
    const plan: MutationPlan = { sites, allow: settings.allow, turns, standing, tickLimit };
    fs.writeFileSync(path.join(folder, MUTATION_FILES.plan), v8.serialize(plan));
    const outcome = await workspace.runnerFor(scope.project).runTests({
      files: run.testFiles,
      overlays: overlaysOf(mutated, run),
      probes: run.unprobed ? undefined : { subject: file },
      preloads: [builtFile('mutate')],
      env: { [SCRATCH_VARIABLE]: folder },
      globalSetup: settings.globalSetup,
      invented: true,
      wall: permissionWallFor(scope.project, [folder]),
      signal: limited(task.signal, run.limitMs, late),
    });
    const logs = fs.readdirSync(folder).filter((name) => name.startsWith(MUTATION_FILES.logPrefix));
    const records = logs.flatMap((name) => recordsIn<MutationRecord>(fs.readFileSync(path.join(folder, name))));
    for (const error of [...outcome.errors, ...outcome.tests.flatMap(({ errors }) => errors)])
      error.message = plainMessage(error.message);
    return { ...outcome, records: workspace.secrets.hideIn(records), durationMs: performance.now() - started };
  } catch (error) {
    if (error === late) return undefined;
    throw error;
  } finally {
    removeTemporaryFolder(folder);
  }
}
