import { ts } from 'ts-morph';
import type { Injection } from '../../model/subject/subject';
import { declarationOf, decoratorNames, hasModifier, isPrivate, isProtected, visitAll } from '../compiler/symbols';
import { describeMember, objectShape } from '../shapes/object-shape';
import type { ShapeBuilder } from '../shapes/shape-builder';

/** The name of the field that `this.name = …` assigns, and what it is given. */
function assignmentsIn(node: ts.Node | undefined): [field: string, value: ts.Expression][] {
  const found: [string, ts.Expression][] = [];
  if (!node) return found;
  visitAll(node, (each) => {
    if (!ts.isBinaryExpression(each) || !/^(\?\?|\|\|)?=$/.test(each.operatorToken.getText())) return;
    const { left, right } = each;
    if (ts.isPropertyAccessExpression(left) && left.expression.kind === ts.SyntaxKind.ThisKeyword)
      found.push([left.name.text, right]);
  });
  return found;
}

/** A field whose type promises a collaborator, though nothing gives it one at its declaration. */
function isOpenField(builder: ShapeBuilder, field: ts.PropertyDeclaration): boolean {
  const isSettled = hasModifier(field, ts.ModifierFlags.Static | ts.ModifierFlags.Abstract);
  if (field.initializer || field.questionToken || isSettled) return false;
  const type = builder.checker.getTypeAtLocation(field);
  const declaredIn = declarationOf(type.getSymbol())?.getSourceFile();
  const isObject = (type.flags & ts.TypeFlags.Object) !== 0 && declaredIn !== undefined;
  return (
    isObject &&
    !/\/lib\.[\w.]*d\.ts$/.test(declaredIn.fileName) &&
    objectShape(builder, type, 1).role === 'collaborator'
  );
}

/** How a caller fills the field. Undefined when the class fills it by itself, or a caller cannot. */
function injectionOf(builder: ShapeBuilder, owner: ts.Type, symbol: ts.Symbol): Injection | undefined {
  const field = declarationOf(symbol);
  if (!field || !ts.isPropertyDeclaration(field)) return undefined;
  const shape = (): number => describeMember(builder, owner, symbol, builder.isLocal(symbol) ? 0 : 2).shape;
  if (decoratorNames(field).some((name) => /^inject/i.test(name)))
    return { member: symbol.name, name: symbol.name, shape: shape(), by: 'container' };
  if (!builder.isLocal(symbol) || !isOpenField(builder, field)) return undefined;
  const fieldName = field.name.getText();
  const writers = field.parent.members.filter((member) => assignmentsIn(member).some(([name]) => name === fieldName));
  const [writer] = writers;
  if (!writer) {
    const isOpen = !isPrivate(symbol) && !isProtected(symbol) && !hasModifier(field, ts.ModifierFlags.Readonly);
    return isOpen ? { member: symbol.name, name: symbol.name, shape: shape(), by: 'assignment' } : undefined;
  }
  if (writers.length > 1 || !(ts.isMethodDeclaration(writer) || ts.isSetAccessor(writer))) return undefined;
  const [parameter, ...others] = writer.parameters;
  const takesIt = assignmentsIn(writer).some(
    ([name, value]) => name === fieldName && value.getText() === parameter?.name.getText(),
  );
  if (!takesIt || others.length > 0 || hasModifier(writer, ts.ModifierFlags.NonPublicAccessibilityModifier))
    return undefined;
  const member = writer.name.getText();
  const name = fieldName.replace(/^[#_]+/, '');
  if (ts.isSetAccessor(writer)) return { member, name, shape: shape(), by: 'assignment' };
  return /^(set|use|inject)[A-Z]/.test(member) ? { member, name, shape: shape(), by: 'setter' } : undefined;
}

/** The collaborators that an instance is given after its construction. */
export function injectionsOf(builder: ShapeBuilder, type: ts.Type): Injection[] {
  return type.getProperties().flatMap((symbol) => injectionOf(builder, type, symbol) ?? []);
}
