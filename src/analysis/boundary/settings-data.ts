import { ts } from 'ts-morph';
import type { PlainData } from '../../model/test/module-mock';
import { sampleNumbers } from '../../model/words/samples';
import { declarationOf, resolveAlias, visitAll } from '../compiler/symbols';
import { withoutCasts } from '../syntax/casts';
import { literalOf } from '../syntax/literals';
import { variablesReadBy, type ExampleValues } from './environment';

const DEEPEST = 3;
const MOST_KEYS = 24;
const PRIMITIVE =
  ts.TypeFlags.StringLike | ts.TypeFlags.NumberLike | ts.TypeFlags.BooleanLike | ts.TypeFlags.BigIntLike;

export function isPrimitive(type: ts.Type): boolean {
  const present = type.getNonNullableType();
  return (present.isUnion() ? present.types : [present]).every(({ flags }) => flags & PRIMITIVE);
}

/** Whether the type has no functions in it, so that a literal can stand for it. */
export function isPlainData(checker: ts.TypeChecker, type: ts.Type, depth = 0): boolean {
  if (isPrimitive(type)) return true;
  const present = type.getNonNullableType();
  const element = checker.isArrayLikeType(present) ? present.getNumberIndexType() : undefined;
  if (element) return isPlainData(checker, element, depth + 1);
  const members = present.getProperties();
  const isCallable = present.getCallSignatures().length + present.getConstructSignatures().length > 0;
  if (isCallable || depth > DEEPEST || members.length === 0) return false;
  return members.every((member) => isPlainData(checker, checker.getTypeOfSymbol(member), depth + 1));
}

/** The literal that an expression is, or falls back on, as in `process.env.PORT ?? 3000` or `.default(5)`. */
function writtenData(expression: ts.Expression): { value: PlainData } | undefined {
  const node = withoutCasts(expression);
  if (node.kind === ts.SyntaxKind.TrueKeyword || node.kind === ts.SyntaxKind.FalseKeyword)
    return { value: node.kind === ts.SyntaxKind.TrueKeyword };
  if (ts.isArrayLiteralExpression(node)) {
    const items = node.elements.map(writtenData);
    return items.every((item) => item !== undefined) ? { value: items.map(({ value }) => value) } : undefined;
  }
  if (ts.isBinaryExpression(node) && /^(\?\?|\|\|)$/.test(node.operatorToken.getText())) return writtenData(node.right);
  if (!ts.isCallExpression(node)) return literalOf(node);
  const [first] = node.arguments;
  if (first && /^(Number|parseInt|parseFloat)$|\.default$/.test(node.expression.getText())) return writtenData(first);
  return ts.isPropertyAccessExpression(node.expression) && ts.isCallExpression(node.expression.expression)
    ? writtenData(node.expression.expression)
    : undefined;
}

/** The values that a replaced module's settings get. */
export class SettingsData {
  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly examples: ExampleValues,
    private readonly isSecret: (file: ts.SourceFile) => boolean,
  ) {}

  /** `node` names the value in the code that reads it. */
  at(node: ts.Node, name: string): PlainData {
    return this.of(this.checker.getTypeAtLocation(node), name, this.symbolAt(node), 0);
  }

  /** Whether the source gives the value away, whatever the environment. */
  isKnown(node: ts.Node): boolean {
    const initializer = this.initializerOf(this.symbolAt(node));
    return initializer !== undefined && writtenData(initializer) !== undefined;
  }

  symbolAt(node: ts.Node): ts.Symbol | undefined {
    const symbol = ts.isBindingElement(node)
      ? this.checker.getTypeAtLocation(node.parent).getProperty((node.propertyName ?? node.name).getText())
      : this.checker.getSymbolAtLocation(node);
    return symbol && resolveAlias(this.checker, symbol);
  }

  private initializerOf(symbol: ts.Symbol | undefined): ts.Expression | undefined {
    return (declarationOf(symbol) as { initializer?: ts.Expression } | undefined)?.initializer;
  }

  private of(declared: ts.Type, name: string, symbol: ts.Symbol | undefined, depth: number): PlainData {
    const { checker } = this;
    const type = (checker.getAwaitedType(declared) ?? declared).getNonNullableType();
    const initializer = this.initializerOf(symbol);
    const written = initializer && writtenData(initializer)?.value;
    const [first = type] = type.isUnion() ? type.types : [];
    let variable = name;
    if (initializer) visitAll(initializer, (node) => (variable = variablesReadBy(node)[0]?.name ?? variable));

    if (first.flags & ts.TypeFlags.BooleanLike) return written === true || checker.typeToString(type) === 'true';
    if (first.flags & ts.TypeFlags.NumberLike && !first.isNumberLiteral())
      return [written, this.examples.listed(variable)].map(Number).find(Number.isFinite) ?? sampleNumbers(name)[0];
    const home = declarationOf(symbol)?.getSourceFile();
    if (home && this.isSecret(home) && first.flags & ts.TypeFlags.StringLike) return this.examples.textFor(variable);
    if (written !== undefined && written !== '') return written;
    if (first.isStringLiteral() || first.isNumberLiteral()) return first.value;
    if (first.flags & (ts.TypeFlags.StringLike | ts.TypeFlags.Any)) return this.examples.textFor(variable);
    if (checker.isArrayLikeType(type)) return [];
    const members = depth < DEEPEST ? type.getProperties().slice(0, MOST_KEYS) : [];
    return Object.fromEntries(
      members.map((member) => [member.name, this.of(checker.getTypeOfSymbol(member), member.name, member, depth + 1)]),
    );
  }
}
