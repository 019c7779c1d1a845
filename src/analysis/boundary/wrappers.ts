import type { ts } from 'ts-morph';
import type { Subject } from '../../model/subject/subject';
import type { ShapeTable } from '../shapes/shape-table';
import { callsFrom, extentOf, startsWrapping } from '../subjects/extent';
import type { Origins } from './origins';
import type { Reach } from './reach';
import { runsOnLoad } from './timing';
import type { Use } from './uses';

/**
 * The project's code around a file's handlers, as `withAuth` is in `export const GET = withAuth(handler)`. It runs for
 * real, and what it reaches is stubbed as if the file had called that itself.
 */
export class Wrappers {
  /** Their declarations in other files, with what those need. */
  readonly code: ts.Node[];
  /** The modules that must load for them, barrels included. */
  readonly modules = new Set<string>();

  constructor(builder: ShapeTable, origins: Origins, reach: Reach, subjects: readonly Subject[]) {
    const { checker, file } = builder;
    const holdsSubject = (statement: ts.Statement): boolean =>
      subjects.some(({ kind, range: [start] }) => !kind && statement.pos <= start && start < statement.end);
    const isWrapper = (name: ts.Identifier): boolean => {
      const isAroundHandler = name.getSourceFile() !== file || runsOnLoad(name);
      if (!isAroundHandler || !startsWrapping(checker, name)) return false;
      if (reach.ofPackage(origins.trace(callsFrom(name).at(-1)!))) return false;
      for (const passage of origins.trace(name).passages) if (passage.file) this.modules.add(passage.module);
      return true;
    };
    const extent = extentOf(builder, file.statements.filter(holdsSubject), isWrapper);
    this.code = extent.filter((node) => node.getSourceFile() !== file);
  }

  has({ node }: Use): boolean {
    const file = node.getSourceFile();
    return this.code.some((code) => code.getSourceFile() === file && code.pos <= node.pos && node.end <= code.end);
  }
}
