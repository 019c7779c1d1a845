import fs from 'node:fs';
import { STATUS_CODES } from 'node:http';
import path from 'node:path';
import { ts } from 'ts-morph';
import { visitAll } from '../../../analysis/compiler/symbols';
import { withoutCasts } from '../../../analysis/syntax/casts';
import { dataOf, propertyOf } from '../../../analysis/syntax/expressions';
import type { Reference } from '../../../model/test/reference';
import { ancestors, isInside } from '../../../project/files/paths';
import { readTextFile } from '../../../project/files/text-file';
import type { StartUp } from '../model/controller';

const START_UP_FILES = ['main.ts', 'app.module.ts'];

/** The project's export that a name in a start-up file is imported from. */
function importOf(name: ts.Identifier, options: ts.CompilerOptions): Reference | undefined {
  const file = name.getSourceFile();
  for (const { importClause, moduleSpecifier } of file.statements.filter(ts.isImportDeclaration)) {
    const bindings = importClause?.namedBindings;
    const named =
      bindings && ts.isNamedImports(bindings)
        ? bindings.elements.find((each) => each.name.text === name.text)
        : undefined;
    if (!named && importClause?.name?.text !== name.text) continue;
    const { resolvedModule } = ts.resolveModuleName(
      (moduleSpecifier as ts.StringLiteral).text,
      file.fileName,
      options,
      ts.sys,
    );
    const exported = named ? (named.propertyName ?? named.name).text : 'default';
    if (resolvedModule?.isExternalLibraryImport === false)
      return { module: path.resolve(resolvedModule.resolvedFileName), exported, name: name.text, path: [] };
  }
  return undefined;
}

/** What a name stands for, if the same file declares it. */
function valueOf(node: ts.Expression): ts.Node {
  let value: ts.Node = node;
  visitAll(node.getSourceFile(), (each) => {
    if (ts.isVariableDeclaration(each) && each.initializer && each.name.getText() === node.getText())
      value = withoutCasts(each.initializer);
  });
  return value;
}

function writtenOptions(options: ts.Node | undefined): Record<string, unknown> {
  const status = /^HttpStatus\.(\w+)$/.exec(propertyOf(options, 'errorHttpStatusCode')?.getText() ?? '')?.[1];
  const code = Object.keys(STATUS_CODES).find(
    (each) => STATUS_CODES[each]?.toUpperCase().replaceAll(' ', '_') === status,
  );
  return { ...(dataOf(options) as object), ...(code && { errorHttpStatusCode: Number(code) }) };
}

/** The global prefix and `ValidationPipe`, as the start-up files above a controller show them. */
export function nestStartUp(root: string, file: string, options: ts.CompilerOptions): StartUp {
  const found: StartUp = {};
  const files = ancestors(path.dirname(file))
    .filter((folder) => isInside(root, folder))
    .flatMap((folder) => START_UP_FILES.map((name) => path.join(folder, name)))
    .filter((each) => fs.existsSync(each));
  for (const each of files) {
    visitAll(ts.createSourceFile(each, readTextFile(each).text, ts.ScriptTarget.Latest, true), (node) => {
      const isCall = ts.isCallExpression(node) || ts.isNewExpression(node);
      const [name, first] = isCall ? [node.expression.getText(), node.arguments?.[0]] : [''];
      const prefix = name.endsWith('.setGlobalPrefix') && first ? dataOf(valueOf(first)) : undefined;
      if (typeof prefix === 'string') found.prefix ??= prefix;
      if (
        found.validation ||
        (name !== 'ValidationPipe' && propertyOf(node, 'useClass')?.getText() !== 'ValidationPipe')
      )
        return;
      found.validation = writtenOptions(first && valueOf(first));
      found.importedOptions = first && ts.isIdentifier(first) ? importOf(first, options) : undefined;
    });
  }
  return found;
}
