import { ts } from 'ts-morph';
import { normalPath } from '../../project/files/paths';
import { findAll } from '../editing/syntax';
import type { SourceChange } from './repair';

export function declaredName(node: ts.Node): string | undefined {
  return ts.isConstructorDeclaration(node) ? 'constructor' : (node as ts.NamedDeclaration).name?.getText();
}

function isMemberOrExport(node: ts.Node): node is ts.Declaration {
  const isTopLevel = ts.isSourceFile(
    ts.isVariableDeclaration(node) ? node.parent.parent.parent : (node.parent ?? node),
  );
  const isField = ts.isParameter(node) && ts.isParameterPropertyDeclaration(node, node.parent);
  const isMember = ts.isClassElement(node) || ts.isTypeElement(node) || ts.isObjectLiteralElement(node);
  return isTopLevel || isField || isMember || ts.isEnumMember(node) || ts.isExportSpecifier(node);
}

function holderName(node: ts.Node): string | undefined {
  const holder = ts.findAncestor(node.parent, (each) => !ts.isFunctionLike(each) && declaredName(each) !== undefined);
  return holder && declaredName(holder);
}

/**
 * What had this name before the change, in the place where `neighbour` is now. Undefined when git does not know an
 * earlier text of that file.
 */
export function earlierDeclarations(change: SourceChange, neighbour: ts.Node, name: string): ts.Node[] | undefined {
  const { fileName } = neighbour.getSourceFile();
  const text = change.textBefore(normalPath(fileName));
  if (text === undefined) return undefined;
  const all = findAll(ts.createSourceFile(fileName, text, ts.ScriptTarget.Latest, true), isMemberOrExport);
  const holder = holderName(neighbour);
  // The class itself may have been renamed.
  const wasThere = holder === undefined || all.some((each) => declaredName(each) === holder);
  return all.filter((each) => declaredName(each) === name && (!wasThere || holderName(each) === holder));
}

/** A function's parameters before the change, if git knows them. */
export function earlierParameters(
  change: SourceChange,
  declaration: ts.SignatureDeclaration,
): readonly ts.ParameterDeclaration[] | undefined {
  const named = declaredName(declaration) === undefined ? declaration.parent : declaration;
  const name = declaredName(named);
  const earlier = name === undefined ? undefined : earlierDeclarations(change, named, name);
  if (earlier?.length === 0 && name === 'constructor') return [];
  const [only, ...overloads] = earlier ?? [];
  const signature = only && overloads.length === 0 ? findAll(only, ts.isFunctionLike)[0] : undefined;
  return signature?.parameters;
}

function overlap(first: string[], second: string[]): number {
  const [open, total] = [[...second], first.length + second.length];
  const shared = first.filter((word) => open.includes(word) && open.splice(open.indexOf(word), 1));
  return total === 0 ? 1 : (2 * shared.length) / total;
}

/**
 * From 0 to 1: how much two declarations share, apart from their own names. Any two short functions share most of their
 * keywords and signs, so the names and literals that each one chose have to agree too.
 */
export function likeness(a: ts.Node, b: ts.Node): number {
  const tokensOf = (node: ts.Node): string[] => node.getText().match(/[\w$]+|[^\s\w$;,]/g) ?? [];
  const choicesOf = (node: ts.Node): string[] => [
    ...new Set(findAll(node, (each) => ts.isIdentifier(each) || ts.isLiteralExpression(each)).map(({ text }) => text)),
  ];
  const by = (wordsOf: (node: ts.Node) => string[]): number => {
    const [first, second] = [a, b].map((node) => wordsOf(node).filter((word) => word !== declaredName(node)));
    return overlap(first!, second!);
  };
  return Math.min(by(tokensOf), by(choicesOf));
}
