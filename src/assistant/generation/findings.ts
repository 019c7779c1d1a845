import type { Program } from '../../analysis/compiler/program';
import { gistOf } from '../../model/errors';
import type { Fault } from '../../model/exchange/search';
import { SEARCH_GLOBAL, type SiteTable } from '../../model/subject/sites';
import type { SubjectFile } from '../../model/subject/subject';
import type { Finding } from '../../model/test/finding';
import { actionOf } from '../../model/test/scenario';
import { isInside } from '../../project/files/paths';
import { printAlone } from '../../render/file/test-file';
import { stepName } from '../../render/titles/title-words';
import { plainMessage } from '../plain-message';
import type { Job } from './job';
import { runReproductions } from './run-text';
import { destinationOf, TypedText } from './typed-text';

const TITLES: Record<Fault['kind'], string> = {
  crash: 'does not crash',
  'unhandled-rejection': 'leaves no error unhandled',
  hang: 'comes to an end',
  suspicion: 'works with real objects',
};
const MOST_FINDINGS = 6;

function messageOf({ kind, test }: Fault, message: string): string {
  const name = stepName(actionOf(test.scenario));
  if (kind === 'hang') return `${name} does not end.`;
  if (kind === 'suspicion') return `${name} fails with every real object that was tried: ${message}`;
  return kind === 'crash' ? `${name} crashes with ${message}` : `${name} leaves an error unhandled: ${message}`;
}

/** A fault is reported only if its printed reproduction fails in the real runner too, which also gives its true place. */
export async function findingsOf(
  job: Job,
  program: Program,
  file: SubjectFile,
  sites: SiteTable,
  faults: readonly Fault[],
): Promise<Finding[]> {
  const findings = new Map<string, Finding>();
  const placeOf = (fault: Fault): { line: number; column: number } =>
    sites.goals[fault.goal ?? 0] ?? { line: 1, column: 1 };
  const titled = faults.slice(0, MOST_FINDINGS).map((fault) => ({
    ...fault,
    test: { ...fault.test, title: `${TITLES[fault.kind]} at line ${placeOf(fault).line}` },
  }));
  if (titled.length === 0) return [];
  job.task.progress('Reproducing what looks like a bug');
  const destination = destinationOf(job, program, undefined);
  const printer = new TypedText(job, program, file, destination);
  const together = await printer.print(titled.filter(({ kind }) => kind !== 'hang').map(({ test }) => test));
  const outcome = together.titled.length > 0 ? await runReproductions(job, together) : undefined;
  for (const fault of titled) {
    const titles = JSON.stringify(together.titled.find(({ test }) => test === fault.test)?.titles);
    // An error that quotes probed code reads otherwise in the reproduction.
    const quotesProbes = fault.message.includes(SEARCH_GLOBAL);
    const isItsError = ({ message }: { message: string }): boolean =>
      file.subjects[fault.test.scenario.subject]!.kind?.isServed === true ||
      (quotesProbes && message.startsWith('TypeError')) ||
      message.includes(fault.message.replace(/^\w+: /, '').slice(0, 20));
    const errors =
      fault.kind === 'crash' || fault.kind === 'suspicion'
        ? outcome?.tests.find((test) => JSON.stringify(test.titles) === titles)?.errors
        : outcome?.errors;
    const error = errors?.find(isItsError);
    if (!error && fault.kind !== 'hang') continue;
    const { line, column } = placeOf(fault);
    const isInSource =
      error?.location && error.location.file !== job.testFile && isInside(job.project.root, error.location.file);
    const place = isInSource ? error.location! : { file: job.file, line, column };
    const key = `${fault.kind} ${place.file} ${place.line}`;
    if (findings.has(key)) continue;
    const { text, statements } = await printAlone(destination, file, fault.test, printer.options(), job.source);
    findings.set(key, {
      ...place,
      kind: fault.kind,
      message: messageOf(fault, plainMessage(quotesProbes && error ? gistOf(error.message) : fault.message)),
      input: statements,
      stack: error?.stack,
      plausible: fault.plausible,
      reproduction: { testFile: job.testFile, text },
    });
  }
  return [...findings.values()];
}
