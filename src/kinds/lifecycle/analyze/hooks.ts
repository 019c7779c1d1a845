import { ts } from 'ts-morph';
import { decorationOf } from '../../../analysis/expressions';
import type { ShapeBuilder } from '../../../analysis/shape-builder';
import { declaredSignature } from '../../../analysis/signatures';
import { declarationOf, isPrivate, isProtected } from '../../../analysis/symbols';
import type { Hooks } from '../../../libraries/containers';
import { plainArguments } from '../../../model/plain-value';
import { optionOfKind } from '../../../model/shape';
import type { Lifecycle, LifecycleCall } from '../model/lifecycle';

/** Finds a class's hooks. A container calls private ones too, and without arguments; a test cannot. */
export function lifecycleOf(
  builder: ShapeBuilder,
  declaration: ts.ClassLikeDeclaration,
  hooks: Hooks,
  caller: 'container' | 'test',
): Lifecycle {
  const { checker } = builder;
  const methods = checker
    .getTypeAtLocation(declaration)
    .getProperties()
    .filter((member) => caller === 'container' || (!isPrivate(member) && !isProtected(member)));
  const isHook = (member: ts.Symbol, hook: string): boolean => {
    const node = declarationOf(member);
    if (!hook.startsWith('@')) return member.name === hook;
    return node !== undefined && decorationOf(node, new RegExp(`^${hook.slice(1)}$`, 'i')) !== undefined;
  };
  const callOf = (member: ts.Symbol): LifecycleCall[] => {
    const [declared] = checker.getTypeOfSymbol(member).getCallSignatures();
    if (!declared) return [];
    const signature = declaredSignature(builder, declared, 0);
    const shapes = builder.finish();
    const isAsync = optionOfKind(shapes, signature.returns, 'promise') !== undefined;
    return [{ member: member.name, args: caller === 'container' ? [] : plainArguments(shapes, signature), isAsync }];
  };
  const callsOf = (names: string[]): LifecycleCall[] =>
    names.flatMap((hook) => methods.filter((member) => isHook(member, hook))).flatMap(callOf);
  return { initialisers: callsOf(hooks.initialisers), finalisers: callsOf(hooks.finalisers) };
}
