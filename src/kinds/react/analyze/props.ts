import { ts } from 'ts-morph';
import { declarationOf } from '../../../analysis/compiler/symbols';
import { describeMember } from '../../../analysis/shapes/object-shape';
import type { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import { untypedBy } from '../../../analysis/shapes/shape-by-use';
import { UseEvidence } from '../../../analysis/shapes/use-evidence';
import { COMMON, type ShapeId } from '../../../model/subject/shape';
import { dataShape, member, parameter } from '../../dom/analyze/shapes';
import { CREATE_ELEMENT } from '../model/view';

/** They change how a thing looks, or are React's own. */
const UNSEEN = /^(\w*[cC]lassNames?|style|sx|key|ref)$/;

/** Has the builder take a text for any `ReactNode`, and a small element for a `ReactElement`. */
export function simplifyReactTypes(builder: ShapeBuilder): void {
  const isReacts = (type: ts.Type, name: RegExp): boolean =>
    name.test(type.getSymbol()?.name ?? '') &&
    declarationOf(type.getSymbol())?.getSourceFile().fileName.includes('/@types/react/') === true;
  const parameters = [
    parameter('tag', builder.add({ kind: 'literal', value: 'span' })),
    parameter('props', COMMON.null),
    parameter('text', COMMON.string),
  ];
  const element = builder.add({
    kind: 'object',
    members: [],
    unresolved: [],
    nominal: true,
    role: 'data',
    creators: [{ callee: CREATE_ELEMENT, constructs: false, signature: { parameters, returns: COMMON.unknown } }],
    hasFactory: true,
    local: false,
  });
  const node = builder.add({ kind: 'string', name: 'ReactNode' });
  builder.substitute = (type) => {
    if (type.isUnion()) return type.types.some((option) => isReacts(option, /^ReactPortal$/)) ? node : undefined;
    return isReacts(type, /^(ReactElement|Element)$/) ? element : undefined;
  };
}

function objectOfProps(builder: ShapeBuilder, type: ts.Type, takesChildren: boolean): ShapeId {
  const isWanted = (symbol: ts.Symbol): boolean => {
    if (!(symbol.flags & ts.SymbolFlags.Optional)) return true;
    if (UNSEEN.test(symbol.name)) return false;
    if (symbol.name === 'children') return takesChildren;
    return builder.isLocal(symbol) || builder.usage.uses(symbol);
  };
  const members = type
    .getProperties()
    .filter(isWanted)
    .map((symbol) => ({ ...describeMember(builder, type, symbol, 0), range: undefined, used: true }));
  return dataShape(builder, members);
}

/** The props that are required or that the project has a say in. Those of an HTML element would be hundreds. */
export function propsShape(builder: ShapeBuilder, type: ts.Type, takesChildren: boolean): ShapeId {
  const present = type.getNonNullableType();
  const options = (present.isUnion() ? present.types : [present]).map((option) =>
    objectOfProps(builder, option, takesChildren),
  );
  return options.length === 1 ? options[0]! : builder.add({ kind: 'union', options });
}

/** The props of a component that declares no types, as its code uses them. Those with a default may be left out. */
export function propsByUse(builder: ShapeBuilder, { name }: ts.ParameterDeclaration): ShapeId {
  const { members, methods } = new UseEvidence(builder.checker, [name]);
  const hasDefault = (use: ts.Node): boolean => ts.isBindingElement(use.parent) && use.parent.initializer !== undefined;
  const data = [...members]
    .filter(([key]) => !UNSEEN.test(key) && !methods.has(key))
    .map(([key, uses]) => member(key, untypedBy(builder, uses), uses.some(hasDefault)));
  return dataShape(builder, [...data, ...[...methods.keys()].map((key) => member(key, COMMON.function, false))]);
}

/** The type of the first parameter of a function component, or of a class's constructor. */
export function propsTypeOf(checker: ts.TypeChecker, component: ts.Symbol): ts.Type | undefined {
  const type = checker.getTypeOfSymbol(component);
  const [props] = [...type.getCallSignatures(), ...type.getConstructSignatures()][0]?.parameters ?? [];
  return props && checker.getTypeOfSymbol(props);
}
