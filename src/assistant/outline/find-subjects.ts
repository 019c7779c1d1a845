import type { Node } from '@babel/types';
import { parseProgram } from '../../instrument/parse';
import { componentNameOf, isComponentFile } from '../../model/source-format';

export interface WrittenSubject {
  name: string;
  /** Where its statement starts, decorators included. */
  start: number;
  /** Where its name stands. */
  offset: number;
  isDefault: boolean;
}

function hasCode(node: Node | null | undefined): boolean {
  if (node?.type === 'ClassDeclaration' || node?.type === 'ClassExpression') {
    const isMethod = (member: Node): boolean =>
      member.type === 'ClassMethod'
        ? member.kind !== 'constructor'
        : member.type === 'ClassProperty' && hasCode(member.value);
    return node.body.body.some(isMethod);
  }
  return /^(FunctionDeclaration|(Arrow)?FunctionExpression)$/.test(node?.type ?? '');
}

/** The names that a statement gives to classes and functions with code in them. */
function namesIn(statement: Node | null | undefined): Node[] {
  if (statement?.type === 'VariableDeclaration')
    return statement.declarations.filter(({ init }) => hasCode(init)).map(({ id }) => id);
  return statement && hasCode(statement) && 'id' in statement && statement.id ? [statement.id] : [];
}

/** The local names that `export { … }` and `export default name` export, with the name that each gets. */
function exportedApart(statements: Node[]): Map<string, string> {
  const pairs = statements.flatMap((statement): [string, string][] => {
    if (statement.type === 'ExportDefaultDeclaration')
      return statement.declaration.type === 'Identifier' ? [[statement.declaration.name, 'default']] : [];
    if (statement.type !== 'ExportNamedDeclaration' || statement.source) return [];
    return statement.specifiers.flatMap((each): [string, string][] =>
      each.type === 'ExportSpecifier' && each.exported.type === 'Identifier'
        ? [[each.local.name, each.exported.name]]
        : [],
    );
  });
  return new Map(pairs);
}

/** Finds a component, or exported classes and functions, by syntax alone, like `findTests`. Throws on a syntax error. */
export function findSubjects(text: string, file: string): WrittenSubject[] {
  if (isComponentFile(file)) return [{ name: componentNameOf(file), start: 0, offset: 0, isDefault: true }];
  const { body } = parseProgram(text, file);
  const apart = exportedApart(body);
  return body.flatMap((statement) => {
    const isDefault = statement.type === 'ExportDefaultDeclaration';
    const isExport = isDefault || statement.type === 'ExportNamedDeclaration';
    const declaration = isExport ? statement.declaration : statement;
    const start = Math.min(statement.start!, declaration?.start ?? Infinity);
    return namesIn(declaration).flatMap((id) => {
      if (id.type !== 'Identifier' || !(isExport || apart.has(id.name))) return [];
      const exported = apart.get(id.name) ?? id.name;
      const name = exported === 'default' ? id.name : exported;
      return { name, start, offset: id.start!, isDefault: isDefault || exported === 'default' };
    });
  });
}
