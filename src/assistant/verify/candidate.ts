import type { ts } from 'ts-morph';
import { findTest } from '../../fixes/editing/tests';
import type { Location } from '../../model/location';
import { normalPath } from '../../project/files/paths';
import type { Project } from '../../project/project';
import type { TestResult } from '../../runners/runner';
import type { Task } from '../task';
import type { Workspace } from '../workspace';

/** What all steps of the gate work with. */
export interface Setting {
  workspace: Workspace;
  task: Task;
  project: Project;
  overlays: Record<string, string>;
}

/** A test file before the gate. `overlays` has its text. */
export interface Candidate extends Setting {
  file: string;
  syntax: ts.SourceFile;
}

export function placeAt(syntax: ts.SourceFile, offset: number): Location {
  const { line, character } = syntax.getLineAndCharacterOfPosition(offset);
  return { file: normalPath(syntax.fileName), line: line + 1, column: character + 1 };
}

export function placeOfNode(node: ts.Node): Location {
  return placeAt(node.getSourceFile(), node.getStart());
}

/** Where a test that ran is written. Not every runner knows that. */
export function placeOfTest(
  { syntax }: Candidate,
  { titles, location }: Pick<TestResult, 'titles' | 'location'>,
): Location {
  const written = findTest(syntax, { test: titles, testLine: location?.line });
  return written ? placeOfNode(written.call) : (location ?? placeAt(syntax, 0));
}
