import { ts } from 'ts-morph';
import type { Draft } from '../editing/draft';
import { namesDeclaredBy } from '../editing/locals';
import { findAll, gist } from '../editing/syntax';
import { scopesOf, type Block } from '../editing/tests';
import type { Rewrite } from './rewrite';

function constantOf(statement: ts.Node): { name: string; value: ts.Expression } | undefined {
  if (!ts.isVariableStatement(statement) || !(statement.declarationList.flags & ts.NodeFlags.Const)) return undefined;
  const [only, ...others] = statement.declarationList.declarations;
  const isPlain = only?.initializer && others.length === 0 && ts.isIdentifier(only.name);
  return isPlain ? { name: only.name.getText(), value: only.initializer! } : undefined;
}

/** The declaration that a name means in the innermost of these scopes. */
function declarationIn(scopes: (readonly ts.Node[])[], name: string): ts.Node | undefined {
  return scopes.flat().find((statement) => namesDeclaredBy(statement).includes(name));
}

/**
 * Makes what new tests declare beside their suites safe to use inside `hosts`. A constant that the file already has gives
 * way to it, and a name that one of the file's suites would hide is changed. `added` holds those suites too.
 */
export function shareData(draft: Draft, rewrite: Rewrite, added: readonly ts.Node[], hosts: Block[]): void {
  const { file } = draft;
  const own = file.statements.filter((statement) => !added.includes(statement));
  const scope = draft.scopeAt(file);
  const inSuites = own.flatMap((each) => findAll(each, ts.isBlock)).flatMap((block) => [...block.statements]);
  const hidden = new Set(inSuites.flatMap(namesDeclaredBy));
  const ours = new Set(added.flatMap((each) => findAll(each, ts.isStatement)).flatMap(namesDeclaredBy));
  const views = hosts.map(({ callback }) => scopesOf(callback).map(({ statements }) => statements));
  const isSeenByAll = (statement: ts.Node, name: string): boolean =>
    hosts.every(({ call }, index) => statement.end < call.end && declarationIn(views[index]!, name) === statement);
  for (const statement of added) {
    const constant = constantOf(statement);
    const twin = [...own, ...inSuites].flatMap((each) => {
      const other = constant && constantOf(each);
      const isSame = other && gist(other.value.getText()) === gist(rewrite.textOf(constant.value));
      const isFree = other && (other.name === constant.name || !ours.has(other.name));
      return isSame && isFree && isSeenByAll(each, other.name) ? other.name : [];
    })[0];
    for (const name of namesDeclaredBy(statement).filter((each) => twin ?? hidden.has(each))) {
      const other = twin ?? scope.declare(name);
      for (const each of added) rewrite.rename(each, name, other);
    }
    if (twin) rewrite.remove(statement);
  }
}
