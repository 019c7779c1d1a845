import { ts } from 'ts-morph';
import { isUntyped } from '../../../analysis/compiler/symbols';
import type { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import { memberOf, type Reference } from '../../../model/test/reference';
import { variableName } from '../../../model/words/names';
import type { Footprint } from '../../dom/analyze/footprint';
import { callsIn, codeOf, isComponentName, symbolAt, tagsIn } from '../../dom/analyze/syntax';
import { element, input } from '../../dom/model/code';
import { inputOf, type Need } from './needs';
import { propsTypeOf } from './props';

function provides({ checker }: ShapeBuilder, code: ts.Node, context: ts.Symbol): boolean {
  return tagsIn(code).some(
    ({ tagName }) =>
      symbolAt(checker, ts.isPropertyAccessExpression(tagName) ? tagName.expression : tagName) === context,
  );
}

/** Where its props have no type, it is taken to. */
function takesChildren({ checker }: ShapeBuilder, component: ts.Symbol): boolean {
  const props = propsTypeOf(checker, component);
  return props !== undefined && (isUntyped(props) || props.getProperty('children') !== undefined);
}

function contextsRead(builder: ShapeBuilder, footprint: Footprint): ts.Symbol[] {
  const reads = [...footprint.code].flatMap((code) => callsIn(code, /^(useContext|use)$/));
  const symbols = reads.flatMap(({ arguments: [context] }) => (context && symbolAt(builder.checker, context)) ?? []);
  return [...new Set(symbols)].filter(
    (symbol) => builder.isLocal(symbol) && /createContext\b/.test(codeOf(symbol)!.getText()),
  );
}

/** The exported context, with a value that each test chooses. */
function valueNeed(builder: ShapeBuilder, context: ts.Symbol, reference: Reference, metBy: RegExp): Need | undefined {
  const [type] = builder.checker.getTypeArguments(builder.checker.getTypeOfSymbol(context) as ts.TypeReference);
  if (!type) return undefined;
  const name = variableName(reference.name.replace(/(?<=.)(Context|Ctx)$/, ''));
  const written = [
    { module: 'react', exported: 'ContextType', name: 'ContextType', path: [] },
    '<typeof ',
    reference,
    '>',
  ];
  return {
    metBy,
    provider: element(memberOf(reference, 'Provider'), { value: input(name) }),
    inputs: [inputOf(builder, name, type.getNonNullableType(), written)],
  };
}

/** The project's own provider, with the props that each test chooses. */
function providerNeed(builder: ShapeBuilder, provider: ts.Symbol, reference: Reference, metBy: RegExp): Need {
  const { checker } = builder;
  builder.usage.collect(codeOf(provider)!);
  const props = (propsTypeOf(checker, provider)?.getProperties() ?? []).filter(
    (prop) => prop.name !== 'children' && (builder.isLocal(prop) || !(prop.flags & ts.SymbolFlags.Optional)),
  );
  const inputs = props.map((prop) => ({
    ...inputOf(builder, prop.name, checker.getTypeOfSymbol(prop), [
      'Parameters<typeof ',
      reference,
      `>[0][${JSON.stringify(prop.name)}]`,
    ]),
    isOptional: (prop.flags & ts.SymbolFlags.Optional) !== 0,
  }));
  return {
    metBy,
    provider: element(reference, Object.fromEntries(props.map(({ name }) => [name, input(name)]))),
    inputs,
  };
}

/** A provider for each context of the project that is read and not provided. What the providers run joins the footprint. */
export function contextNeeds(builder: ShapeBuilder, footprint: Footprint): Need[] {
  const needs: Need[] = [];
  const seen = new Set<ts.Symbol>();
  const next = (): ts.Symbol | undefined => contextsRead(builder, footprint).find((each) => !seen.has(each));
  for (let context = next(); context; context = next()) {
    seen.add(context);
    const providesIt = (code: ts.Node | undefined): boolean => code !== undefined && provides(builder, code, context);
    if ([...footprint.code].some(providesIt)) continue;
    const file = codeOf(context)!.getSourceFile();
    builder.references.lookFrom(file);
    const [provider, ofProvider] =
      [...builder.references.exportsOfFile(file)].find(
        ([symbol, { name }]) => isComponentName(name) && takesChildren(builder, symbol) && providesIt(codeOf(symbol)),
      ) ?? [];
    const metBy = new RegExp(
      `^(${[context, provider ?? context].map(({ name }) => name.replaceAll('$', '\\$')).join('|')})$`,
    );
    const exported = builder.references.to(context);
    // The provider that is itself under test should run. Elsewhere a value gives a test more say.
    const byValue = exported && (!provider || file !== builder.file) && valueNeed(builder, context, exported, metBy);
    if (byValue) needs.unshift(byValue);
    else if (provider) {
      needs.unshift(providerNeed(builder, provider, ofProvider!, metBy));
      footprint.add(codeOf(provider)!);
    }
  }
  return needs;
}
