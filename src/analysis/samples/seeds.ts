import { ts } from 'ts-morph';
import type { Primitive, Signature } from '../../model/subject/shape';
import type { Subject, SubjectFile } from '../../model/subject/subject';
import { nounOf } from '../../model/words/names';
import { qualifiedName, sampleFolders, sampleStrings, textsAskedBy } from '../../model/words/samples';
import { partsOfRegExp } from '../../model/words/text-patterns';
import { logs } from '../../model/words/vocabulary';
import { normalPath } from '../../project/files/paths';
import { secretSources } from '../../project/files/secret-files';
import { declarationOf, resolveAlias, specifierOf, visitAll } from '../compiler/symbols';
import { jsonTextsOf } from '../shapes/json-texts';
import type { ShapeBuilder } from '../shapes/shape-builder';
import { literalOf } from '../syntax/literals';

const LONGEST_LITERAL = 80;
const MOST_EXAMPLES = 8;
const USED_AS_FOLDER = /\b(?:path\.(?:join|resolve)|(?:mk|read|rm)dir(?:Sync)?)\(\s*(?:this\.)?(\w+)\s*[,)]/g;

/** Text that is only ever shown makes a poor input. */
function isMessage(node: ts.Node): boolean {
  const call = ts.findAncestor(
    node,
    (each) => ts.isCallExpression(each) || ts.isNewExpression(each) || ts.isStatement(each),
  );
  if (!call || ts.isStatement(call)) return false;
  const callee = (call as ts.CallExpression).expression.getText();
  return /(Error|Exception)$/.test(callee) || logs(callee.slice(callee.lastIndexOf('.') + 1));
}

/** The declarations of constants that the file takes from elsewhere in the project, other than secrets. */
function importedConstants(builder: ShapeBuilder): ts.Node[] {
  const found = new Set<ts.Node>();
  visitAll(builder.file, (node) => {
    const isImport = ts.isIdentifier(node) && (ts.isImportSpecifier(node.parent) || ts.isBindingElement(node.parent));
    const symbol = isImport ? builder.checker.getSymbolAtLocation(node) : undefined;
    const resolved = symbol && resolveAlias(builder.checker, symbol);
    const declaration = builder.isLocal(resolved) ? declarationOf(resolved) : undefined;
    if (
      declaration &&
      (ts.isVariableDeclaration(declaration) || ts.isEnumDeclaration(declaration)) &&
      !/=>|function/.test(declaration.getText())
    )
      found.add(declaration);
  });
  const secret = found.size > 0 ? secretSources(builder.root) : undefined;
  return [...found].filter((each) => !secret?.has(normalPath(each.getSourceFile().fileName)));
}

/** URLs, and ends for one, with the parameters that the code looks for: each alone, and all together. */
function queriesOf({ text }: ts.SourceFile): string[] {
  const keys = new Set(
    [...text.matchAll(/[pP]arams\.(?:get|getAll|has)\(['"]([\w.-]+)['"]\)/g)].map(([, key]) => key!),
  );
  const pairs = [...keys].map((key) => new URLSearchParams({ [key]: sampleStrings(key)[0]! }).toString());
  return [...new Set([...pairs, ...(pairs.length > 0 ? [pairs.join('&')] : [])])].flatMap((query) => [
    `?${query}`,
    `${textsAskedBy('URL')[0]}?${query}`,
  ]);
}

/** The literals and regular expressions that the code under test works with. */
export function findSeeds(builder: ShapeBuilder): Pick<SubjectFile, 'literals' | 'patterns' | 'jsonTexts'> {
  const literals = new Set<Primitive>();
  const patterns = new Set<string>();
  const collect = (node: ts.Node): void => {
    if (ts.isRegularExpressionLiteral(node)) patterns.add(node.text);
    const isKey =
      ts.isIdentifier(node) &&
      ts.isPropertyAssignment(node.parent) &&
      node.parent.name === node &&
      !ts.findAncestor(node, ts.isFunctionLike);
    const value = isKey || ts.isTemplateLiteralToken(node) ? node.text : literalOf(node)?.value;
    const isInput =
      value !== undefined &&
      !specifierOf(node.parent) &&
      !ts.isExpressionStatement(node.parent) &&
      !ts.isTypeOfExpression((node.parent as ts.BinaryExpression).left ?? node);
    if (
      isInput &&
      String(value).length <= LONGEST_LITERAL &&
      !isMessage(node) &&
      !ts.findAncestor(node, ts.isDecorator)
    )
      literals.add(value);
  };
  for (const code of [builder.file, ...importedConstants(builder)]) visitAll(code, collect);
  for (const [comment] of builder.file.text.matchAll(/\/\*\*[^]*?\*\//g)) {
    for (const [, , text] of comment.matchAll(/(?<!\w)(['"])(.{1,60}?)\1(?!\w)/g)) literals.add(text);
  }
  const jsonTexts = jsonTextsOf(builder.checker, builder.file);
  return {
    jsonTexts,
    literals: [...literals, ...jsonTexts, ...queriesOf(builder.file)],
    patterns: [...patterns].map(partsOfRegExp),
  };
}

/** Notes on each parameter the literals that are passed to it in `texts`: documentation examples and the project's own calls. */
export function addExamples(
  subjects: readonly Subject[],
  signaturesOf: (subject: Subject) => [string, Signature][],
  texts: readonly string[],
): void {
  const named = subjects.flatMap(signaturesOf);
  for (const text of texts) {
    visitAll(ts.createSourceFile('example.ts', text, ts.ScriptTarget.Latest), (node) => {
      if (!ts.isCallExpression(node) && !ts.isNewExpression(node)) return;
      const callee = ts.isPropertyAccessExpression(node.expression) ? node.expression.name : node.expression;
      for (const [, signature] of named.filter(([name]) => ts.isIdentifier(callee) && callee.text === name)) {
        node.arguments?.forEach((argument, index) => {
          const [parameter, example] = [signature.parameters[index], literalOf(argument)];
          if (parameter && example)
            parameter.examples = [...new Set([...(parameter.examples ?? []), example.value])].slice(0, MOST_EXAMPLES);
        });
      }
    });
  }
  const folders = new Set(texts.flatMap((text) => [...text.matchAll(USED_AS_FOLDER)].map(([, name]) => name)));
  for (const [owner, { parameters }] of named) {
    const thing = thingNamedBy(owner);
    for (const parameter of parameters.filter(({ examples }) => !examples)) {
      if (parameter.name === 'name' && thing) parameter.examples = sampleStrings(qualifiedName(thing, 'name'));
      else if (folders.has(parameter.name)) parameter.examples = sampleFolders(parameter.name);
    }
  }
}

/** What the `name` that a function or class takes is the name of. */
function thingNamedBy(owner: string): string | undefined {
  if (/^[A-Z]/.test(owner)) return owner;
  return (
    nounOf(owner) ?? /^(?:validate|check|assert|has|set|add|remove|delete|register|parse)([A-Z][a-z]+)/.exec(owner)?.[1]
  );
}

export function documentedExamples(file: ts.SourceFile): string[] {
  const blocks = [...file.text.matchAll(/@example([^]*?)(?=\n\s*\*\s*@\w|\*\/)|```\w*([^]*?)```/g)];
  return blocks.map(([, example, fenced]) => (example ?? fenced!).replace(/^\s*\*|```\w*/gm, ''));
}
