import { isAboutMissingTypes, typeErrorsIn, type TypeError } from '../../analysis/compiler/type-errors';
import { failedAtLastAssertion } from '../../model/test/assertion';
import type { FileEdits } from '../../model/trace/fix-offer';
import { visitFlow } from '../../model/trace/trace';
import { normalPath } from '../../project/files/paths';
import type { FixContext, DraftRun } from '../context';
import { harmBetween } from '../editing/harm';
import { editsOf, type Texts } from '../editing/verify';
import { REPAIRERS } from './all-repairs';
import type { Repair, RepairContext } from './repair';

export interface MadeRepair {
  summary: string;
  line: number;
  files: FileEdits[];
}

interface Attempt {
  files: FileEdits[];
  texts: Texts;
  typeErrors: number;
}

export function typeErrorsOf({ program, file }: FixContext, text = file.text): TypeError[] {
  return typeErrorsIn(program, normalPath(file.fileName), text).filter(({ message }) => !isAboutMissingTypes(message));
}

export function passesIn({ tests }: DraftRun): number {
  return tests.filter(({ status }) => status === 'passed').length;
}

/** Of the spellings of one alternative, the first with the fewest type errors. */
async function bestSpelling(
  context: RepairContext,
  spellings: Repair['alternatives'][number],
): Promise<Attempt | undefined> {
  let best: Attempt | undefined;
  const tried = new Set<string>();
  for (const draft of spellings()) {
    const { files, texts } = await editsOf([draft]);
    const text = Object.values(texts)[0]!;
    if (files.length === 0 || tried.has(text)) continue;
    tried.add(text);
    const typeErrors = typeErrorsOf(context, text).length;
    if (!best || typeErrors < best.typeErrors) best = { files, texts, typeErrors };
    if (typeErrors === 0) break;
  }
  return best;
}

function refutes({ tests }: DraftRun, name: string): boolean {
  let isCalled = false;
  for (const { flow } of tests.filter(failedAtLastAssertion))
    visitFlow(flow, ({ label }) => (isCalled ||= label.split(/[. ]/).at(-1) === name));
  return isCalled;
}

/** The alternative with which most tests pass, unless it leaves the file no better than it is. */
async function bestAlternative(context: RepairContext, repair: Repair): Promise<FileEdits[] | undefined> {
  const { errorsAt, run } = context;
  let best: (Attempt & { passes: number }) | undefined;
  for (const alternative of repair.alternatives) {
    const attempt = await bestSpelling(context, alternative);
    // An import that is found again lets the compiler see what else has changed.
    if (!attempt || (attempt.typeErrors > errorsAt.length && !repair.mayUncoverErrors)) continue;
    const trial = await context.trial({ texts: attempt.texts });
    const passes = passesIn(trial);
    // A test that passed by leaving out what is now required may have a changed result once it gives it.
    const isRequired = repair.isCertain && !repair.mayPredateChange && attempt.typeErrors < errorsAt.length;
    if (harmBetween(run, trial, () => isRequired)) continue;
    if (!repair.isCertain && repair.guessedName !== undefined && refutes(trial, repair.guessedName)) continue;
    if (!best || passes > best.passes) best = { ...attempt, passes };
    if (trial.errors.length === 0 && trial.tests.every(({ status }) => status !== 'failed')) break;
  }
  if (!best) return undefined;
  const gain = best.passes - passesIn(run);
  const mendsTypes = best.typeErrors < errorsAt.length;
  const isBetter = gain > 0 || (gain === 0 && (repair.isCertain || (mendsTypes && repair.guessedName === undefined)));
  return isBetter || (repair.isCertain && mendsTypes) ? best.files : undefined;
}

/** Makes the first repair that helps. `tried` remembers those that were looked at in earlier texts. */
export async function nextRepair(context: RepairContext, tried: Set<string>): Promise<MadeRepair | undefined> {
  for (const repairer of REPAIRERS) {
    for (const repair of repairer(context)) {
      const identity = `${repair.summary} ${repair.line}`;
      if (tried.has(identity)) continue;
      tried.add(identity);
      const files = await bestAlternative(context, repair);
      if (files) return { summary: repair.summary, line: repair.line, files };
    }
  }
  return undefined;
}
