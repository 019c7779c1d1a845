import type { ts } from 'ts-morph';
import type { Shape, ShapeId } from '../../model/subject/shape';
import type { DeclaredSignatures } from '../compiler/declaration-file';
import type { References } from '../compiler/references';
import type { Usage } from './usage';

/** What the code that describes one sort of type may ask of the `ShapeBuilder`. */
export interface ShapeTable {
  readonly checker: ts.TypeChecker;
  readonly references: References;
  readonly usage: Usage;
  /** The code under test. */
  readonly file: ts.SourceFile;
  readonly declared?: DeclaredSignatures;
  idOf(type: ts.Type, depth?: number): ShapeId;
  /** For a type that has no name of its own. */
  suggestName(type: ts.Type, name: string): void;
  add(shape: Shape): ShapeId;
  /** A shape that was added. That of a type is not ready yet. */
  at(id: ShapeId): Shape;
  /** Whether a shape allows anything. */
  isUnknown(id: ShapeId): boolean;
  isLocal(symbol: ts.Symbol | undefined): boolean;
}
