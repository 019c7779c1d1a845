import { ts } from 'ts-morph';
import { macroCallsIn, modelNameOf } from '../../../analysis/compiler/component-types';
import { declarationOf, isUntyped } from '../../../analysis/compiler/symbols';
import { describeMember } from '../../../analysis/shapes/object-shape';
import { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import { COMMON, type Member, type ShapeId } from '../../../model/subject/shape';
import { capitalize } from '../../../model/words/names';
import { camelized } from '../../../project/files/template';
import { dataShape, member } from '../../dom/analyze/shapes';
import { calledName, nodesIn } from '../../dom/analyze/syntax';
import type { Clues } from '../../dom/model/view';
import type { VueView } from '../model/view';
import type { Outlet } from './slots';

/** What a parent gives a component. The search takes its slots and its listeners for props. */
export interface Given {
  shape: ShapeId;
  props: string[];
  slots: VueView['slots'];
  outputs: Record<string, string>;
}

function eventsIn(file: ts.SourceFile): string[] {
  const emitters = macroCallsIn(file, 'defineEmits').flatMap(({ parent }) =>
    ts.isVariableDeclaration(parent) ? parent.name.getText() : [],
  );
  const emitted = nodesIn(file, ts.isCallExpression)
    .filter((call) => ['emit', '$emit', ...emitters].includes(calledName(call)))
    .flatMap(({ arguments: [event] }) => (event ? nodesIn(event, ts.isStringLiteralLike) : []))
    .map(({ text }) => text);
  return [...new Set([...emitted, ...macroCallsIn(file, 'defineModel').map((call) => `update:${modelNameOf(call)}`)])];
}

function hasDefault(file: ts.SourceFile, prop: ts.Symbol): boolean {
  const given = macroCallsIn(file, 'withDefaults').flatMap(({ arguments: [, defaults] }) =>
    defaults && ts.isObjectLiteralExpression(defaults) ? [...defaults.properties] : [],
  );
  const destructured = nodesIn(file, ts.isBindingElement).filter(({ initializer }) => initializer);
  const model = macroCallsIn(file, 'defineModel').find((call) => modelNameOf(call) === prop.name);
  return (
    [...given, ...destructured].some(({ name }) => name?.getText() === prop.name) ||
    /\bdefault\b/.test((model ?? declarationOf(prop))?.getText() ?? '')
  );
}

function propsOf(builder: ShapeBuilder, component: ts.Symbol, clues: Clues): Member[] {
  const { checker, file } = builder;
  const own = checker.getTypeOfSymbol(component);
  // A generic component is a function of its props.
  const declared =
    own.getConstructSignatures()[0]?.getReturnType().getProperty('$props') ?? own.getCallSignatures()[0]?.parameters[0];
  const type = declared && checker.getTypeOfSymbol(declared);
  const isOwn = (prop: ts.Symbol): boolean => !declarationOf(prop) || builder.isLocal(prop);
  return (type?.getProperties() ?? []).filter(isOwn).map((prop) => {
    const described = { ...describeMember(builder, type!, prop, 0), range: undefined, used: true };
    const present = checker.getTypeOfSymbol(prop).getNonNullableType();
    // A parent is expected to give what the component uses without a check or a default, whatever its type allows.
    const isExpected =
      described.optional &&
      clues.words.includes(prop.name) &&
      !clues.tested.includes(prop.name) &&
      !(present.flags & ts.TypeFlags.BooleanLike) &&
      !hasDefault(file, prop);
    if (!isExpected) return described;
    return { ...described, optional: false, shape: isUntyped(present) ? described.shape : builder.idOf(present) };
  });
}

export function givenTo(builder: ShapeBuilder, component: ts.Symbol, outlets: readonly Outlet[], clues: Clues): Given {
  const outputs = Object.fromEntries(eventsIn(builder.file).map((name) => [`on${capitalize(camelized(name))}`, name]));
  const props = propsOf(builder, component, clues).filter(({ name }) => !(name in outputs) && !/^on.*:/.test(name));
  const listener = builder.add({
    kind: 'function',
    signatures: [{ parameters: [], returns: COMMON.void }],
    hardToType: false,
  });
  const slots = outlets.map(({ name, content, isOptional }) =>
    member(`${name} slot`, builder.add({ kind: 'literal', value: content }), isOptional),
  );
  return {
    shape: dataShape(builder, [
      ...props,
      ...slots,
      ...Object.keys(outputs).map((name) => member(name, listener, false)),
    ]),
    props: props.map(({ name }) => name),
    slots: Object.fromEntries(outlets.map(({ name }) => [`${name} slot`, name])),
    outputs,
  };
}
