import { describeStrength } from '../check/check-types';
import type { Location } from '../generation/generation-types';
import type { Facts } from './facts-types';

/** How a file is named to the reader. */
export type Namer = (file: string) => string;

export function listed(title: string, lines: string[]): string[] {
  return lines.length > 0 ? [`${title}:`, ...lines, ''] : [];
}

export function placedLines(items: readonly (Location & { message: string })[], name: Namer): string[] {
  return items.map(({ file, line, message }) => `- ${name(file)}:${line} ${message}`);
}

export function gapLines(gaps: Facts['gaps'], name: Namer): string[] {
  const ofKind = (wanted: string): string[] =>
    placedLines(
      gaps.filter(({ kind }) => kind === wanted),
      name,
    );
  return [...listed('Open branches', ofKind('branch')), ...listed('Surviving mutants', ofKind('mutant'))];
}

function testLines({ titles, given, change, effect }: Facts['tests'][number]): string[] {
  const parts = Object.entries({ given, change, effect }).filter(([, list]) => list.length > 0);
  return [`- ${titles.join(' › ')}`, ...parts.map(([label, list]) => `    ${label}: ${list.join('; ')}`)];
}

/** The facts as plain text, for a person or a model. The draft is left to the caller. */
export function factsText({ tests, gaps, problems, warnings, findings, notes, strength }: Facts, name: Namer): string {
  const [written, others] = [true, false].map((wanted) => tests.filter(({ isWritten }) => isWritten === wanted));
  const bugs = findings.map((each) => ({
    ...each,
    message: [each.message, each.input].join('\n').trim().replaceAll('\n', '\n    '),
  }));
  return [
    ...listed('Generated tests, each an ordinary example or a change from one', written!.flatMap(testLines)),
    ...listed('Cases that generation finds, whose titles the file does not have', others!.flatMap(testLines)),
    ...gapLines(gaps, name),
    ...listed('Problems of the file', placedLines([...problems, ...warnings], name)),
    ...listed('Suspected bugs', placedLines(bugs, name)),
    ...notes,
    strength ? describeStrength(strength) : 'No test runs, so there is no strength to measure.',
  ].join('\n');
}
