import { ts } from 'ts-morph';
import { declarationOf, hasModifier, isValueName } from '../compiler/symbols';
import { runsOnLoad, visitCode } from './timing';

const OF_BROWSER = /^(window|document|navigator|location|history|screen|localStorage|sessionStorage)$/;

/** The browser's objects that the file's functions read, each with its mentions. */
export function browserGlobalsIn(checker: ts.TypeChecker, file: ts.SourceFile): Map<string, ts.Identifier[]> {
  const found = new Map<string, ts.Identifier[]>();
  visitCode(file, false, (node) => {
    if (!isValueName(node) || !OF_BROWSER.test(node.text) || runsOnLoad(node)) return;
    const declaration = declarationOf(checker.getSymbolAtLocation(node));
    const isAmbient =
      declaration !== undefined &&
      ts.isVariableDeclaration(declaration) &&
      (declaration.getSourceFile().isDeclarationFile || hasModifier(declaration, ts.ModifierFlags.Ambient));
    if (isAmbient) found.set(node.text, [...(found.get(node.text) ?? []), node]);
  });
  return found;
}
