import path from 'node:path';
import { parse } from '@babel/parser';
import type { Node, Statement } from '@babel/types';
import { load as parseYaml } from 'js-yaml';
import { isData, parseJsonc, type Data } from '../files/jsonc';
import { CODE_EXTENSION, firstExisting } from '../files/paths';
import { readTextFile } from '../files/text-file';

const MAX_DEPTH = 40;

/** Finds the value of a name at the top of a module. */
type Scope = (name: string, depth: number) => unknown;

function merged(parts: unknown[]): Data {
  const result: Data = {};
  for (const [key, value] of parts.filter(isData).flatMap((part) => Object.entries(part))) {
    result[key] = isData(value) ? merged([result[key], value]) : value;
  }
  return result;
}

function valueOf(node: Node | null | undefined, scope: Scope, depth: number): unknown {
  if (!node || depth > MAX_DEPTH) return undefined;
  const inner = (child: Node | null | undefined): unknown => valueOf(child, scope, depth + 1);
  switch (node.type) {
    case 'StringLiteral':
    case 'NumericLiteral':
    case 'BooleanLiteral':
      return node.value;
    case 'RegExpLiteral':
      return node.pattern;
    case 'TemplateLiteral':
      return node.expressions.length === 0 ? node.quasis[0]?.value.cooked : undefined;
    case 'Identifier':
      return scope(node.name, depth + 1);
    case 'ArrayExpression':
      return node.elements.flatMap((item) => (item?.type === 'SpreadElement' ? inner(item) : [inner(item)]));
    case 'ObjectExpression':
      return Object.assign({}, ...node.properties.map(inner).filter(isData));
    case 'ObjectProperty':
      return { [node.key.type === 'Identifier' ? node.key.name : String(inner(node.key))]: inner(node.value) };
    case 'CallExpression':
      // defineConfig(a), mergeConfig(a, b) and their like
      return node.arguments[0]?.type === 'ArrayExpression'
        ? inner(node.arguments[0])
        : merged(node.arguments.map(inner));
    case 'ArrowFunctionExpression':
    case 'FunctionExpression':
    case 'FunctionDeclaration':
      return inner(node.body);
    case 'BlockStatement':
      return inner(node.body.findLast((statement) => statement.type === 'ReturnStatement'));
    case 'ReturnStatement':
    case 'SpreadElement':
      return inner(node.argument);
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
      return inner(node.expression);
    default:
      return undefined;
  }
}

function exportedNode(statement: Statement): Node | undefined {
  if (statement.type === 'ExportDefaultDeclaration') return statement.declaration;
  if (statement.type === 'TSExportAssignment') return statement.expression;
  if (statement.type !== 'ExpressionStatement' || statement.expression.type !== 'AssignmentExpression')
    return undefined;
  const { left, right } = statement.expression;
  const exports = left.type === 'MemberExpression' && left.property.type === 'Identifier' && left.property.name;
  return exports === 'exports' ? right : undefined;
}

function namedExports(statement: Statement): [name: string, value: Node | null | undefined][] {
  if (statement.type !== 'ExportNamedDeclaration') return [];
  const { declaration, specifiers } = statement;
  if (declaration?.type === 'VariableDeclaration')
    return declaration.declarations.flatMap(({ id, init }) => (id.type === 'Identifier' ? [[id.name, init]] : []));
  return specifiers.flatMap((it) =>
    it.type === 'ExportSpecifier' && it.exported.type === 'Identifier' ? [[it.exported.name, it.local]] : [],
  );
}

function defaultExport(file: string, depth: number): unknown {
  const { body } = parse(readTextFile(file).text, { sourceType: 'unambiguous', plugins: ['typescript'] }).program;
  const scope: Scope = (name, deeper) => {
    for (const statement of body) {
      const declaration = statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement;
      if (declaration?.type === 'VariableDeclaration') {
        const declared = declaration.declarations.find(({ id }) => id.type === 'Identifier' && id.name === name);
        if (declared) return valueOf(declared.init, scope, deeper);
      } else if (statement.type === 'ImportDeclaration' && statement.source.value.startsWith('.')) {
        if (!statement.specifiers.some((it) => it.type === 'ImportDefaultSpecifier' && it.local.name === name))
          continue;
        const stem = statement.source.value.replace(CODE_EXTENSION, '');
        const names = ['ts', 'mts', 'js', 'mjs'].map((extension) => `${stem}.${extension}`);
        const imported = firstExisting(path.dirname(file), names);
        return imported && defaultExport(imported, deeper);
      }
    }
    return undefined;
  };
  const exported = body.map(exportedNode).findLast(Boolean);
  if (exported) return valueOf(exported, scope, depth);
  // Mocha takes the named exports of a module that has no default.
  const named = Object.fromEntries(
    body.flatMap(namedExports).map(([name, node]) => [name, valueOf(node, scope, depth)]),
  );
  return named.default ?? named;
}

/**
 * What a config file says in literals, read without running it. Anything computed is left out, and a file that does
 * not parse says nothing: the tool that owns it reports that better.
 */
export function readLiteralConfig(file: string): Data {
  try {
    const { text } = readTextFile(file);
    if (CODE_EXTENSION.test(file)) return merged([defaultExport(file, 0)]);
    return /\.json[c5]?$/.test(file) || /^\s*[{/]/.test(text) ? parseJsonc(text, file) : merged([parseYaml(text)]);
  } catch {
    return {};
  }
}

/** The same for a file that holds a list, in JSON or as its default export. */
export function readLiteralList(file: string): unknown[] {
  try {
    return [CODE_EXTENSION.test(file) ? defaultExport(file, 0) : JSON.parse(readTextFile(file).text)].flat();
  } catch {
    return [];
  }
}
