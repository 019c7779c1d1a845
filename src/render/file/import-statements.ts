import type { ImportedName } from '../../model/test/test-file';
import { printKey, quote } from '../values/syntax';

export function clauseOf({ exported, local }: ImportedName, separator: string): string {
  return exported === local ? local : `${printKey(exported)}${separator}${local}`;
}

/** The place of an import: Node's modules, packages, and then the project's own. */
export function importGroup(specifier: string): number {
  if (specifier.startsWith('node:')) return 0;
  return specifier.startsWith('.') ? 2 : 1;
}

/** A default or namespace import cannot go between braces. */
export function standsAlone({ exported }: ImportedName): boolean {
  return exported === 'default' || exported === '*';
}

function statement(specifier: string, names: ImportedName[], usesRequire: boolean): string {
  const [first] = names as [ImportedName];
  if (usesRequire) {
    const target = standsAlone(first) ? first.local : `{ ${names.map((name) => clauseOf(name, ': ')).join(', ')} }`;
    return `const ${target} = require(${quote(specifier)});`;
  }
  const typeOnly = names.every((name) => name.typeOnly);
  const braced = `{ ${names.map((name) => (name.typeOnly && !typeOnly ? 'type ' : '') + clauseOf(name, ' as ')).join(', ')} }`;
  const bindings = first.exported === 'default' ? first.local : braced;
  const clause = first.exported === '*' ? `* as ${first.local}` : bindings;
  return `import ${typeOnly ? 'type ' : ''}${clause} from ${quote(specifier)};`;
}

/** The statements for these names of one module. A default import shares one with the braces where it can. */
export function printImports(specifier: string, names: readonly ImportedName[], usesRequire: boolean): string[] {
  const braced = names.filter((name) => !standsAlone(name));
  const groups = [...names.filter(standsAlone).map((name) => [name]), ...(braced.length > 0 ? [braced] : [])];
  const statements = groups.map((group) => statement(specifier, group, usesRequire));
  const [, whole, braces] = /^import ([\w$]+) from .*\nimport (\{.*)$/.exec(statements.join('\n')) ?? [];
  return whole ? [`import ${whole}, ${braces}`] : statements;
}
