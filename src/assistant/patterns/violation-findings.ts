import type { Program } from '../../analysis/compiler/program';
import type { SubjectFile } from '../../model/subject/subject';
import type { Finding } from '../../model/test/finding';
import type { Violation } from '../../model/test/violation';
import { distinct } from '../../patterns/inputs';
import { printAlone } from '../../render/file/test-file';
import type { Job } from '../generation/job';
import { runReproductions } from '../generation/run-text';
import { destinationOf, TypedText } from '../generation/typed-text';
import { locationIn } from './additions';

/** The statements of a file's one test and its set-up. The loop that a rule may have keeps its shape. */
function indented(statements: string): string {
  return statements.replace(
    /^(for \(.*\{\n)([^]*?)(\n\}$|$(?![^]))/m,
    (_, head: string, body: string) => `${head}${body.replace(/^/gm, '  ')}\n}`,
  );
}

/** A violation is reported only if its printed test compiles, and fails in the real runner too. */
export async function violationFindings(
  job: Job,
  program: Program,
  file: SubjectFile,
  violations: readonly Violation[],
): Promise<{ findings: Finding[]; confirmed: Violation[] }> {
  if (violations.length === 0) return { findings: [], confirmed: [] };
  job.task.progress('Reproducing a broken rule');
  const destination = destinationOf(job, program, undefined);
  const printer = new TypedText(job, program, file, destination);
  const { text, titled } = await printer.print(violations.map(({ test }) => test));
  const results = titled.length > 0 ? (await runReproductions(job, { text, titled })).tests : [];
  const confirmed = violations.filter(({ test }) => {
    const titles = JSON.stringify(titled.find((each) => each.test === test)?.titles);
    return results.find((result) => JSON.stringify(result.titles) === titles)?.status === 'failed';
  });
  const findings: Finding[] = [];
  for (const { kind, message, place, test } of distinct(confirmed, (each) => each.place)) {
    const alone = await printAlone(destination, file, test, printer.options(), job.source);
    findings.push({
      ...(typeof place === 'number' ? locationIn(job.file, job.source, place) : place),
      kind,
      message: kind === 'suspicion' ? `Possibly a bug. ${message}` : message,
      input: indented(alone.statements),
      plausible: true,
      reproduction: { testFile: job.testFile, text: alone.text },
    });
  }
  return { findings, confirmed };
}
