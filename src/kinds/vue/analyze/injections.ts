import { ts } from 'ts-morph';
import { isUntyped } from '../../../analysis/compiler/symbols';
import { shapeByUse, untypedBy } from '../../../analysis/shapes/shape-by-use';
import type { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import type { Member, ShapeId } from '../../../model/subject/shape';
import type { Reference } from '../../../model/test/reference';
import { camelCase, wordsOf } from '../../../model/words/names';
import type { Footprint } from '../../dom/analyze/footprint';
import { callsIn, nodesIn, symbolAt } from '../../dom/analyze/syntax';
import type { Input } from '../../dom/model/view';
import type { RefPlace } from '../model/view';
import { refPlacesIn } from './refs';

export interface Injection {
  key: string | Reference;
  input: Input & Pick<Member, 'shape'>;
  refs: RefPlace[];
}

/** One place that injects. `type` is undefined where only the code's use of the value tells. */
interface Demand {
  written: ts.Node;
  isOptional: boolean;
  type: ts.Type | undefined;
  byUse(): ShapeId;
}

function optionNamed(name: string, code: ts.Node): ts.Expression[] {
  return nodesIn(code, ts.isPropertyAssignment).flatMap((each) =>
    each.name.getText() === name ? each.initializer : [],
  );
}

function demandsOfCalls(builder: ShapeBuilder, code: ts.Node): Demand[] {
  return callsIn(code, /^inject$/).flatMap((call) => {
    const [written, fallback] = call.arguments;
    const type = builder.checker
      .getTypeAtLocation(ts.isAsExpression(call.parent) ? call.parent : call)
      .getNonNullableType();
    const byUse = (): ShapeId => shapeByUse(builder, call);
    return written
      ? [{ written, isOptional: fallback !== undefined, type: isUntyped(type) ? undefined : type, byUse }]
      : [];
  });
}

/** The option `inject` lists keys, or maps names to a key or to `{ from, default }`. */
function demandsOfOption(builder: ShapeBuilder, code: ts.Node): Demand[] {
  const demand = (name: string, written: ts.Node, isOptional = false): Demand => {
    const uses = nodesIn(code, ts.isIdentifier).flatMap((node): ts.Expression[] => {
      const { parent } = node;
      if (node.text !== name || ts.isBindingElement(parent) || ts.isPropertyAssignment(parent)) return [];
      if (!ts.isPropertyAccessExpression(parent) || parent.expression === node) return [node];
      return parent.expression.getText() === 'this' ? [parent] : [];
    });
    return { written, isOptional, type: undefined, byUse: () => untypedBy(builder, uses) };
  };
  return optionNamed('inject', code).flatMap((option) => {
    if (ts.isArrayLiteralExpression(option))
      return option.elements.filter(ts.isStringLiteralLike).map((key) => demand(key.text, key));
    const entries = ts.isObjectLiteralExpression(option) ? option.properties.filter(ts.isPropertyAssignment) : [];
    return entries.map(({ name, initializer }) =>
      ts.isObjectLiteralExpression(initializer)
        ? demand(name.getText(), optionNamed('from', initializer)[0] ?? name, /\bdefault\b/.test(initializer.getText()))
        : demand(name.getText(), initializer),
    );
  });
}

function keyOf({ checker, references }: ShapeBuilder, written: ts.Node): string | Reference | undefined {
  const isName = ts.isPropertyAssignment(written.parent) && written.parent.name === written;
  if (ts.isStringLiteralLike(written) || (isName && ts.isIdentifier(written))) return written.text;
  const symbol = symbolAt(checker, written);
  return symbol && references.to(symbol);
}

/** What the code injects and does not provide itself, each as an input of its tests. */
export function injectionsIn(builder: ShapeBuilder, footprint: Footprint): Injection[] {
  const all = [...footprint.code];
  const provided = all.flatMap((code) => callsIn(code, /^provide$/)).map(({ arguments: [key] }) => key?.getText());
  const demands = all.flatMap((code) => [...demandsOfCalls(builder, code), ...demandsOfOption(builder, code)]);
  const injections = demands.flatMap(({ written, isOptional, type, byUse }): Injection[] => {
    const key = !provided.includes(written.getText()) && keyOf(builder, written);
    if (!key) return [];
    const name = camelCase(
      wordsOf(typeof key === 'string' ? key : key.name).filter((word) => !/^(injection|key|symbol)$/.test(word)),
    );
    const shape = type ? builder.idOf(type) : byUse();
    const input = { name, shape, type: (type && builder.types.write(type)) ?? ['unknown'], isOptional };
    return [{ key, input, refs: type ? refPlacesIn(builder.checker, type, name) : [] }];
  });
  return [...new Map(injections.map((each) => [each.input.name, each])).values()];
}
