import { ts } from 'ts-morph';
import type { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import { exportOf, memberOf, type Reference } from '../../../model/test/reference';
import type { Footprint } from '../../dom/analyze/footprint';
import { calledName, callsIn, codeOf, makingCallOf, symbolAt } from '../../dom/analyze/syntax';
import { element, input, object, type Code, type Fields } from '../../dom/model/code';
import type { Need } from './needs';

export const MAKES_STORE = /\b(configureStore|(legacy_)?createStore)\b/;

const ADDS_MIDDLEWARE = /\b(concat|prepend)\(|\.\.\.|^middleware(: \w+)?$/;

/** The expression for a test, if all that it names is exported. */
function rewritten(builder: ShapeBuilder, node: ts.Expression): Code | undefined {
  if (ts.isCallExpression(node) && calledName(node) === 'combineReducers')
    return rewritten(builder, node.arguments[0]!);
  // What a persisted store has saved would reach the next test.
  if (ts.isCallExpression(node) && calledName(node) === 'persistReducer') return rewritten(builder, node.arguments[1]!);
  if (ts.isObjectLiteralExpression(node)) {
    const fields = node.properties.flatMap((property): Fields => {
      const value = ts.isPropertyAssignment(property) ? property.initializer : property.name;
      const code = value && ts.isExpression(value) && rewritten(builder, value);
      return code && property.name && ts.isIdentifier(property.name) ? [[property.name.text, code]] : [];
    });
    return fields.length === node.properties.length ? { is: 'object', fields } : undefined;
  }
  if (ts.isPropertyAccessExpression(node)) {
    const owner = rewritten(builder, node.expression);
    return owner?.is === 'reference' ? { ...owner, reference: memberOf(owner.reference, node.name.text) } : undefined;
  }
  const symbol = symbolAt(builder.checker, node);
  const reference = symbol && builder.references.to(symbol);
  if (reference) return { is: 'reference', reference };
  const code = codeOf(symbol);
  return code && ts.isVariableDeclaration(code) && code.initializer ? rewritten(builder, code.initializer) : undefined;
}

function reducerOf(builder: ShapeBuilder, { arguments: [options] }: ts.CallExpression): Code | undefined {
  const properties = options && ts.isObjectLiteralExpression(options) ? [...options.properties] : [];
  const reducer = properties.find(({ name }) => name?.getText() === 'reducer');
  if (
    !reducer ||
    properties.some((each) => each.name?.getText() === 'middleware' && ADDS_MIDDLEWARE.test(each.getText()))
  )
    return undefined;
  return rewritten(builder, ts.isPropertyAssignment(reducer) ? reducer.initializer : (reducer.name as ts.Identifier));
}

function needOf(store: Code, inputs: Need['inputs'] = []): Need {
  return {
    metBy: /^(Redux|Store)?Provider$/,
    provider: element(exportOf('react-redux', 'Provider'), { store }),
    inputs,
  };
}

/** A new store for each test: from the same reducers with a state of its own, or else from the project's factory. */
function freshStore(builder: ShapeBuilder, symbol: ts.Symbol, reference: Reference, call: ts.CallExpression): Need {
  const { checker } = builder;
  const isFactory = !makingCallOf(codeOf(symbol));
  const reducer = reducerOf(builder, call);
  const getState = checker.getTypeAtLocation(call).getProperty('getState');
  const state = getState && checker.getTypeOfSymbol(getState).getCallSignatures()[0]?.getReturnType();
  const made = (callee: Reference, args: Code[]): Code => ({ is: 'call', callee, args, variable: 'store' });
  if (!reducer || !state) return needOf(isFactory ? made(reference, []) : { is: 'reference', reference });
  const type = isFactory
    ? ['ReturnType<ReturnType<typeof ', reference, ">['getState']>"]
    : ['ReturnType<typeof ', reference, '.getState>'];
  return needOf(
    made(exportOf('@reduxjs/toolkit', 'configureStore'), [
      object({ reducer, preloadedState: input('preloadedState') }),
    ]),
    [{ name: 'preloadedState', shape: builder.idOf(state), type, isOptional: true }],
  );
}

/** `files` are those of the project that make a store. */
export function reduxNeed(builder: ShapeBuilder, footprint: Footprint, files: readonly ts.SourceFile[]): Need[] {
  const names = footprint.usesOf(/^react-redux$/).map(({ name }) => name);
  if (names.length === 0 || names.includes('Provider')) return [];
  for (const [symbol, reference] of files.flatMap((file) => [...builder.references.exportsOfFile(file)])) {
    const code = codeOf(symbol);
    const [call] = code ? callsIn(code, MAKES_STORE) : [];
    if (call) return [freshStore(builder, symbol, reference, call)];
  }
  return [];
}
