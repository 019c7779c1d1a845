import { ts } from 'ts-morph';
import { declarationOf, resolveAlias } from '../../analysis/compiler/symbols';
import { withoutCasts } from '../../analysis/syntax/casts';
import { findAll, gist, isCallback } from '../editing/syntax';
import { hookAround } from '../editing/tests';

const DEEPEST = 12;

/** What an expression comes to, as far as its text tells. Leaves with equal `gist` are equal values. */
export type Data =
  | { kind: 'leaf'; gist: string; text: string }
  | { kind: 'object'; entries: Map<string, Data>; isPartial?: boolean }
  | { kind: 'array'; items: Data[] }
  | { kind: 'call'; callee: string; args: Data[] }
  /** The argument at this index, in what a builder makes. */
  | { kind: 'hole'; index: number };

export type Builder = ts.FunctionDeclaration | ts.ArrowFunction | ts.FunctionExpression;

type Bindings = ReadonlyMap<ts.Node, Data>;

export const UNDEFINED: Data = { kind: 'leaf', gist: 'undefined', text: 'undefined' };

export function isUndefined(data: Data): boolean {
  return data.kind === 'leaf' && data.gist === 'undefined';
}

export function partsOf(data: Data): Data[] {
  if (data.kind === 'object') return [...data.entries.values()];
  if (data.kind === 'array') return data.items;
  return data.kind === 'call' ? data.args : [];
}

/** Whether `model` can stand for `data`. It may have more than an object that was written only in part. */
export function covers(model: Data, data: Data): boolean {
  if (model.kind === 'leaf' && data.kind === 'leaf') return model.gist === data.gist;
  if (model.kind === 'object' && data.kind === 'object') {
    const keys = [...data.entries.keys(), ...(data.isPartial ? [] : model.entries.keys())];
    return keys.every((key) => covers(model.entries.get(key) ?? UNDEFINED, data.entries.get(key) ?? UNDEFINED));
  }
  const isAlike =
    model.kind === 'call'
      ? data.kind === 'call' && data.callee === model.callee
      : model.kind === 'array' && data.kind === 'array';
  const [own, other] = [partsOf(model), partsOf(data)];
  return isAlike && own.length === other.length && own.every((part, index) => covers(part, other[index]!));
}

function resultOf({ body }: Builder): ts.Expression | undefined {
  if (!body || !ts.isBlock(body)) return body;
  const last = body.statements.at(-1);
  const isPlain = body.statements.slice(0, -1).every(ts.isVariableStatement);
  return isPlain && last && ts.isReturnStatement(last) ? last.expression : undefined;
}

function leafOf(node: ts.Expression): Data {
  const text = node.getText();
  if (ts.isStringLiteralLike(node)) return { kind: 'leaf', gist: JSON.stringify(node.text), text };
  if (ts.isNumericLiteral(node)) return { kind: 'leaf', gist: String(Number(node.text)), text };
  return { kind: 'leaf', gist: gist(text), text };
}

/** Reads data out of test code, through its constants and builders. */
export class DataReader {
  /** `mayOpen` says which declarations to look into. Any other name is a leaf. */
  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly mayOpen: (declaration: ts.Node, isCopied: boolean) => boolean,
  ) {}

  declarationOf(name: ts.Identifier): ts.Declaration | undefined {
    const { checker } = this;
    const symbol = ts.isShorthandPropertyAssignment(name.parent)
      ? checker.getShorthandAssignmentValueSymbol(name.parent)
      : checker.getSymbolAtLocation(name);
    return declarationOf(symbol && resolveAlias(checker, symbol));
  }

  /** Of a constant, or of a variable that only one `beforeEach` sets. */
  valueOf(declaration: ts.Node): ts.Expression | undefined {
    if (!ts.isVariableDeclaration(declaration) || !ts.isIdentifier(declaration.name)) return undefined;
    if (declaration.parent.flags & ts.NodeFlags.Const) return declaration.initializer;
    const name = declaration.name.text;
    const [only, ...others] = findAll(declaration.parent.parent.parent, ts.isBinaryExpression).filter(
      ({ left, operatorToken }) => operatorToken.kind === ts.SyntaxKind.EqualsToken && left.getText() === name,
    );
    return only && others.length === 0 && hookAround(only, /^beforeEach$/) ? only.right : undefined;
  }

  builderOf(declaration: ts.Node): Builder | undefined {
    const value = this.valueOf(declaration);
    const builder = ts.isFunctionDeclaration(declaration) ? declaration : isCallback(value) && value;
    const isAsync = builder && ts.getCombinedModifierFlags(builder) & ts.ModifierFlags.Async;
    return builder && !isAsync && resultOf(builder) ? builder : undefined;
  }

  built(builder: Builder, args: readonly Data[], depth = 0): Data {
    const bindings = new Map<ts.Node, Data>();
    const bind = (declaration: ts.ParameterDeclaration | ts.BindingElement, given: Data = UNDEFINED): void => {
      const { name, initializer } = declaration;
      const value = isUndefined(given) && initializer ? this.read(initializer, bindings, depth + 1) : given;
      bindings.set(declaration, value);
      const left = new Map(value.kind === 'object' ? value.entries : []);
      for (const element of ts.isObjectBindingPattern(name) ? name.elements : []) {
        const key = (element.propertyName ?? element.name).getText();
        bind(element, element.dotDotDotToken ? { kind: 'object', entries: left } : left.get(key));
        if (!element.dotDotDotToken) left.delete(key);
      }
    };
    builder.parameters.forEach((parameter, index) => bind(parameter, args[index]));
    return this.read(resultOf(builder)!, bindings, depth + 1);
  }

  read(wrapped: ts.Expression, bindings: Bindings = new Map(), depth = 0, isCopied = false): Data {
    const node = withoutCasts(wrapped);
    const inner = (part: ts.Expression, copied = false): Data => this.read(part, bindings, depth + 1, copied);
    if (depth > DEEPEST) return leafOf(node);
    if (ts.isIdentifier(node)) {
      const declaration = this.declarationOf(node);
      const value = declaration && this.mayOpen(declaration, isCopied) ? this.valueOf(declaration) : undefined;
      const data = (declaration && bindings.get(declaration)) ?? (value && inner(value, isCopied));
      // What is computed anew at each place, such as the time, is equal only under its name.
      const isComputed = value && data?.kind === 'leaf' && !/^["\d-]/.test(data.gist);
      return data && !isComputed ? data : leafOf(node);
    }
    if (ts.isObjectLiteralExpression(node)) return this.object(node, inner, ts.isAsExpression(wrapped)) ?? leafOf(node);
    if (ts.isArrayLiteralExpression(node) && !node.elements.some(ts.isSpreadElement))
      return { kind: 'array', items: node.elements.map((each) => inner(each)) };
    if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) {
      const owner = inner(node.expression, isCopied);
      const key = ts.isPropertyAccessExpression(node) ? node.name.text : node.argumentExpression.getText();
      if (owner.kind === 'object') return owner.entries.get(key) ?? UNDEFINED;
      return (
        (owner.kind === 'array' && owner.items[Number(key)]) ||
        (node.questionDotToken && isUndefined(owner) ? owner : leafOf(node))
      );
    }
    if (ts.isBinaryExpression(node) && /^(\?\?|\|\|)$/.test(node.operatorToken.getText())) {
      const left = inner(node.left);
      return isUndefined(left) ? inner(node.right) : left;
    }
    return ts.isCallExpression(node) || ts.isNewExpression(node) ? this.call(node, inner, depth) : leafOf(node);
  }

  private object(
    { properties }: ts.ObjectLiteralExpression,
    inner: (part: ts.Expression, isCopied?: boolean) => Data,
    isCast: boolean,
  ): Data | undefined {
    const entries = new Map<string, Data>();
    let isPartial = isCast;
    for (const property of properties) {
      if (ts.isSpreadAssignment(property)) {
        const copied = inner(property.expression, true);
        if (copied.kind !== 'object' && !isUndefined(copied)) return undefined;
        for (const [key, value] of copied.kind === 'object' ? copied.entries : []) entries.set(key, value);
        isPartial ||= copied.kind === 'object' && copied.isPartial === true;
      } else if (ts.isShorthandPropertyAssignment(property)) entries.set(property.name.text, inner(property.name));
      else if (ts.isPropertyAssignment(property) && 'text' in property.name)
        entries.set(property.name.text, inner(property.initializer));
      else return undefined;
    }
    return { kind: 'object', entries, isPartial };
  }

  private call(node: ts.CallExpression | ts.NewExpression, inner: (part: ts.Expression) => Data, depth: number): Data {
    const given = [...(node.arguments ?? [])];
    if (given.some(ts.isSpreadElement)) return leafOf(node);
    const args = given.map((each) => inner(each));
    const declaration =
      ts.isCallExpression(node) && ts.isIdentifier(node.expression) && this.declarationOf(node.expression);
    const builder = declaration && this.mayOpen(declaration, true) && this.builderOf(declaration);
    if (builder) return this.built(builder, args, depth);
    const callee = `${ts.isNewExpression(node) ? 'new ' : ''}${node.expression.getText()}`;
    const [first] = args;
    if (callee === 'new Date' && args.length === 1 && first?.kind === 'leaf' && first.gist.startsWith('"'))
      return { kind: 'leaf', gist: `"@${Date.parse(JSON.parse(first.gist) as string)}`, text: node.getText() };
    return args.length > 0 && /^(new )?[\w.]+$/.test(callee) ? { kind: 'call', callee, args } : leafOf(node);
  }
}
