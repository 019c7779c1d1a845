import { ts } from 'ts-morph';
import { hasModifier } from '../../../analysis/compiler/symbols';
import type { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import { dataOf, propertyOf, textOf } from '../../../analysis/syntax/expressions';
import { COMMON, type Member } from '../../../model/subject/shape';
import { member } from '../../dom/analyze/shapes';
import type { Limits } from '../model/component';
import { angularCalls, angularDecoration, typeArgumentsOf } from './angular-syntax';

/** The function of Angular that declares a field, such as `input.required`, with its call. */
function declarerOf(
  checker: ts.TypeChecker,
  field: ts.ClassElement,
): [name: string, call: ts.CallExpression] | undefined {
  const value = ts.isPropertyDeclaration(field) ? field.initializer : undefined;
  const [call] = value ? angularCalls(checker, [value], /^(input|model|output\w*)(\.required)?$/) : [];
  return call && call === value ? [call.expression.getText(), call] : undefined;
}

function inputOf(builder: ShapeBuilder, field: ts.ClassElement): Member[] {
  const { checker } = builder;
  const aliasIn = (options: ts.Node | undefined): string | undefined => {
    const alias = propertyOf(options, 'alias');
    return alias && textOf(checker, alias);
  };
  const [declarer = '', call] = declarerOf(checker, field) ?? [];
  const type = checker.getTypeAtLocation(field);
  if (call && !declarer.startsWith('output')) {
    const isRequired = declarer.endsWith('.required');
    const shape = builder.idOf(typeArgumentsOf(checker, type)[0]!);
    return [member(aliasIn(call.arguments[Number(!isRequired)]) ?? field.name!.getText(), shape, !isRequired)];
  }
  const decoration = angularDecoration(checker, field, /^Input$/);
  if (!decoration) return [];
  const [options] = decoration.args;
  const hasDefault = ts.isPropertyDeclaration(field) && (field.initializer ?? field.questionToken) !== undefined;
  const name = (options && textOf(checker, options)) ?? aliasIn(options) ?? field.name!.getText();
  return [member(name, builder.idOf(type), hasDefault && dataOf(propertyOf(options, 'required')) !== true)];
}

export function inputsOf(builder: ShapeBuilder, classes: readonly ts.ClassDeclaration[]): Member[] {
  const all = classes.flatMap(({ members }) => members.flatMap((field) => inputOf(builder, field)));
  return all.filter(({ name }, index) => all.findIndex((other) => other.name === name) === index);
}

/** A listener for each output that a test can subscribe to, named after its field with this before it. */
export const LISTENER = 'on';

export function outputsOf({ checker }: ShapeBuilder, classes: readonly ts.ClassDeclaration[]): string[] {
  const isOutput = (field: ts.ClassElement): boolean =>
    /^(output|model)/.test(declarerOf(checker, field)?.[0] ?? '') ||
    angularDecoration(checker, field, /^Output$/) !== undefined;
  return classes
    .flatMap(({ members }) => members.filter(isOutput))
    .filter((field) => !hasModifier(field, ts.ModifierFlags.NonPublicAccessibilityModifier))
    .map((field) => field.name!.getText());
}

export function listenerShape(builder: ShapeBuilder): number {
  return builder.add({ kind: 'function', signatures: [{ parameters: [], returns: COMMON.void }], hardToType: true });
}

/** A number well within the limits. */
export function usualNumber({ min = 0, max = min + 20 }: Limits): number {
  return Math.floor((min + max) * 0.6 - min * 0.2);
}

/** The limits that `Validators` sets, by the key under which each control is declared. */
export function limitsOf(checker: ts.TypeChecker, classes: readonly ts.ClassDeclaration[]): Record<string, Limits> {
  const limits: Record<string, Limits> = {};
  for (const call of angularCalls(checker, classes, /^Validators\.((min|max)(Length)?|pattern)$/)) {
    const holder = ts.findAncestor(
      call,
      (node) => ts.isPropertyAssignment(node) && node.name.getText() !== 'validators',
    );
    const [argument] = call.arguments;
    const type = argument && checker.getTypeAtLocation(argument);
    const written =
      argument && ts.isRegularExpressionLiteral(argument) ? argument.text.replace(/^\/|\/\w*$/g, '') : undefined;
    const limit = type?.isNumberLiteral() || type?.isStringLiteral() ? type.value : written;
    const name = (holder as ts.PropertyAssignment | undefined)?.name.getText();
    if (name && limit !== undefined)
      limits[name] = { ...limits[name], [call.expression.getText().split('.')[1]!]: limit };
  }
  return limits;
}
