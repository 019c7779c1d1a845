import { ts } from 'ts-morph';
import { isValueName } from '../../../analysis/compiler/symbols';
import { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import { COMMON } from '../../../model/subject/shape';
import { parameter } from '../../dom/analyze/shapes';
import { calledName, makingCallOf, nodesIn } from '../../dom/analyze/syntax';
import type { HookFunction } from '../../dom/model/view';
import type { RefPlace } from '../model/view';

const REF = /^(Ref|ShallowRef|ModelRef|(Writable)?ComputedRef)$/;
const CHANGES_LIST = /^(push|pop|shift|unshift|splice|sort|add|set|delete|clear)$/;

function optionsOfType(type: ts.Type): ts.Type[] {
  return type.isUnion() ? type.types : [type];
}

function refAmong(type: ts.Type): ts.Type | undefined {
  return optionsOfType(type).find((option) => {
    // `Readonly<Ref<T>>` and a shallow ref are made of a ref.
    const parts = [option, ...(option.aliasTypeArguments ?? []), ...(option.isIntersection() ? option.types : [])];
    return option.getProperty('value') && parts.some((part) => REF.test(part.getSymbol()?.name ?? ''));
  });
}

/** What a ref of this type holds, or one that the type allows beside a plain value or a getter. */
export function contentOfRef(checker: ts.TypeChecker, type: ts.Type): ts.Type | undefined {
  const value = refAmong(type)?.getProperty('value');
  return value && checker.getTypeOfSymbol(value);
}

function makerOf(type: ts.Type): RefPlace['maker'] | undefined {
  const names = optionsOfType(type).flatMap((option) => (refAmong(option) ? (option.getSymbol()?.name ?? '') : []));
  if (names.length === 0) return undefined;
  return names.every((name) => name === 'ComputedRef') ? 'computed' : 'ref';
}

/** Where a value of this type is a ref, or has one as a member. */
export function refPlacesIn(checker: ts.TypeChecker, type: ts.Type, place: string | number): RefPlace[] {
  const maker = makerOf(type);
  if (maker) return [{ path: [place], maker }];
  const present = type.getNonNullableType();
  const members = present.flags & ts.TypeFlags.Object && !checker.isArrayType(present) ? present.getProperties() : [];
  return members.flatMap((each): RefPlace[] => {
    const inner = makerOf(checker.getTypeOfSymbol(each));
    return inner ? [{ path: [place, each.name], maker: inner }] : [];
  });
}

function isWritten({ parent }: ts.Node): boolean {
  const outer = parent.parent;
  if (ts.isBinaryExpression(outer))
    return outer.left === parent && /^(\W*[^=!<>])?=$/.test(outer.operatorToken.getText());
  if (ts.isPropertyAccessExpression(outer)) return CHANGES_LIST.test(outer.name.text) || isWritten(parent);
  return /^(\+\+|--)|(\+\+|--)$/.test(outer.getText()) && !ts.isStatement(outer);
}

/** Whether the code only ever puts a fixed value in the ref, so that any other must come from its caller. */
function isLeftToCaller(code: ts.Node, name: string): boolean {
  const uses = nodesIn(code, ts.isIdentifier).filter((node) => node.text === name && isValueName(node));
  const writes = uses.filter((node) => ts.isPropertyAccessExpression(node.parent) && isWritten(node));
  const isReset = ({ parent: { parent } }: ts.Node): boolean =>
    ts.isBinaryExpression(parent) && /^(''|""|null|undefined|\[\])$/.test(parent.right.getText());
  return writes.every(isReset) && uses.length > writes.length + 1;
}

/** The refs among a composable's results that a caller is meant to set, as `v-model` does. */
export function settersOf(builder: ShapeBuilder, code: ts.Node, returned: ts.Type): HookFunction[] {
  const { checker } = builder;
  const declarations = nodesIn(code, ts.isVariableDeclaration);
  return refPlacesIn(checker, returned, 0).flatMap(({ path: [, name], maker }): HookFunction[] => {
    const making = makingCallOf(declarations.find((each) => each.name.getText() === name));
    if (!name || maker !== 'ref' || !making) return [];
    const isSettable =
      calledName(making) === 'computed' || (/^(shallowR|r)ef$/.test(calledName(making)) && isLeftToCaller(code, name));
    const content = contentOfRef(checker, checker.getTypeOfSymbol(returned.getNonNullableType().getProperty(name)!))!;
    const parameters = [parameter(name, builder.idOf(content.getNonNullableType()))];
    return isSettable ? [{ path: [name], assigns: true, signature: { parameters, returns: COMMON.void } }] : [];
  });
}
