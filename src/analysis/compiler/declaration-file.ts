import fs from 'node:fs';
import path from 'node:path';
import { ts } from 'ts-morph';
import { nearestPackage } from '../../project/packages';
import { visitAll } from './symbols';

/** The declaration file that describes a JavaScript file: the one beside it, or its package's. */
export function declarationFileOf(file: string): string | undefined {
  if (!/\.[cm]?jsx?$/.test(file)) return undefined;
  const owner = nearestPackage(path.dirname(file));
  const types: unknown = owner && (owner.manifest.types ?? owner.manifest.typings);
  const candidates = [
    file.replace(/\.([cm]?)jsx?$/, '.d.$1ts'),
    ...(typeof types === 'string' ? [path.resolve(owner!.folder, types)] : []),
  ];
  return candidates.find((candidate) => /\.d\.[cm]?ts$/.test(candidate) && fs.existsSync(candidate));
}

/** A declaration file with no JavaScript beside it, of which only types can be imported. */
export function describesNoCode({ isDeclarationFile, fileName }: ts.SourceFile): boolean {
  return isDeclarationFile && !fs.existsSync(fileName.replace(/\.d\.([cm]?)ts$/, '.$1js'));
}

/** `Class.method` or `function`; a constructor goes by its class's name. */
function keyOf(declaration: ts.SignatureDeclaration): string | undefined {
  const { parent } = declaration;
  if (ts.isBinaryExpression(parent)) return parent.left.getText().replace(/\.prototype\b|^(module\.)?exports\./g, '');
  const owner = ts.isClassLike(parent) || ts.isInterfaceDeclaration(parent) ? parent.name?.text : undefined;
  if (ts.isConstructorDeclaration(declaration)) return owner;
  const name = ts.getNameOfDeclaration(declaration)?.getText();
  return name && (owner ? `${owner}.${name}` : name);
}

/** The signatures of a declaration file, for the parameters that plain JavaScript leaves untyped. */
export class DeclaredSignatures {
  private readonly byKey = new Map<string | undefined, ts.SignatureDeclaration[]>();

  constructor(file: ts.SourceFile) {
    visitAll(file, (node) => {
      if (ts.isFunctionLike(node) && keyOf(node))
        this.byKey.set(keyOf(node), [...(this.byKey.get(keyOf(node)) ?? []), node]);
    });
  }

  /** The overloads that are declared for a function of the JavaScript file. */
  overloadsOf(declaration: ts.SignatureDeclaration): ts.SignatureDeclaration[] {
    return this.byKey.get(keyOf(declaration)) ?? [];
  }
}
