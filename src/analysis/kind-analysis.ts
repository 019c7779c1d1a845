import type { ts } from 'ts-morph';
import type { RoutesResult } from '../model/subject/route-listing';
import type { Subject } from '../model/subject/subject';
import type { Project } from '../project/project';
import type { Program } from './compiler/program';
import type { ShapeBuilder } from './shapes/shape-builder';

/** The source that tests or routes are wanted for. */
export interface KindRequest {
  program: Program;
  project: Project;
  file: string;
  /** From the request, or else from the settings. */
  injection?: Project['settings']['injection'];
}

/** How a generation ended. */
export interface Generated extends Pick<KindRequest, 'injection'> {
  options: ts.CompilerOptions;
  /** Tests were wanted, and none passed. */
  hasFailed: boolean;
  /** Most members have no test that runs to their normal end. */
  lacksSuccesses: boolean;
  text: string;
  previousText: string | undefined;
  notes: readonly string[];
}

export interface Review {
  notes: string[];
  /** Asks for another generation, and tells the user why. */
  retry?: Pick<KindRequest, 'injection'> & { note: string };
}

/** The part of a kind that reads the source. It runs in the engine. */
export interface KindAnalysis {
  name: string;
  /** Opens the other files that `recognise` will read. The compiler sees none that is opened later. */
  open?(request: KindRequest): void;
  /**
   * Returns all the file's subjects, with its own marked by `kind`, added or put in the place of plain ones.
   * It runs for every source, so it should look at the text before it asks the compiler.
   */
  recognise(subjects: Subject[], builder: ShapeBuilder, request: KindRequest): Subject[];
  /** Judges a finished generation for a file that has a subject of this kind. */
  review?(generated: Generated): Review;
  /** For `uta routes`: one result for each router. With `match`, only the routes that answer that path. */
  listRoutes?(source: ts.SourceFile, checker: ts.TypeChecker, root: string, match?: string): RoutesResult[];
}
