import type { ts } from 'ts-morph';
import type { ShapeBuilder } from '../../../analysis/shape-builder';
import { declaredSignature } from '../../../analysis/signatures';
import type { Signature } from '../../../model/shape';
import type { HookFunction } from '../model/view';
import { parameter } from './props';

const MOST_FUNCTIONS = 12;
/** Of the many functions in a library's result, those that a caller starts something with. */
const STARTS_WORK = /^(mutate|fetchNextPage|trigger)$/;

/** A state setter also takes a function, which says no more than the value would. Of a spread tuple, the first is what matters. */
function signatureOf(builder: ShapeBuilder, type: ts.Type): Signature | undefined {
  const { checker } = builder;
  const [declared] = type.getNonNullableType().getCallSignatures();
  if (!declared) return undefined;
  const signature = declaredSignature(builder, declared, 0);
  const [first] = declared.parameters.map((each) => checker.getTypeOfSymbol(each));
  const isSpread = signature.parameters[0]?.rest && checker.isTupleType(first!);
  const [variables] = isSpread ? checker.getTypeArguments(first as ts.TypeReference) : [];
  if (variables) return { ...signature, parameters: [parameter('variables', builder.idOf(variables))] };
  const [state] = first?.aliasSymbol?.name === 'SetStateAction' ? (first.aliasTypeArguments ?? []) : [];
  return state
    ? { ...signature, parameters: [{ ...signature.parameters[0]!, shape: builder.idOf(state) }] }
    : signature;
}

/** What a caller can do with a hook's result. */
export function hookFunctionsOf(builder: ShapeBuilder, returned: ts.Type): HookFunction[] {
  const { checker } = builder;
  const result = returned.getNonNullableType();
  const whole = signatureOf(builder, result);
  if (whole) return [{ signature: whole }];
  const isTuple = checker.isTupleType(result);
  const isOffered = (member: ts.Symbol): boolean =>
    isTuple ? /^\d+$/.test(member.name) : builder.isLocal(member) || STARTS_WORK.test(member.name);
  return result
    .getProperties()
    .filter(isOffered)
    .flatMap((member): HookFunction[] => {
      const signature = signatureOf(builder, checker.getTypeOfSymbol(member));
      if (!signature) return [];
      const named = member.name.replace(/^set(?=[A-Z])/, '');
      const parameters = signature.parameters
        .slice(0, STARTS_WORK.test(member.name) ? 1 : undefined)
        .map((each) =>
          each.name === 'value' && named !== member.name
            ? { ...each, name: named.replace(/^./, (first) => first.toLowerCase()) }
            : each,
        );
      return [{ key: isTuple ? Number(member.name) : member.name, signature: { ...signature, parameters } }];
    })
    .slice(0, MOST_FUNCTIONS);
}
