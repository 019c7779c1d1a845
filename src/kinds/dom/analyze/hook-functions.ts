import { ts } from 'ts-morph';
import type { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import { declaredSignature } from '../../../analysis/shapes/signatures';
import type { Signature } from '../../../model/subject/shape';
import type { HookFunction } from '../model/view';
import { parameter } from './shapes';
import { nodesIn } from './syntax';

const MOST_FUNCTIONS = 20;
const DEEPEST = 3;
/** Of the many functions in a library's result, those that a caller starts something with. */
const STARTS_WORK = /^(mutate|fetchNextPage|trigger)$/;

/** What the file's own request function calls the argument of a mutation. */
function nameOfVariables({ checker, file }: ShapeBuilder, type: ts.Type): string {
  const taken = nodesIn(file, ts.isPropertyAssignment)
    .filter(({ name }) => name.getText() === 'mutationFn')
    .flatMap(({ initializer }) => checker.getTypeAtLocation(initializer).getCallSignatures()[0]?.parameters[0] ?? []);
  return (
    taken.find((each) => checker.getTypeOfSymbol(each) === type && !each.name.startsWith('_'))?.name ?? 'variables'
  );
}

/** A state setter also takes a function, which says no more than the value would. Of a spread tuple, the first is what matters. */
function signatureOf(builder: ShapeBuilder, type: ts.Type): Signature | undefined {
  const { checker } = builder;
  const [declared] = type.getNonNullableType().getCallSignatures();
  if (!declared) return undefined;
  const signature = declaredSignature(builder, declared, 0);
  const [first] = declared.parameters.map((each) => checker.getTypeOfSymbol(each));
  const isSpread = signature.parameters[0]?.rest && checker.isTupleType(first!);
  const [variables] = isSpread ? checker.getTypeArguments(first as ts.TypeReference) : [];
  if (variables && variables.flags & (ts.TypeFlags.Void | ts.TypeFlags.Undefined))
    return { ...signature, parameters: [] };
  if (variables)
    return { ...signature, parameters: [parameter(nameOfVariables(builder, variables), builder.idOf(variables))] };
  const [state] = first?.aliasSymbol?.name === 'SetStateAction' ? (first.aliasTypeArguments ?? []) : [];
  return state
    ? { ...signature, parameters: [{ ...signature.parameters[0]!, shape: builder.idOf(state) }] }
    : signature;
}

function functionsIn(builder: ShapeBuilder, owner: ts.Type, path: HookFunction['path']): HookFunction[] {
  const { checker } = builder;
  const result = owner.getNonNullableType();
  const name = String(path.at(-1) ?? '');
  const signature = signatureOf(builder, result);
  if (signature) {
    const named = name.replace(/^set(?=[A-Z])/, '');
    const parameters = signature.parameters
      .slice(0, STARTS_WORK.test(name) ? 1 : undefined)
      .map((each) =>
        each.name === 'value' && named !== name
          ? { ...each, name: named.replace(/^./, (first) => first.toLowerCase()) }
          : each,
      );
    return [{ path, signature: { ...signature, parameters } }];
  }
  // What may be missing is data, and a test could not reach into it without a check.
  const isGroup = path.length === 0 || (result === owner && path.length < DEEPEST);
  if (!isGroup) return [];
  const isTuple = checker.isTupleType(result);
  const isOffered = (member: ts.Symbol): boolean =>
    isTuple ? /^\d+$/.test(member.name) : builder.isLocal(member) || STARTS_WORK.test(member.name);
  return result
    .getProperties()
    .filter(isOffered)
    .flatMap((member) =>
      functionsIn(builder, checker.getTypeOfSymbol(member), [...path, isTuple ? Number(member.name) : member.name]),
    );
}

/** What a caller can do with a hook's result, and with the groups of actions and the mutations in it. */
export function hookFunctionsOf(builder: ShapeBuilder, returned: ts.Type): HookFunction[] {
  return functionsIn(builder, returned, []).slice(0, MOST_FUNCTIONS);
}
