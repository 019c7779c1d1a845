import { ts } from 'ts-morph';
import { declarationOf } from '../../../analysis/compiler/symbols';
import type { KindRequest } from '../../../analysis/kind-analysis';
import type { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import { classOfSubject, contentOf, functionOf, propertyOf, unwrapped } from '../../../analysis/syntax/expressions';
import { COMMON, type Member, type Parameter, type ShapeId, type Signature } from '../../../model/subject/shape';
import type { Subject } from '../../../model/subject/subject';
import { INJECTABLE_KIND, READER, type Injectable } from '../model/injectable';
import {
  angularCalls,
  angularDecoration,
  isFrameworkType,
  isSignal,
  typeArgumentsOf,
  withBases,
} from './angular-syntax';
import { planBed, type PlannedBed } from './bed';
import { dataShape, property, signalShape } from './framework-shapes';
import { holdsInjected, injectedIn } from './injected';
import type { AnsweredSite } from './requests';

export const OBSERVABLE = /^(Observable|BehaviorSubject|ReplaySubject)$/;
const GUARDS = /^[cC]an(Activate(Child)?|Deactivate|Match|Load)(Fn)?$/;
const NEEDS_CONTEXT = /^(inject|effect|toSignal|toObservable|takeUntilDestroyed|\w*[rR]esource)$/;

export function method(builder: ShapeBuilder, name: string, signatures: Signature[], range: Member['range']): Member {
  const shape = builder.add({ kind: 'function', signatures, hardToType: false });
  return { name, shape, kind: 'method', optional: false, writable: false, used: true, range };
}

function observableShape(builder: ShapeBuilder): ShapeId {
  return builder.add(dataShape([], { isObservable: true, nominal: true, local: false }));
}

function takesRequest(checker: ts.TypeChecker, type: ts.Type | undefined): boolean {
  const [request, next] = type?.getCallSignatures()[0]?.parameters ?? [];
  return next !== undefined && isFrameworkType(checker.getTypeOfSymbol(request!), /^HttpRequest$/);
}

/** Turns one export into a subject that TestBed makes or calls. */
export class InjectableReader {
  protected readonly checker: ts.TypeChecker;
  private readonly observables: string[] = [];
  private readonly mayBeObservable: string[] = [];
  protected readonly forms: string[] = [];
  protected readonly setters: Injectable['setters'] = {};

  constructor(
    protected readonly builder: ShapeBuilder,
    protected readonly request: KindRequest,
    protected readonly subject: Subject,
  ) {
    this.checker = builder.checker;
  }

  ofClass(declaration: ts.ClassDeclaration): Subject | undefined {
    const { builder, checker, subject } = this;
    const code = withBases(checker, declaration);
    const service = angularDecoration(checker, declaration, /^(Injectable|Service)$/);
    const isInjected = injectedIn(builder, code).length > 0;
    if (subject.instances!.subclass || !(service || (isInjected && angularDecoration(checker, declaration, /^Pipe$/))))
      return undefined;
    const type = checker.getTypeAtLocation(declaration);
    const intercept = type.getProperty('intercept');
    if (takesRequest(checker, intercept && checker.getTypeOfSymbol(intercept)))
      return this.ofInterceptor(code, 'class');
    const planned = planBed(builder, this.request, code);
    if (!propertyOf(service?.args[0], 'providedIn')) planned.bed.provided.unshift(subject.reference);
    const hasStart = declaration.members.some(
      (each) => ts.isConstructorDeclaration(each) && each.body?.statements.length,
    );
    const members = subject.instances!.members.flatMap((member) => this.memberOf(member, type, hasStart));
    return this.subjectWith(planned, members, {
      form: 'class',
      intercepts: false,
      isGuard: members.some(({ name }) => GUARDS.test(name)),
    });
  }

  ofFunction(symbol: ts.Symbol): Subject | undefined {
    const { builder, checker, subject } = this;
    const declaration = declarationOf(symbol)!;
    const type = checker.getTypeOfSymbol(symbol);
    // The file's own helpers may inject for it.
    const helpers = builder.file.statements.filter(
      (each) => !ts.isClassDeclaration(each) && !/^(export|import)\b/.test(each.getText()),
    );
    const code = [declaration, ...helpers];
    if (takesRequest(checker, type)) return this.ofInterceptor(code, 'function');
    const isGuard = [type, type.getCallSignatures()[0]!.getReturnType()].some((each) => isFrameworkType(each, GUARDS));
    if (!isGuard && angularCalls(checker, code, NEEDS_CONTEXT).length === 0) return undefined;
    const written = functionOf(unwrapped(contentOf(declaration) ?? declaration));
    const result = written && checker.getSignatureFromDeclaration(written)?.getReturnType();
    const { signatures, range } = subject.callables[0]!;
    const own = signatures.map((each) => ({
      ...each,
      returns: result ? this.resultShape(subject.name, result) : each.returns,
    }));
    if (result && type.getCallSignatures()[0]!.getReturnType().isUnion()) this.mayBeObservable.push(subject.name);
    const members = [method(builder, subject.name, own, range)];
    return this.subjectWith(planBed(builder, this.request, code), members, {
      form: 'function',
      intercepts: false,
      isGuard,
    });
  }

  /** An interceptor is tested by a request that passes through it. */
  private ofInterceptor(code: readonly ts.Node[], form: Injectable['form']): Subject {
    const { builder, subject } = this;
    const methods = code.some((node) => /\.method\b/.test(node.getText())) ? ['GET', 'POST', 'PUT', 'DELETE'] : ['GET'];
    const answer = builder.add(dataShape([property('id', COMMON.string)], { name: 'Order' }));
    const requests = methods.map((each): AnsweredSite => ({ method: each, pattern: '', member: undefined, answer }));
    const options = methods.map((value) => builder.add({ kind: 'literal', value }));
    const parameters: Parameter[] = [
      ...(methods.length > 1 ? [{ name: 'method', shape: builder.add({ kind: 'union', options }) }] : []),
      { name: 'url', shape: COMMON.string, examples: ['/api/orders'] },
    ].map((each) => ({ ...each, optional: false, rest: false }));
    const members = [method(builder, subject.name, [{ parameters, returns: observableShape(builder) }], subject.range)];
    return this.subjectWith(planBed(builder, this.request, code, { requests }), members, {
      form,
      intercepts: true,
      isGuard: false,
    });
  }

  private resultShape(name: string, type: ts.Type): ShapeId {
    if (!type.isUnion() || !isFrameworkType(type, OBSERVABLE)) return this.builder.idOf(type);
    this.mayBeObservable.push(name);
    return observableShape(this.builder);
  }

  /** Signals and observables are state, which is read by a call. Only those with code behind them get tests of their own. */
  protected memberOf(member: Member, owner: ts.Type, hasStart: boolean): Member[] {
    const { builder, checker } = this;
    const symbol = owner.getProperty(member.name);
    if (!symbol || holdsInjected(symbol)) return [];
    const type = checker.getTypeOfSymbol(symbol);
    const text = declarationOf(symbol)?.getText() ?? '';
    const state = {
      ...member,
      kind: 'method',
      onlyReads: true,
      range: hasStart || text.includes('=>') ? member.range : undefined,
    } as const;
    if (isSignal(type)) return [{ ...state, shape: signalShape(builder, type) }];
    if (member.kind === 'property' && !type.isUnion() && isFrameworkType(type, OBSERVABLE)) {
      const returns = builder.idOf(typeArgumentsOf(checker, type)[0]!, 0.5);
      this.observables.push(member.name);
      return [
        {
          ...state,
          ...method(builder, member.name + READER, [{ parameters: [], returns }], state.range),
          label: member.name,
        },
      ];
    }
    const [signature, ...overloads] = type.getCallSignatures();
    const result = overloads.length === 0 ? signature?.getReturnType() : undefined;
    const shape = result?.isUnion() && isFrameworkType(result, OBSERVABLE) ? builder.finish()[member.shape] : undefined;
    if (shape?.kind !== 'function') return [member];
    const returns = this.resultShape(member.name, result!);
    return [
      {
        ...member,
        shape: builder.add({ ...shape, signatures: shape.signatures.map((each) => ({ ...each, returns })) }),
      },
    ];
  }

  protected subjectWith(
    { bed, parameters }: PlannedBed,
    members: Member[],
    traits: Pick<Injectable, 'form' | 'intercepts' | 'isGuard' | 'component'>,
  ): Subject {
    const { builder, subject, observables, mayBeObservable, forms, setters } = this;
    const { reference, instances } = subject;
    const isMadeUp = traits.form === 'function' || traits.intercepts;
    const shape = isMadeUp ? builder.add(dataShape(members, { nominal: true })) : instances!.shape;
    const data: Injectable = { ...traits, reference, bed, observables, mayBeObservable, forms, setters };
    return {
      ...subject,
      callables: isMadeUp ? [] : subject.callables,
      kind: { name: INJECTABLE_KIND, data, skipsPatterns: true, isNoClass: isMadeUp },
      instances: {
        typeArguments: [],
        ...instances,
        shape,
        members,
        injected: [],
        keepsState:
          bed.storage.length > 0 ||
          members.some(({ kind, onlyReads }) => kind !== 'method' || onlyReads) ||
          (!isMadeUp && holdsData(builder, subject)),
        creators: [{ callee: reference, constructs: false, signature: { parameters, returns: shape } }],
      },
    };
  }
}

/** Whether a class has a field that is neither injected nor a constant text. */
function holdsData({ checker, file }: ShapeBuilder, subject: Subject): boolean {
  return checker
    .getTypeAtLocation(classOfSubject(file, subject)!)
    .getProperties()
    .some((member) => {
      const isConstant =
        checker.getTypeOfSymbol(member).flags & ts.TypeFlags.StringLike &&
        /\breadonly\b/.test(declarationOf(member)?.getText() ?? '');
      return member.flags & ts.SymbolFlags.Property && !holdsInjected(member) && !isConstant;
    });
}

/** The subject as TestBed makes or calls it. Undefined for one that needs no injector, such as a pipe without dependencies. */
export function asInjectable(subject: Subject, builder: ShapeBuilder, request: KindRequest): Subject | undefined {
  const reader = new InjectableReader(builder, request, subject);
  const declaration = subject.instances && classOfSubject(builder.file, subject);
  if (declaration) return reader.ofClass(declaration);
  const [symbol] =
    [...builder.references.exportsOfFile(builder.file)].find(([, each]) => each === subject.reference) ?? [];
  const isFunction = symbol && builder.checker.getTypeOfSymbol(symbol).getCallSignatures().length > 0;
  return isFunction && !subject.instances && subject.callables.length > 0 ? reader.ofFunction(symbol) : undefined;
}
