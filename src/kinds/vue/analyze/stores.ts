import type { ts } from 'ts-morph';
import { describeMember } from '../../../analysis/shapes/object-shape';
import { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import type { Member } from '../../../model/subject/shape';
import { variableName } from '../../../model/words/names';
import { Footprint } from '../../dom/analyze/footprint';
import { dataShape, member } from '../../dom/analyze/shapes';
import { calledName, makingCallOf } from '../../dom/analyze/syntax';
import type { Store } from '../../dom/model/view';

/** Whether the code declares a Pinia store. */
export function isStore(code: ts.Node): boolean {
  const making = makingCallOf(code);
  return making !== undefined && calledName(making) === 'defineStore';
}

/** The exported stores that a subject uses or is, each with the state that a test may set. */
export function storesOf(
  builder: ShapeBuilder,
  { mentions }: Footprint,
  own: { symbol: ts.Symbol; code: ts.Node },
): (Store & { member: Member })[] {
  const { checker } = builder;
  return [...new Map([own, ...mentions].map(({ symbol, code }) => [symbol, code]))].flatMap(([symbol, code]) => {
    const reference = isStore(code) && builder.references.to(symbol);
    const state = checker.getTypeOfSymbol(symbol).getCallSignatures()[0]?.getReturnType().getProperty('$state');
    if (!reference || !state) return [];
    const type = checker.getTypeOfSymbol(state);
    const data = type
      .getProperties()
      .map((each) => ({ ...describeMember(builder, type, each, 0), optional: true, range: undefined }));
    const input = `${variableName(reference.name.replace(/^use/, ''))}State`;
    const store = { reference, input, member: member(input, dataShape(builder, data), false) };
    return [symbol === own.symbol ? { ...store, isSubject: true as const } : store];
  });
}
