import type { ts } from 'ts-morph';
import { normalPath } from '../../project/files/paths';
import type { FixContext, DraftRun } from '../context';
import type { Draft } from '../editing/draft';

/** What is known of the change that the tests have to follow. */
export interface SourceChange {
  /** The sources that changed, or may have. Only what they declare is followed. */
  files: string[];
  /** A source's text before the change. Undefined where git does not know it. */
  textBefore(file: string): string | undefined;
}

export interface RepairContext extends FixContext {
  change: SourceChange;
  /** The run of the present text. */
  run: DraftRun;
  /** The offsets at which the compiler objects to the present text. */
  errorsAt: number[];
}

/** One thing in a test file that no longer fits the source, with the ways to mend it. */
export interface Repair {
  /** In a sentence, what the repair does. It also tells one repair from another. */
  summary: string;
  line: number;
  /** The repair is right whatever the tests then say. Otherwise it has to make them better. */
  isCertain: boolean;
  /** Git does not show the change behind it, so a test that passes as it is may be meant so. */
  mayPredateChange?: boolean;
  /** To believe in this new name takes a test that passes again, and none that calls it and gets another result. */
  guessedName?: string;
  /** It gives the file back a name, whose uses the compiler could not judge until now. */
  mayUncoverErrors?: boolean;
  /** The likeliest first. Each lists its spellings, of which the first that compiles is run. */
  alternatives: (() => Draft[])[];
}

export type Repairer = (context: RepairContext) => Repair[];

export function hasErrorIn({ errorsAt }: RepairContext, node: ts.Node): boolean {
  return errorsAt.some((offset) => node.getStart() <= offset && offset < node.end);
}

export function isInChangedSource({ change }: RepairContext, declaration: ts.Node | undefined): boolean {
  return declaration !== undefined && change.files.includes(normalPath(declaration.getSourceFile().fileName));
}

export function failureMessagesOf({ tests, errors }: DraftRun): string[] {
  return [...errors, ...tests.flatMap((test) => test.errors)].map(({ message }) => message);
}
