import { ts } from 'ts-morph';
import { isUntyped, visitAll } from '../../../analysis/compiler/symbols';
import { isCast } from '../../../analysis/syntax/casts';
import { functionOf, sourceOf, textOf } from '../../../analysis/syntax/expressions';

const DEEPEST = 3;

/** A property that the code reads, and the expression or binding that then holds it. */
export interface Read {
  key: string;
  at: ts.Node;
}

/** Follows a value through the code that uses it: into variables, patterns and the functions that it is passed to. */
export class RequestUse {
  constructor(private readonly checker: ts.TypeChecker) {}

  /** Every expression and pattern that holds the value which `start` holds. */
  holdersOf(start: ts.Node, depth = 0): ts.Node[] {
    const { parent } = start;
    const onward = (next: ts.Node | undefined, deeper = 0): ts.Node[] =>
      next && depth + deeper <= DEEPEST ? [start, ...this.holdersOf(next, depth + deeper)] : [start];
    if (
      ts.isIdentifier(start) &&
      (parent as ts.NamedDeclaration).name === start &&
      !ts.isShorthandPropertyAssignment(parent)
    )
      return this.referencesTo(start).flatMap((each) => this.holdersOf(each, depth));
    const isFallback =
      ts.isBinaryExpression(parent) &&
      parent.left === start &&
      [ts.SyntaxKind.QuestionQuestionToken, ts.SyntaxKind.BarBarToken].includes(parent.operatorToken.kind);
    if (isFallback || isCast(parent)) return onward(parent);
    if (ts.isVariableDeclaration(parent) && parent.initializer === start) return onward(parent.name, 0.1);
    if (!ts.isCallExpression(parent) || parent.expression === start) return [start];
    const callee = functionOf(sourceOf(this.checker, parent.expression));
    // A method belongs to a service, which is mocked.
    const parameters = callee && !ts.isMethodDeclaration(callee) ? callee.parameters : undefined;
    return onward(parameters?.[parent.arguments.indexOf(start as ts.Expression)]?.name, 1);
  }

  readsOf(start: ts.Node): Read[] {
    return this.holdersOf(start).flatMap((holder): Read[] => {
      const { parent } = holder;
      if (ts.isObjectBindingPattern(holder))
        return holder.elements
          .filter((each) => !each.dotDotDotToken)
          .map(({ propertyName, name }) => ({
            key: textOf(this.checker, propertyName ?? holder) ?? (propertyName ?? name).getText(),
            at: name,
          }));
      if (ts.isPropertyAccessExpression(parent)) return [{ key: parent.name.text, at: parent }];
      const key =
        ts.isElementAccessExpression(parent) &&
        parent.expression === holder &&
        textOf(this.checker, parent.argumentExpression);
      return key ? [{ key, at: parent }] : [];
    });
  }

  /** The type that the code declares the value to have, casts it to, or passes it as. */
  typeOf(start: ts.Node): ts.Type | undefined {
    const holders = this.holdersOf(start).filter((holder) => ts.isExpression(holder));
    return [
      ...holders.map((holder) => this.checker.getTypeAtLocation(holder)),
      ...holders.map((holder) =>
        ts.isBinaryExpression(holder.parent) ? undefined : this.checker.getContextualType(holder),
      ),
    ].find((type) => !isUntyped(type));
  }

  isReadAsNumber(start: ts.Node): boolean {
    return this.holdersOf(start).some(
      ({ parent }) =>
        (ts.isCallExpression(parent) && /^(Number|(Number\.)?parse(Int|Float))$/.test(parent.expression.getText())) ||
        (ts.isPrefixUnaryExpression(parent) && parent.operator === ts.SyntaxKind.PlusToken),
    );
  }

  private referencesTo(name: ts.Identifier): ts.Node[] {
    const symbol = this.checker.getSymbolAtLocation(name);
    const found: ts.Node[] = [];
    visitAll(ts.findAncestor(name, ts.isFunctionLike) ?? name.getSourceFile(), (node) => {
      if (
        node !== name &&
        ts.isIdentifier(node) &&
        node.text === name.text &&
        this.checker.getSymbolAtLocation(node) === symbol
      )
        found.push(node);
    });
    return found;
  }
}
