import type { ts } from 'ts-morph';
import { declarationOf, rangeOf } from '../../../analysis/compiler/symbols';
import type { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import { declaredSignature } from '../../../analysis/shapes/signatures';
import { contentOf, functionOf, sourceOf } from '../../../analysis/syntax/expressions';
import type { SubjectKind } from '../../../model/subject/kind';
import { COMMON, type Signature } from '../../../model/subject/shape';
import type { Subject } from '../../../model/subject/subject';
import { lastName, type Reference } from '../../../model/test/reference';
import { SERVED } from '../model/endpoint';
import type { Endpoints } from './endpoints';

/** Something that the file under test declares and exports. */
export interface OwnExport {
  reference: Reference;
  declaration: ts.Declaration;
  /** Set when it is a function. */
  factory: ts.FunctionLikeDeclaration | undefined;
}

/** Adds the subject that `subjectFor` makes of each export, in the place of a plain one of that name. */
export function withExportedRoutes(
  subjects: readonly Subject[],
  builder: ShapeBuilder,
  subjectFor: (exported: OwnExport) => Subject | undefined,
): Subject[] {
  const found = [...builder.references.exportsOfFile(builder.file)].flatMap(([symbol, reference]) => {
    const declaration = declarationOf(symbol);
    if (declaration?.getSourceFile() !== builder.file) return [];
    const factory = functionOf(sourceOf(builder.checker, contentOf(declaration) ?? declaration));
    return subjectFor({ reference, declaration, factory }) ?? [];
  });
  return [...found, ...subjects.filter(({ name }) => !found.some((each) => each.name === name))];
}

/** What a test passes to the export to get its routes: a factory's arguments, or nothing. */
export function creationSignature(builder: ShapeBuilder, { factory }: OwnExport): Signature {
  const declared = factory && builder.checker.getSignatureFromDeclaration(factory);
  return declared
    ? declaredSignature(builder, declared, 0, COMMON.unknown)
    : { parameters: [], returns: COMMON.unknown };
}

/** An export as a subject whose members are its routes, and whose imported services are stubbed. */
export function routesSubject(
  { reference, declaration }: OwnExport,
  signature: Signature,
  { members, notes }: Pick<Endpoints, 'members' | 'notes'>,
  kind: SubjectKind,
): Subject {
  const creators = [{ callee: reference, constructs: false, signature }];
  return {
    name: lastName(reference),
    reference,
    range: rangeOf(declaration),
    callables: [],
    instances: { shape: COMMON.object, creators, members, injected: [], typeArguments: [] },
    kind: { ...SERVED, isNoClass: true, stubsServices: true, ...kind },
    notes,
  };
}
