import { ts } from 'ts-morph';
import { withoutCasts } from '../../analysis/syntax/casts';
import { literalOf } from '../../analysis/syntax/literals';
import type { Primitive } from '../../model/subject/shape';
import { usesIn } from '../editing/syntax';
import { isExpectation } from './assertion';

const WORDS: Record<string, Primitive> = {
  true: true,
  false: false,
  null: null,
  undefined,
  NaN,
  Infinity,
  '-Infinity': -Infinity,
};

export function primitiveAt(node: ts.Expression): { value: Primitive } | undefined {
  const text = node.getText();
  if (/^-?\d[\d_]*n$/.test(text)) return { value: BigInt(text.replace(/[_n]/g, '')) };
  return Object.hasOwn(WORDS, text) ? { value: WORDS[text] } : literalOf(node);
}

/** Undefined for a spread, and for a key that is computed. */
export function keyOf({ name }: ts.ObjectLiteralElementLike): string | undefined {
  return name && !ts.isComputedPropertyName(name) ? name.text : undefined;
}

export function valueOf(property: ts.ObjectLiteralElementLike): ts.Expression | undefined {
  if (ts.isShorthandPropertyAssignment(property)) return property.name;
  return ts.isPropertyAssignment(property) ? property.initializer : undefined;
}

export function variableAt(checker: ts.TypeChecker, node: ts.Node): ts.Declaration | undefined {
  if (!ts.isIdentifier(node)) return undefined;
  const { parent } = node;
  const isShorthand = ts.isShorthandPropertyAssignment(parent);
  return (isShorthand ? checker.getShorthandAssignmentValueSymbol(parent) : checker.getSymbolAtLocation(node))
    ?.valueDeclaration;
}

/** The declaration of a constant of the same file. */
export function constantAt(
  checker: ts.TypeChecker,
  node: ts.Node,
): (ts.VariableDeclaration & { initializer: ts.Expression }) | undefined {
  const variable = variableAt(checker, node);
  const isOwn = variable && ts.isVariableDeclaration(variable) && variable.getSourceFile() === node.getSourceFile();
  return isOwn && variable.initializer && variable.parent.flags & ts.NodeFlags.Const
    ? (variable as ReturnType<typeof constantAt>)
    : undefined;
}

/** The value of a constant that only ever says what is expected. One that is also an input or a stub's answer must stay. */
export function expectedConstant(checker: ts.TypeChecker, node: ts.Node): ts.Expression | undefined {
  const constant = constantAt(checker, node);
  if (!constant || ts.getCombinedModifierFlags(constant) & ts.ModifierFlags.Export) return undefined;
  const uses = usesIn(node.getSourceFile()).filter(
    (use) => use.text === constant.name.getText() && variableAt(checker, use) === constant,
  );
  return uses.every(isExpectation) ? withoutCasts(constant.initializer) : undefined;
}
