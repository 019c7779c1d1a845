import { ts } from 'ts-morph';
import type { Clause, Condition, Template } from '../../model/subject/stated-rules';
import type { Relation } from '../../model/test/rule';
import { capitalize } from '../../model/words/names';
import { isPrivate, isProtected, visitAll } from '../compiler/symbols';
import { literalOf } from '../syntax/literals';
import {
  isFreeName,
  locationOf,
  Malformed,
  parseCode,
  rewritten,
  textOfTag,
  unparenthesized,
  type Names,
} from './expressions';

const { SyntaxKind } = ts;
const RELATIONS = new Map<string, Relation>([
  ['===', 'identical'],
  ['!==', 'distinct'],
  ['<', '<'],
  ['<=', '<='],
  ['>', '>'],
  ['>=', '>='],
]);

/** What a tag's expression may speak of. */
export interface ClauseScope {
  names: Names;
  declaration: ts.Node;
  /** The type of `this`, where there is one. */
  instance?: ts.Type;
  /** Whether `$result` and `$old` mean anything: only after a call, and a constructor has neither. */
  looksBack: boolean;
}

function operands(node: ts.Expression, operator: ts.SyntaxKind): ts.Expression[] {
  const inner = unparenthesized(node);
  return ts.isBinaryExpression(inner) && inner.operatorToken.kind === operator
    ? [...operands(inner.left, operator), ...operands(inner.right, operator)]
    : [inner];
}

function changesSomething(node: ts.Node): boolean {
  const operator = ts.isBinaryExpression(node)
    ? node.operatorToken.kind
    : (node as Partial<ts.PostfixUnaryExpression>).operator;
  const assigns =
    operator !== undefined && operator >= SyntaxKind.FirstAssignment && operator <= SyntaxKind.LastAssignment;
  return (
    assigns ||
    operator === SyntaxKind.PlusPlusToken ||
    operator === SyntaxKind.MinusMinusToken ||
    ts.isDeleteExpression(node)
  );
}

function parsed(text: string): ts.Expression {
  if (text === '') throw new Malformed('it has no expression');
  const { source, problem } = parseCode(`(${text}\n)`);
  const [statement] = source.statements;
  if (problem || source.statements.length > 1 || !ts.isExpressionStatement(statement!))
    throw new Malformed('it is not a JavaScript expression');
  visitAll(statement, (node) => {
    if (changesSomething(node)) throw new Malformed('it changes a value, where it should compare one');
    if (ts.isAwaitExpression(node)) throw new Malformed('it awaits, and contracts are checked at once');
    if (ts.isPrivateIdentifier(node)) throw new Malformed(`it reads ${node.text}, which a test cannot`);
  });
  return unparenthesized(statement.expression);
}

/** Turns the expression of one tag into templates. */
class ClauseReader {
  readonly olds: (Clause['olds'][number] & { text: string })[] = [];

  constructor(private readonly scope: ClauseScope) {}

  template(node: ts.Node, isOld = false): Template {
    return rewritten(node, (each) => this.replacement(each, isOld));
  }

  condition(node: ts.Expression): Condition {
    const is = ts.isBinaryExpression(node) ? RELATIONS.get(node.operatorToken.getText()) : undefined;
    if (is) {
      const { left, right } = node as ts.BinaryExpression;
      return { is, actual: this.template(left), expected: this.template(right) };
    }
    const isNegation = ts.isPrefixUnaryExpression(node) && node.operator === SyntaxKind.ExclamationToken;
    return isNegation
      ? { is: 'falsy', actual: this.template(node.operand) }
      : { is: 'truthy', actual: this.template(node) };
  }

  private replacement(node: ts.Node, isOld: boolean): Template | undefined {
    if (node.kind === SyntaxKind.ThisKeyword) {
      if (!this.scope.instance) throw new Malformed('there is no this at that point');
      return [{ hole: 'this' }];
    }
    if (ts.isPropertyAccessExpression(node) && node.expression.kind === SyntaxKind.ThisKeyword)
      return this.member(node.name.text);
    if (ts.isCallExpression(node) && node.expression.getText() === '$old') return this.old(node, isOld);
    return isFreeName(node) ? this.name(node.text, isOld) : undefined;
  }

  /** TypeScript lets a test read a private member in brackets. */
  private member(name: string): Template | undefined {
    const { instance, declaration } = this.scope;
    const member = instance?.getProperty(name);
    if (instance && !member && /\.[cm]?tsx?$/.test(declaration.getSourceFile().fileName))
      throw new Malformed(`${instance.symbol.name} has no member ${name}`);
    return member && (isPrivate(member) || isProtected(member))
      ? [{ hole: 'this' }, `[${JSON.stringify(name)}]`]
      : undefined;
  }

  private old({ arguments: args }: ts.CallExpression, isOld: boolean): Template {
    if (!this.scope.looksBack || isOld) throw new Malformed('$old belongs only in the @post of a method or function');
    if (args.length !== 1) throw new Malformed('$old takes one expression');
    const text = args[0]!.getText();
    if (!this.olds.some((old) => old.text === text)) {
      const word = /(\w+)(\(.*\))?\W*$/.exec(text)?.[1]?.replace(/^get(?=[A-Z])/, '') ?? 'value';
      this.olds.push({ text, name: `old${capitalize(word)}`, template: this.template(args[0]!, true) });
    }
    return [{ hole: 'old', index: this.olds.findIndex((old) => old.text === text) }];
  }

  private name(name: string, isOld: boolean): Template {
    const { declaration, names, looksBack } = this.scope;
    if (name === '$result') {
      if (!looksBack || isOld) throw new Malformed('$result belongs only in the @post of a method or function');
      return [{ hole: 'result' }];
    }
    const parameters = ts.isFunctionLike(declaration)
      ? declaration.parameters.filter((each) => each.name.getText() !== 'this')
      : [];
    for (const [index, { name: binding, dotDotDotToken, initializer }] of parameters.entries()) {
      const isFlag = initializer && /^(true|false)$/.test(initializer.getText());
      const byDefault = isFlag ? initializer.getText() === 'true' : literalOf(initializer)?.value;
      const hole = { hole: 'argument', index, rest: dotDotDotToken !== undefined, byDefault } as const;
      if (binding.getText() === name) return [hole];
      const element =
        ts.isObjectBindingPattern(binding) && binding.elements.find((each) => each.name.getText() === name);
      if (element) return [hole, `.${(element.propertyName ?? element.name).getText()}`];
    }
    return [names.resolve(name, declaration)];
  }
}

/** Throws {@link Malformed} when the tag holds no expression that a test could check. */
export function clauseOf(tag: ts.JSDocTag, scope: ClauseScope): Clause {
  const expression = parsed(
    textOfTag(tag)
      .trim()
      .replace(/^`(.*)`$|;$/s, '$1'),
  );
  const reader = new ClauseReader(scope);
  return {
    text: expression.getText().replace(/\s+/g, ' '),
    place: locationOf(tag.getSourceFile(), tag.getStart()),
    whole: reader.template(expression),
    parts: operands(expression, SyntaxKind.AmpersandAmpersandToken).map((part) =>
      operands(part, SyntaxKind.BarBarToken).map((alternative) => reader.condition(alternative)),
    ),
    olds: reader.olds.map(({ name, template }) => ({ name, template })),
  };
}
