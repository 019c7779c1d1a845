import { ts } from 'ts-morph';
import { Origins } from '../../../analysis/boundary/origins';
import { Reach } from '../../../analysis/boundary/reach';
import { hasModifier } from '../../../analysis/compiler/symbols';
import type { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import { CONTAINERS, type ContainerLibrary } from '../../../libraries/containers';
import type { Parameter } from '../../../model/subject/shape';
import { lifecycleOf } from '../../lifecycle/analyze/hooks';
import { tokenKey, type Provider, type Supply, type Token } from '../model/container';
import type { Bindings } from './bindings';
import { dependenciesOf, type Dependency } from './dependencies';

/** No container can be written for the subject; the message says why. */
export class NoContainerPossible extends Error {}

/** What a wired test goes by. */
export interface RealRules {
  bindings: Bindings | undefined;
  /** The classes that the user wants mocked. */
  isNamed(className: string): boolean;
}

/** Sorts what a subject needs, however indirectly, into classes that run and tokens that get doubles. */
export class ProviderGraph {
  readonly providers: Provider[] = [];
  readonly doubles: { token: Token; parameter: Parameter }[] = [];
  private readonly reach: Reach;
  private readonly built = new Map<ts.Node, number>();
  private readonly underway = new Set<ts.Node>();

  /** Without `real`, every dependency of the subject gets a double. */
  constructor(
    private readonly builder: ShapeBuilder,
    private readonly library: ContainerLibrary,
    private readonly real?: RealRules,
  ) {
    this.reach = new Reach(new Origins(builder.checker, builder.root));
  }

  add(declaration: ts.ClassDeclaration): number {
    const { builder } = this;
    this.underway.add(declaration);
    if (declaration.getSourceFile() !== builder.file) builder.usage.collect(declaration);
    const dependencies = dependenciesOf(builder, declaration);
    const supplied = dependencies.map((each) => ({ ...each, supply: this.supply(declaration, each) }));
    const parameters = supplied.filter(({ isProperty }) => !isProperty);
    const index = this.providers.push({
      reference: builder.references.to(builder.checker.getTypeAtLocation(declaration).symbol)!,
      args: parameters.map(({ supply }) => supply),
      properties: supplied.filter(({ isProperty }) => isProperty).map(({ name, supply }) => [name, supply]),
      parameterTypes: parameters.some(({ isByType }) => isByType)
        ? parameters.map(({ isByType, token }) => (isByType ? token! : ['Object']))
        : undefined,
      ...lifecycleOf(builder, declaration, CONTAINERS[this.library].hooks, 'container'),
    });
    this.underway.delete(declaration);
    this.built.set(declaration, index - 1);
    return index - 1;
  }

  /** Everything in the composition root that reaches outside, and what its classes take from libraries, such as repositories. */
  outside(): Token[] {
    const { byToken } = this.real!.bindings!;
    const tokens = [...byToken.values()].flatMap(({ token, target, isValue }) => {
      if (target && this.built.has(target)) return this.fromLibraries(target);
      if (isValue || tokenKey(token).includes('APP_')) return [];
      if (!target) return [token];
      return this.isReal(target) ? this.fromLibraries(target) : [token, ...this.fromLibraries(target)];
    });
    return [...new Map(tokens.map((token) => [tokenKey(token), token])).values()];
  }

  private fromLibraries(declaration: ts.ClassDeclaration): Token[] {
    const isDerived = ([first]: Token): boolean => typeof first === 'object' && /^get\w+Token$/.test(first.name);
    return dependenciesOf(this.builder, declaration).flatMap(({ token }) => (token && isDerived(token) ? [token] : []));
  }

  private isReal(target: ts.ClassDeclaration): boolean {
    const { builder } = this;
    const { symbol } = builder.checker.getTypeAtLocation(target);
    return (
      builder.isLocal(symbol) &&
      !target.getSourceFile().isDeclarationFile &&
      !hasModifier(target, ts.ModifierFlags.Abstract) &&
      builder.references.to(symbol) !== undefined &&
      !this.real!.isNamed(symbol.name) &&
      [...this.reach.ofAll(target).reaches].every((each) => each === 'environment' || each === 'log')
    );
  }

  private supply(owner: ts.ClassDeclaration, { name, type, token, target: own }: Dependency): Supply {
    if (!token)
      throw new NoContainerPossible(`a test cannot name the token that ${owner.name?.text} injects ${name} by`);
    const key = tokenKey(token);
    const binding = this.real?.bindings?.byToken.get(key);
    const target = binding ? binding.target : own;
    if (this.real && target && !this.underway.has(target) && this.isReal(target))
      return { provider: this.built.get(target) ?? this.add(target) };
    if (this.real && target && this.underway.has(target) && !this.real.isNamed(target.name?.text ?? ''))
      throw new NoContainerPossible(
        `${owner.name?.text} and ${target!.name?.text} need each other; name one in containers.mock`,
      );
    const known = this.doubles.findIndex((double) => tokenKey(double.token) === key);
    const parameter = { name, shape: this.builder.idOf(type), optional: false, rest: false };
    return { double: known >= 0 ? known : this.doubles.push({ token, parameter }) - 1 };
  }
}
