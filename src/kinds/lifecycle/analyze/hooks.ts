import { ts } from 'ts-morph';
import { declarationOf, isPrivate, isProtected } from '../../../analysis/compiler/symbols';
import type { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import { declaredSignature } from '../../../analysis/shapes/signatures';
import { decorationOf } from '../../../analysis/syntax/expressions';
import type { Hooks } from '../../../libraries/containers';
import { optionOfKind } from '../../../model/subject/shape';
import { plainArguments } from '../../../model/test/plain-value';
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
