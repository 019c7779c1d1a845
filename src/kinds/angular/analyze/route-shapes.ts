import { ts } from 'ts-morph';
import { isUntyped, visitAll } from '../../../analysis/compiler/symbols';
import type { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import { untypedBy } from '../../../analysis/shapes/shape-by-use';
import { textOf } from '../../../analysis/syntax/expressions';
import { COMMON, type ShapeId } from '../../../model/subject/shape';

type Read = ts.Expression | ts.BindingName;

/** The type that a callback's parameter would have without its own annotation. */
function givenTypeOf(checker: ts.TypeChecker, parameter: ts.ParameterDeclaration): ts.Type | undefined {
  const { parent } = parameter;
  const expected = ts.isArrowFunction(parent) ? checker.getContextualType(parent) : undefined;
  const [given] = (expected?.isUnion() ? expected.types : [expected]).flatMap(
    (each) => each?.getCallSignatures()[0]?.parameters[parent.parameters.indexOf(parameter)] ?? [],
  );
  return given && checker.getTypeOfSymbol(given);
}

/** Resolved data has the type of the field or the parameter that it is handed to. */
function shapeOfData(builder: ShapeBuilder, reads: readonly Read[]): ShapeId {
  const { checker } = builder;
  const variables = reads.filter(ts.isIdentifier).map((name) => checker.getSymbolAtLocation(name));
  const uses = reads.filter((read): read is ts.Expression => !ts.isBindingElement(read.parent));
  visitAll(
    builder.file,
    (node) => void (ts.isIdentifier(node) && variables.includes(checker.getSymbolAtLocation(node)) && uses.push(node)),
  );
  const taken = uses.map((use) => checker.getContextualType(use)).find((type) => type && !isUntyped(type));
  return taken ? builder.idOf(taken, 1) : untypedBy(builder, reads);
}

/** A route's `Data` and `Params` allow any key. These are the ones that the file reads, with what it takes each for. */
export function keysOfRoute(builder: ShapeBuilder, bag: ts.Type): [key: string, shape: ShapeId][] {
  const { checker } = builder;
  const reads = new Map<string, Read[]>();
  const declared = new Map<string, ShapeId>();
  const note = (owner: ts.Node, key: string | undefined, read: Read): void => {
    if (key !== undefined && checker.getTypeAtLocation(owner).getNonNullableType() === bag)
      reads.set(key, [...(reads.get(key) ?? []), read]);
  };
  visitAll(builder.file, (node) => {
    if (ts.isPropertyAccessExpression(node)) note(node.expression, node.name.text, node);
    else if (ts.isElementAccessExpression(node)) note(node.expression, textOf(checker, node.argumentExpression), node);
    else if (ts.isBindingElement(node)) note(node.parent, (node.propertyName ?? node.name).getText(), node.name);
    else if (ts.isParameter(node) && node.type && givenTypeOf(checker, node) === bag)
      for (const member of checker.getTypeAtLocation(node.type).getProperties()) {
        const type = checker.getTypeOfSymbol(member);
        if (!isUntyped(type)) declared.set(member.name, builder.idOf(type, 1));
      }
  });
  const isText = bag.aliasSymbol?.name === 'Params';
  const used = [...reads].map(([key, uses]) => [key, isText ? COMMON.string : shapeOfData(builder, uses)] as const);
  return [...new Map([...used, ...declared])];
}
