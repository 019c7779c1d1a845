import path from 'node:path';
import { ts } from 'ts-morph';
import { anySpecifierOf } from '../boundary/exports';
import { calleeOf, isInvocation } from '../boundary/traced';
import { declarationOf, rangeOf, visitAll } from '../compiler/symbols';
import { isCast } from './casts';

export type Range = [start: number, end: number];
export type Name = ts.Identifier | ts.PrivateIdentifier;

function isWithin([start, end]: Range, node: ts.Node): boolean {
  return start <= node.getStart() && node.end <= end;
}

/** The name with what it is a member of, as in `this.mailer`. */
export function expressionOf(name: Name): ts.Node {
  return ts.isPropertyAccessExpression(name.parent) && name.parent.name === name ? name.parent : name;
}

/** What a value is stored in, as by `this.mailer = mailer` or `const alias = mailer`. */
function holderOf(value: ts.Node): ts.Node | undefined {
  const { parent } = value;
  if (ts.isVariableDeclaration(parent)) return parent.initializer === value ? parent.name : undefined;
  if (!ts.isBinaryExpression(parent)) return undefined;
  if (/^(\?\?|\|\|)$/.test(parent.operatorToken.getText())) return holderOf(parent);
  return parent.operatorToken.kind === ts.SyntaxKind.EqualsToken && parent.right === value ? parent.left : undefined;
}

/** The name that an expression starts from: `client` in `client.get().data` and in `this.client.get`. */
function rootOf(node: ts.Node): ts.Node {
  if (isInvocation(node)) return rootOf(calleeOf(node));
  if (ts.isPropertyAccessExpression(node) && node.expression.kind === ts.SyntaxKind.ThisKeyword) return node.name;
  const isWrapper = ts.isPropertyAccessExpression(node) || ts.isAwaitExpression(node) || isCast(node);
  return isWrapper ? rootOf((node as ts.AwaitExpression).expression) : node;
}

/** Finds the places where one file names a value. */
export class Mentions {
  private readonly names: Name[] = [];
  private readonly specifiers: ts.StringLiteralLike[] = [];

  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly file: ts.SourceFile,
  ) {
    visitAll(file, (node) => {
      if (ts.isMemberName(node)) this.names.push(node);
      const specifier = anySpecifierOf(node);
      if (specifier) this.specifiers.push(specifier);
    });
  }

  /** The names in a range that `isStart` picks, with all others there that stand for the same value. */
  following(range: Range, isStart: (name: Name) => boolean): Name[] {
    const names = this.names.filter((name) => isWithin(range, name));
    const found = new Set(names.filter(isStart));
    const followed = new Set<ts.Node>();
    for (const name of found) {
      for (const node of [name, holderOf(expressionOf(name)) ?? name]) {
        const declaration = this.declarationAt(node);
        if (!declaration || followed.has(declaration)) continue;
        followed.add(declaration);
        const { text } = (ts.isPropertyAccessExpression(node) ? node.name : node) as Name;
        for (const each of names) if (each.text === text && this.declarationAt(each) === declaration) found.add(each);
      }
    }
    return [...found];
  }

  /** The imports and variables of the file that the expressions at these ranges start from. */
  declarationsBehind(ranges: readonly Range[]): Range[] {
    const starts = ranges.flatMap((range) => this.names.find((name) => isWithin(range, name)) ?? []);
    const found = new Set<ts.Node>(starts.flatMap((name) => this.declarationAt(name) ?? []));
    for (const declaration of found) {
      const { initializer } = declaration as { initializer?: ts.Node };
      const earlier = initializer && this.declarationAt(rootOf(initializer));
      if (earlier) found.add(earlier);
    }
    return [...found]
      .filter((declaration) => declaration.getSourceFile() === this.file)
      .flatMap((declaration) => ts.getNameOfDeclaration(declaration as ts.Declaration) ?? [])
      .map(rangeOf);
  }

  /** The specifiers that name a module, which is an absolute file or a package. */
  importsOf(module: string): Range[] {
    const fileOf = (specifier: ts.Node): string | undefined => {
      const declaredIn = this.declarationAt(specifier)?.getSourceFile();
      return declaredIn && path.resolve(declaredIn.fileName);
    };
    return this.specifiers.filter((each) => each.text === module || fileOf(each) === module).map(rangeOf);
  }

  typeOf(name: Name): string {
    return this.checker.typeToString(this.checker.getTypeAtLocation(name).getNonNullableType());
  }

  private declarationAt(node: ts.Node): ts.Declaration | undefined {
    const { checker } = this;
    const isShorthand = ts.isShorthandPropertyAssignment(node.parent);
    return declarationOf(
      isShorthand ? checker.getShorthandAssignmentValueSymbol(node.parent) : checker.getSymbolAtLocation(node),
    );
  }
}
