import { ts } from 'ts-morph';
import { declarationOf, isPrivate, isProtected } from '../../analysis/compiler/symbols';
import type { Recorded } from '../../model/trace/recorded';
import { access } from '../../render/values/syntax';
import { gist } from './syntax';

/** An expression through public members, with the value that it has. */
export interface View {
  text: string;
  type: ts.Type | undefined;
  value: Recorded;
}

/** The public getters and methods without parameters whose whole body returns one expression. */
function readersOf(checker: ts.TypeChecker, type: ts.Type): { use: string; returns: string; type: ts.Type }[] {
  return type.getProperties().flatMap((member) => {
    const declaration = member.declarations?.find(ts.isGetAccessor) ?? declarationOf(member);
    if (!declaration || isPrivate(member) || isProtected(member)) return [];
    if (!(ts.isGetAccessor(declaration) || ts.isMethodDeclaration(declaration)) || declaration.parameters.length > 0)
      return [];
    const [only, ...rest] = declaration.body?.statements ?? [];
    if (!only || rest.length > 0 || !ts.isReturnStatement(only) || !only.expression) return [];
    const use = access('', member.name) + (ts.isMethodDeclaration(declaration) ? '()' : '');
    return { use, returns: gist(only.expression.getText()), type: checker.getTypeAtLocation(only.expression) };
  });
}

/** How a test can see the value at a path of fields, some of which may be private. */
export function viewOf(
  checker: ts.TypeChecker,
  text: string,
  declared: ts.Type | undefined,
  path: string[],
  value: Recorded,
): View | undefined {
  const [field, ...rest] = path;
  if (field === undefined) return { text, type: declared, value };
  const type = declared && checker.getNonNullableType(declared);
  const owner = type === declared ? text : `${text}!`;
  const member = type?.getProperty(field);
  const isHidden = /^[#_]/.test(field) || (member !== undefined && (isPrivate(member) || isProtected(member)));
  if (!isHidden) return viewOf(checker, access(owner, field), member && checker.getTypeOfSymbol(member), rest, value);
  const readers = type ? readersOf(checker, type) : [];
  const own = `this.${field}`;
  const copies = [own, `[...${own}]`, `${own}.slice()`, `Array.from(${own})`, `{...${own}}`];
  const whole = readers.find(({ returns }) => copies.includes(returns));
  const size = typeof value === 'object' && value !== null && 'size' in value && rest.length === 0 ? value : undefined;
  const spreadsSet = size?.kind === 'list' && whole && checker.isArrayLikeType(whole.type);
  if (whole)
    return viewOf(checker, owner + whole.use, whole.type, rest, spreadsSet ? { ...size, className: 'Array' } : value);
  const count = readers.find(({ returns }) => returns === `${own}.length` || returns === `${own}.size`);
  return count && size && { text: owner + count.use, type: count.type, value: size.size };
}
