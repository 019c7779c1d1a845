import { ts } from 'ts-morph';
import { describeMember } from '../../../analysis/shapes/object-shape';
import type { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import type { Member } from '../../../model/subject/shape';
import { variableName } from '../../../model/words/names';
import type { Footprint } from '../../dom/analyze/footprint';
import { dataShape, member } from '../../dom/analyze/shapes';
import { makingCallOf } from '../../dom/analyze/syntax';
import type { Store } from '../../dom/model/view';

function stateOf({ checker }: ShapeBuilder, code: ts.Node): ts.Type | undefined {
  const type = makingCallOf(code) && checker.getTypeAtLocation(code);
  const getState = type?.getProperty('getInitialState') && type.getProperty('getState');
  return getState && checker.getTypeOfSymbol(getState).getCallSignatures()[0]?.getReturnType();
}

/** Whether the code declares a Zustand store. */
export function isStore(builder: ShapeBuilder, code: ts.Node): boolean {
  return stateOf(builder, code) !== undefined;
}

/** The exported stores that a subject uses or is, each with the part of its state that a test may set. */
export function storesOf(
  builder: ShapeBuilder,
  { mentions }: Footprint,
  own: { symbol: ts.Symbol; code: ts.Node },
): (Store & { member: Member })[] {
  return [...new Map([own, ...mentions].map(({ symbol, code }) => [symbol, code]))].flatMap(([symbol, code]) => {
    const state = stateOf(builder, code);
    const reference = state && builder.references.to(symbol);
    if (!reference) return [];
    const data = state
      .getProperties()
      // A store that is itself under test gets its state through its own functions.
      .filter((each) => symbol !== own.symbol && builder.checker.getTypeOfSymbol(each).getCallSignatures().length === 0)
      .map((each) => ({ ...describeMember(builder, state, each, 0), optional: true, range: undefined }));
    const input = `${variableName(reference.name.replace(/^use/, ''))}State`;
    return [{ reference, input, member: member(input, dataShape(builder, data), false) }];
  });
}
