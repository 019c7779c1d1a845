import { ts } from 'ts-morph';
import { declarationOf } from '../../../analysis/compiler/symbols';
import type { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import { variableName } from '../../../model/words/names';
import { dependenciesOf } from '../../container/analyze/dependencies';
import { tokenOf } from '../../container/analyze/tokens';
import { tokenKey, type Token } from '../../container/model/container';
import { angularCalls } from './angular-syntax';

/** Something that Angular's injector gives the subject. */
export interface Injected {
  name: string;
  type: ts.Type;
  token: Token;
  /** The package that exports the token, if it is one of Angular's, and the token's name there. */
  fromAngular?: { module: string; name: string };
}

function byCall(builder: ShapeBuilder, call: ts.CallExpression): Omit<Injected, 'fromAngular'>[] {
  const [argument] = call.arguments;
  const named = argument && ts.isExpressionWithTypeArguments(argument) ? argument.expression : argument;
  const token = named && tokenOf(builder, named);
  const holder =
    ts.isPropertyDeclaration(call.parent) || ts.isVariableDeclaration(call.parent) ? call.parent.name : undefined;
  const isNamed = holder && (ts.isIdentifier(holder) || ts.isPrivateIdentifier(holder));
  if (!token) return [];
  const name = isNamed ? holder.text.replace(/^[#_]+/, '') : variableName(named.getText());
  return [{ name, type: builder.checker.getTypeAtLocation(call), token }];
}

/** What the code takes through `inject()`, and through the constructor if it starts with a class. */
export function injectedIn(builder: ShapeBuilder, code: readonly ts.Node[]): Injected[] {
  const [first] = code;
  const parameters = first && ts.isClassDeclaration(first) ? dependenciesOf(builder, first) : [];
  const all = [
    ...parameters.flatMap(({ name, type, token }) => (token ? [{ name, type, token }] : [])),
    ...angularCalls(builder.checker, code, /^inject$/).flatMap((call) => byCall(builder, call)),
  ];
  return all
    .filter(({ token }, index) => all.findIndex((other) => tokenKey(other.token) === tokenKey(token)) === index)
    .map(({ name, type, token }) => {
      const [reference] = token;
      const isAngulars = typeof reference === 'object' && reference.module?.startsWith('@angular/');
      const fromAngular = isAngulars ? { module: reference.module!, name: reference.name } : undefined;
      return { name, type: type.getNonNullableType(), token, fromAngular };
    });
}

/** Whether a list of providers has its token. */
export function isNamedIn(providers: string, { token: [first] }: Injected): boolean {
  return typeof first === 'object' && new RegExp(`\\b${first.name}\\b`).test(providers);
}

/** Whether a member of the subject only holds something that was injected. */
export function holdsInjected(member: ts.Symbol): boolean {
  const declaration = declarationOf(member);
  if (!declaration || ts.isParameter(declaration)) return declaration !== undefined;
  const value = ts.isPropertyDeclaration(declaration) ? declaration.initializer : undefined;
  return value !== undefined && ts.isCallExpression(value) && value.expression.getText() === 'inject';
}
