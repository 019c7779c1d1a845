import { ts } from 'ts-morph';
import { declarationOf } from '../../../analysis/compiler/symbols';
import { describeMember } from '../../../analysis/shapes/object-shape';
import { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import type { Member } from '../../../model/subject/shape';
import { variableName } from '../../../model/words/names';
import { Footprint, type Mention } from '../../dom/analyze/footprint';
import { dataShape, member } from '../../dom/analyze/shapes';
import { calledName, codeOf, makingCallOf, symbolAt } from '../../dom/analyze/syntax';
import type { Store } from '../../dom/model/view';

/** Whether the code declares a Pinia store. */
export function isStore(code: ts.Node): boolean {
  const making = makingCallOf(code);
  return making !== undefined && calledName(making) === 'defineStore';
}

/** Whether a function asks for a store, itself or through another of its file. */
export function usesStore(builder: ShapeBuilder, code: ts.Node): boolean {
  const isElsewhere = (mention: Mention): boolean =>
    mention.code.getSourceFile() !== builder.file && !isStore(mention.code);
  return new Footprint(builder, isElsewhere).add(code).mentions.some((mention) => isStore(mention.code));
}

/** The type that a member of the state is written with. Pinia's own has lost its name, as its refs are unwrapped. */
function writtenType(checker: ts.TypeChecker, state: ts.Symbol): ts.Type | undefined {
  const declaration = declarationOf(state);
  if (declaration && ts.isPropertySignature(declaration)) return checker.getTypeAtLocation(declaration);
  if (declaration && ts.isPropertyAssignment(declaration))
    return ts.isAsExpression(declaration.initializer) ? checker.getTypeAtLocation(declaration.initializer) : undefined;
  const name = declaration && ts.getNameOfDeclaration(declaration);
  const [written] = makingCallOf(name && codeOf(symbolAt(checker, name)))?.typeArguments ?? [];
  return written && checker.getTypeFromTypeNode(written);
}

/** The exported stores that a subject uses or is, each with the state that a test may set. */
export function storesOf(
  builder: ShapeBuilder,
  { mentions }: Footprint,
  own: { symbol: ts.Symbol; code: ts.Node },
): (Store & { member: Member })[] {
  const { checker } = builder;
  return [...new Map([own, ...mentions].map(({ symbol, code }) => [symbol, code]))].flatMap(([symbol, code]) => {
    const reference = isStore(code) && builder.references.to(symbol);
    const state = checker.getTypeOfSymbol(symbol).getCallSignatures()[0]?.getReturnType().getProperty('$state');
    if (!reference || !state) return [];
    const type = checker.getTypeOfSymbol(state);
    const data = type.getProperties().map((each) => {
      const written = writtenType(checker, each);
      const described = { ...describeMember(builder, type, each, 0), optional: true, range: undefined };
      return written ? { ...described, shape: builder.idOf(written) } : described;
    });
    const input = `${variableName(reference.name.replace(/^use/, ''))}State`;
    const shape = dataShape(builder, data);
    Object.assign(builder.at(shape), { isBag: true });
    const store = { reference, input, member: member(input, shape, false) };
    return [symbol === own.symbol ? { ...store, isSubject: true as const } : store];
  });
}
