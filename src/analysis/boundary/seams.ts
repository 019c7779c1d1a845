import path from 'node:path';
import { ts } from 'ts-morph';
import { decide, type Decision, type Dependency } from '../../model/boundary/decision';
import { traitOf, type Origin } from '../../model/boundary/origin';
import { COMMON, type FunctionShape, type Signature } from '../../model/subject/shape';
import type { Collaborator, IndirectCall, Seam } from '../../model/subject/subject';
import { RESULT } from '../../model/test/module-mock';
import { dottedName, globalReference, type Reference } from '../../model/test/reference';
import { relativePath } from '../../project/files/paths';
import { whyExportIsFixed } from '../../project/runner/fixed-exports';
import { isUntyped, rangeOf } from '../compiler/symbols';
import type { ShapeBuilder } from '../shapes/shape-builder';
import { usedSignature } from '../shapes/signatures';
import { ownExportOf } from './dependencies';
import { outputOf } from './printing';
import type { ContextRead } from './request-contexts';
import { PROTOTYPE, spyTargetOf } from './spy-target';
import type { Placement } from './stand-ins';
import { runsOnLoad } from './timing';
import type { Tools } from './tools';
import { calleeOf, isInvocation, type Invocation } from './traced';
import type { Use } from './uses';

const MOST_CALLS = 24;

/** All the uses of one thing. */
interface Group {
  uses: [Use, ...Use[]];
  /** What a test spies on. */
  spied?: Reference;
  placement?: Placement;
}

function stubbingOf({ treatment, stubbedFor }: Decision): Seam['stub'] {
  if (treatment !== 'real') return 'always';
  return stubbedFor ? ({ evidence: 'if-needed', coverage: 'ambient' } as const)[stubbedFor] : 'never';
}

/** The function behind `promisify(f)` is called with a callback that takes an error and a result. */
function promisifiedSignature(builder: ShapeBuilder, call: ts.Node): Signature {
  const result = builder.checker.getAwaitedType(builder.checker.getTypeAtLocation(call));
  const parameters = [
    { name: 'error', shape: builder.add({ kind: 'union', options: [COMMON.null, COMMON.error] }) },
    { name: 'result', shape: result ? builder.idOf(result, 1) : COMMON.unknown },
  ].map((each) => ({ ...each, optional: false, rest: false }));
  const callback = builder.add({
    kind: 'function',
    hardToType: false,
    signatures: [{ parameters, returns: COMMON.void }],
  });
  return { parameters: [{ name: 'callback', shape: callback, optional: false, rest: false }], returns: COMMON.void };
}

/** A stand-in's path from the last thing on it that the source has a name for. */
function labelOf({ mock, path }: Placement): string {
  const start = Math.max(
    0,
    path.findLastIndex((key) => key.endsWith(')')),
  );
  const named = path.slice(0, start + 1).reduce((standIn, key) => standIn.members.get(key)!, mock.exports);
  return [named.name, ...path.slice(start + 1)].join('.');
}

/** Turns the uses of imports into the seams that a test can stub, and says of each what was decided. */
export class SeamFinder {
  readonly seams: Seam[] = [];
  readonly collaborators: Collaborator[] = [];

  constructor(
    private readonly tools: Tools,
    private readonly builder: ShapeBuilder,
    private readonly customStubOf: (dependency: Dependency) => Reference | undefined,
  ) {}

  addUses(uses: readonly Use[], placements: ReadonlyMap<Use, Placement>): void {
    const groups = new Map<unknown, Group>();
    for (const use of uses) {
      const placed = placements.get(use);
      const placement = placed?.mock.habit && this.tools.dependencies.runsForReal(use) ? undefined : placed;
      const isOurs = placement !== undefined && !placement.mock.habit;
      if (!placement && (use.as !== 'call' || use.onLoad)) continue;
      if (placement && use.as !== 'call' && use.as !== 'token' && !placement.read) continue;
      const spied =
        isOurs || use.as !== 'call'
          ? undefined
          : (outputOf(use) ?? spyTargetOf(this.builder.checker, this.builder.references, use.traced));
      if (!spied && use.traced.passages.length === 0) continue;
      const target = spied && [ts.isNewExpression(use.node), spied.module, spied.exported ?? spied.name, spied.path];
      const key = JSON.stringify(target) ?? placement?.standIn ?? this.textOf(use);
      const group = groups.get(key);
      if (group) group.uses.push(use);
      else groups.set(key, { uses: [use], spied, placement });
    }
    for (const group of groups.values()) this.add(group);
  }

  addContextReads(reads: readonly ContextRead[]): void {
    for (const { store, callee } of reads) {
      const key = dottedName(callee);
      if (this.seams.some((seam) => seam.key === key && seam.role === 'context')) continue;
      const origin = { from: 'export', module: callee.module, name: callee.name, path: [] } as const;
      const decision = decide({ origin, names: [], readsContext: true }, this.tools.policy);
      const returns = this.builder.idOf(isUntyped(store) ? store : store.getNonNullableType(), 1);
      const shape = this.builder.add({
        kind: 'function',
        signatures: [{ parameters: [], returns }],
        hardToType: false,
        onlyReturns: true,
      });
      const seam: Seam = { key, callee, constructs: false, shape, stub: stubbingOf(decision), role: 'context' };
      const known = this.seams.findIndex((each) => each.key === key);
      this.seams.splice(known < 0 ? this.seams.length : known, 1, seam);
      if (known < 0) this.collaborators.push({ name: key, decision, ranges: [] });
    }
  }

  addBrowserGlobals(reads: ReadonlyMap<string, ts.Identifier[]>): void {
    const { builder, tools } = this;
    for (const [name, nodes] of reads) {
      const origin: Origin = { from: 'global', name, path: [] };
      const decision = decide({ origin, names: [], isOfBrowser: true }, tools.policy);
      const declared = builder.checker.getTypeOfSymbol(builder.checker.getSymbolAtLocation(nodes[0]!)!);
      const signatures = [{ parameters: [], returns: builder.idOf(declared.getNonNullableType(), 1) }];
      const shape = builder.add({ kind: 'function', signatures, hardToType: true, onlyReturns: true });
      const stub = stubbingOf(decision);
      this.seams.push({ key: name, callee: globalReference(name), constructs: false, shape, stub, role: 'global' });
      this.collaborators.push({ name, decision, ranges: nodes.map(rangeOf) });
    }
  }

  /** Each takes the place of the seam for the file's own calls of the same function. */
  addIndirectCalls(calls: readonly IndirectCall[]): void {
    const { project, policy } = this.tools;
    for (const { callee, shape, ...facts } of calls) {
      const { module, exported = callee.name } = callee;
      if (module !== undefined && callee.path.length === 0 && whyExportIsFixed(project.runner, module)) continue;
      const isIt = (other: Reference): boolean => other.module === module && dottedName(other) === dottedName(callee);
      const known = this.seams.find((seam) => isIt(seam.callee));
      const origin: Origin = { from: module ? 'export' : 'global', module, name: exported, path: [] };
      const specifier = module && path.isAbsolute(module) ? relativePath(project.root, module) : module;
      const names = [{ module: specifier ?? 'globalThis', exportName: exported }];
      const decision = decide({ origin, names, ...facts }, policy);
      const [name, stub] = [dottedName(callee), stubbingOf(decision)];
      if (known?.stub === 'always' || known?.stub === 'never') known.isIndirect = true;
      else if (known) {
        Object.assign(known, { shape, stub, role: roleOf(decision, undefined), isIndirect: true });
        for (const each of this.collaborators) if (each.name === name) each.decision = decision;
      } else {
        const [key, role] = [this.freeKey(name), roleOf(decision, undefined)];
        this.seams.push({ key, callee, constructs: false, shape, stub, role, isIndirect: true });
        this.collaborators.push({ name, module, decision, ranges: [] });
      }
    }
  }

  private freeKey(name: string): string {
    return this.seams.some((seam) => seam.key === name) ? this.freeKey(` ${name}`) : name;
  }

  private textOf({ node }: Use): string {
    return (isInvocation(node) ? calleeOf(node) : node).getText().replace(/\s+/g, '');
  }

  private add({ uses, spied, placement }: Group): void {
    const { builder, tools } = this;
    const [first] = uses;
    const exporter = spied?.path.length === 0 ? spied.module : undefined;
    const frozen = exporter === undefined ? undefined : whyExportIsFixed(tools.project.runner, exporter);
    const unnamed = spied ? undefined : 'no test can name the object that it is called on';
    const dependency: Dependency = {
      ...tools.dependencies.of(uses),
      replacedBecause: placement?.mock.reason,
      fixedBecause: frozen ?? unnamed,
      ...(outputOf(first) && { unfitBecause: 'writes the output that the function is there to print' }),
    };
    const decision = decide(dependency, tools.policy);
    const constructs = ts.isNewExpression(first.node) && !placement?.read;
    const ours = placement && !placement.mock.habit ? placement : undefined;
    const label =
      (ours &&
        labelOf({ ...ours, path: ours.standIn.kind === 'mock' || ours.read ? ours.path : withoutResult(ours.path) })) ??
      (spied && dottedName(spied));
    const name = (constructs ? 'new ' : '') + (label ?? this.textOf(first));
    const ranges = uses
      .filter(({ node }) => node.getSourceFile() === builder.file)
      .map(({ node }) => rangeOf(isInvocation(node) ? calleeOf(node) : node));
    if (label || decision.reaches)
      this.collaborators.push({
        name: name.replace(`.${PROTOTYPE}.`, '.'),
        module: ownExportOf(first.traced)?.module,
        decision,
        ranges,
      });

    const shape = ours?.read ? this.settingShape(ours.read, uses) : this.callShape(uses, dependency, decision, ours);
    const callee = spied ?? (ours && referenceOf(ours));
    if (!shape || !callee || (frozen && placement)) return;
    const trait = traitOf(dependency.origin, tools.policy.libraryOf);
    const role = trait === 'exits' ? 'exit' : roleOf(decision, ours);
    const readsRequest = trait === 'scoped' && shape.signatures.every(({ parameters }) => parameters.length === 0);
    const onlyReturns = readsRequest || (role !== undefined && role !== 'outside');
    const key = this.freeKey(name);
    if (ours) ours.standIn.seam = key;
    this.seams.push({
      key,
      callee: dependency.isUnwritten && !ours ? { ...callee, unwritten: true } : callee,
      constructs,
      shape: builder.add({ ...shape, ...(onlyReturns && { onlyReturns }) }),
      stub: ours?.read ? 'ambient' : stubbingOf(decision),
      isInStandIn: ours !== undefined,
      ...(uses.every((use) => tools.dependencies.onlyFeedsPackage(use)) && { isNeverFaked: true }),
      ...(!ours && uses.some((use) => tools.wrappers.has(use)) && { isIndirect: true }),
      role,
    });
  }

  /** A mock takes the type of the last overload, which may answer otherwise than the one that the code calls. */
  private defeatsTypedMock(call: Invocation): boolean {
    const { checker } = this.builder;
    const overloads = checker.getTypeAtLocation(calleeOf(call)).getCallSignatures();
    const last = overloads.length > 1 ? overloads.at(-1)! : undefined;
    return last !== undefined && !checker.isTypeAssignableTo(checker.getTypeAtLocation(call), last.getReturnType());
  }

  /** A setting reads as a function without parameters, so that the search varies it like any answer. */
  private settingShape(read: ts.Node, uses: readonly Use[]): FunctionShape | undefined {
    const type = this.builder.checker.getTypeAtLocation(read);
    if (type.flags & ts.TypeFlags.Unit || uses.every(({ onLoad }) => onLoad) || runsOnLoad(read)) return undefined;
    return {
      kind: 'function',
      signatures: [{ parameters: [], returns: this.builder.idOf(type, 1) }],
      hardToType: true,
    };
  }

  private callShape(
    uses: readonly Use[],
    dependency: Dependency,
    decision: Decision,
    ours: Placement | undefined,
  ): FunctionShape | undefined {
    const { builder } = this;
    const calls = uses
      .filter(({ as, onLoad }) => as === 'call' && !onLoad)
      .map(({ node }) => node)
      .filter(isInvocation)
      .slice(0, MOST_CALLS);
    const isAnswered = ours ? ours.standIn.kind === 'mock' : true;
    if (!calls[0] || !isAnswered) return undefined;
    const takesCallback = !ours && dependency.origin.path.some(({ kind }) => kind === 'promisify');
    const depth = decision.stubbedFor === 'evidence' ? 2 : 1;
    const signatures = takesCallback
      ? [promisifiedSignature(builder, calls[0])]
      : calls.map((call) => usedSignature(builder, call, depth, ours !== undefined));
    return {
      kind: 'function',
      signatures,
      hardToType: this.defeatsTypedMock(calls[0]),
      constructs: ts.isNewExpression(calls[0]),
      customStub: this.customStubOf(dependency),
    };
  }
}

function withoutResult(path: readonly string[]): string[] {
  return path.at(-1) === RESULT ? path.slice(0, -1) : [...path];
}

function roleOf({ reaches }: Decision, ours: Placement | undefined): Seam['role'] {
  if (ours?.read) return 'setting';
  if (reaches === 'log') return 'log';
  return reaches || ours ? 'outside' : undefined;
}

function referenceOf({ mock, path }: Placement): Reference {
  const [exported = '=', ...rest] = mock.exports.name === '' ? path : ['=', ...path];
  return {
    module: mock.module,
    exported,
    name: mock.exports.members.get(exported)?.name ?? mock.exports.name,
    path: rest,
  };
}
