import { ts } from 'ts-morph';
import { decide } from '../../model/boundary/decision';
import { packageNameOf } from '../../model/boundary/library';
import { PROMISIFIED, RESULT, standInsOf, type ModuleMock, type StandIn } from '../../model/test/module-mock';
import { variableName } from '../../model/words/names';
import { installedPackage } from '../../project/packages';
import type { ImportPlan, Replacement } from './import-plan';
import { dependenciesOf } from './package-survey';
import { wrapsForServer } from './server-wrappers';
import { isPlainData, isPrimitive } from './settings-data';
import { storedName } from './timing';
import type { Tools } from './tools';
import { calleeOf, isInvocation, type Passage, type SourceHop } from './traced';
import { isWork, type Use } from './uses';

/** Where a use ends in a replaced module. */
export interface Placement {
  mock: ModuleMock;
  path: string[];
  standIn: StandIn;
  /** Of data: the expression that reads it. */
  read?: ts.Node;
}

function newStandIn(name: string): StandIn {
  return { name, kind: 'object', members: new Map() };
}

function keyOf(hop: SourceHop): string {
  if (hop.kind === 'member') return hop.name;
  return hop.kind === 'promisify' ? PROMISIFIED : RESULT;
}

function keysOf({ exported, hops }: Passage): string[] {
  return [...(exported === '=' ? [] : [exported]), ...hops.filter((hop) => !isWork(hop)).map(keyOf)];
}

/** The expression that a passage's first hop starts from. */
function startOf({ hops: [first] }: Passage, use: Use): ts.Node {
  if (!first) return use.node;
  if (isInvocation(first.node)) return calleeOf(first.node);
  return ts.isBindingElement(first.node) ? first.node.parent : (first.node as ts.PropertyAccessExpression).expression;
}

/** Builds what takes the place of each replaced module, from the way that the code uses it. */
export class StandIns {
  readonly mocks: ModuleMock[] = [];
  readonly placements = new Map<Use, Placement>();

  constructor(
    private readonly tools: Tools,
    private readonly plan: ImportPlan,
    private readonly own: ReadonlySet<ts.SourceFile>,
  ) {
    // A use belongs to the first replaced module on its way, so the project's own come before packages.
    const isOwnModule = ([module]: [string, Replacement]): number =>
      Number(plan.usesOf(module)[0]?.[1].file !== undefined);
    for (const [module, replacement] of [...plan.replaced].toSorted((a, b) => isOwnModule(b) - isOwnModule(a)))
      this.mocks.push(this.mockOf(module, replacement));
  }

  private mockOf(module: string, { reason, isWhole, specifier }: Replacement): ModuleMock {
    const { habits, dependencies, policy, isCommonJs, project } = this.tools;
    const mock: ModuleMock = { module, reason, exports: newStandIn(''), isCommonJs: isCommonJs(specifier) };
    const isCutOff = (use: Use, passage: Passage): boolean =>
      this.placements.has(use) ||
      use.traced.passages
        .slice(0, use.traced.passages.indexOf(passage))
        .some((earlier) => this.plan.replaced.get(earlier.module)?.isWhole);
    const uses = this.plan
      .usesOf(module)
      .filter(([use, passage]) => passage.exported !== '*' && !isCutOff(use, passage));
    const isStubbed = ([use]: [Use, Passage]): boolean =>
      use.as === 'call' &&
      (decide(dependencies.of([use]), policy).treatment === 'stub' ||
        habits.isUsuallyMocked(module) ||
        wrapsForServer(project.root, use) ||
        this.tools.registers(use));

    const first = uses.filter((each) => isWhole || isStubbed(each));
    for (const [use, passage] of first) this.place(mock, use, passage);
    for (const [use, passage] of uses.filter((each) => !first.includes(each))) {
      const way = this.along(mock.exports, keysOf(passage));
      if (way.some(({ kind }) => kind === 'maker' || kind === 'mock')) this.place(mock, use, passage);
      else if (use.as !== 'held' || way.length === 1) for (const each of way) each.keepsOriginal = true;
    }
    const lacksOnlyWrapper = first.some(([use]) => wrapsForServer(project.root, use));
    if (!isWhole && (lacksOnlyWrapper || this.isNeededByPackages(module))) mock.exports.keepsOriginal = true;

    const names = standInsOf(mock.exports).flatMap(({ path }) => path.slice(-1).filter((key) => !key.endsWith(')')));
    // An object that the code makes while it loads cannot be stubbed through a mock that the test does not hold.
    const makesOnLoad = uses.some(([use, { hops }]) => use.onLoad && hops.some(({ makes }) => makes));
    const usual = makesOnLoad || mock.exports.keepsOriginal ? undefined : habits.usual(module, names);
    mock.habit = habits.inForce(module, names) ?? usual;
    return mock;
  }

  /** Jest's mock of a package also reaches the other packages that build on it. */
  private isNeededByPackages(module: string): boolean {
    const { project, uses } = this.tools;
    const others = [...this.plan.real]
      .flatMap((file) => uses.edgesOf(file))
      .filter((edge) => !edge.file && edge.module !== module);
    const isBuiltOnIt = (name: string): boolean => {
      const other = installedPackage(project.root, name);
      return (
        other !== undefined && dependenciesOf(other, 'dependencies', 'peerDependencies').includes(packageNameOf(module))
      );
    };
    const isOfNode = !/[\\/]/.test(module) && !installedPackage(project.root, packageNameOf(module));
    return (
      isOfNode ||
      (project.runner.name === 'jest' &&
        [...new Set(others.map((edge) => packageNameOf(edge.module)))].some(isBuiltOnIt))
    );
  }

  /** The stand-ins that are already there on a path, from the root on. */
  private along(root: StandIn, [key, ...rest]: string[]): StandIn[] {
    const next = key === undefined ? undefined : root.members.get(key);
    return [root, ...(next ? this.along(next, rest) : [])];
  }

  private place(mock: ModuleMock, use: Use, passage: Passage): void {
    const { checker, data, dependencies, wrappers } = this.tools;
    const path: string[] = [];
    let standIn = mock.exports;
    const enter = (key: string, name: string): void => {
      if (!standIn.members.has(key)) standIn.members.set(key, newStandIn(name));
      standIn = standIn.members.get(key)!;
      path.push(key);
    };
    const isSetting = (node: ts.Node): boolean => {
      const type = checker.getTypeAtLocation(node);
      return isPrimitive(type) || checker.isArrayType(type.getNonNullableType());
    };
    const endInData = (read: ts.Node): void => {
      Object.assign(standIn, { kind: 'data', data: data.at(read, standIn.name) });
      this.placements.set(use, { mock, path, standIn, read });
    };

    if (passage.exported === '=') standIn.name = passage.name;
    else enter(passage.exported, passage.name);
    const start = startOf(passage, use);
    if (isSetting(start)) return endInData(start);
    // Other files' calls are stubbed further up, so the stand-in need not answer them.
    const isOwn = this.own.has(use.node.getSourceFile()) || wrappers.has(use);
    const isAnswered = isOwn || use.onLoad || dependencies.reachOf(use) === 'log';
    const isRead = passage.hops.some((hop) => hop.kind === 'member' && isSetting(hop.node));
    if (use.as === 'call' && !isAnswered && !isRead) {
      if (standIn.kind === 'object' && passage.hops[0]?.kind === 'call') standIn.kind = 'unanswered';
      return;
    }

    for (const hop of passage.hops) {
      if (standIn.kind === 'data') break;
      standIn.constructs ||= hop.kind === 'new';
      // What a decorator's factory gives is called in turn, and is to do nothing.
      if (hop.kind === 'call' && ts.isDecorator(hop.node.parent)) {
        standIn.kind = 'maker';
        enter(RESULT, variableName(standIn.name));
        standIn.kind = 'mock';
        break;
      }
      const handler = hop.makes && hop.kind === 'call' ? this.handlerOf(hop.node) : -1;
      if (handler >= 0) {
        Object.assign(standIn, { kind: 'wrapper', handler });
        return;
      }
      if (isWork(hop) || hop.kind === 'promisify') standIn.kind = standIn.kind === 'maker' ? 'maker' : 'mock';
      if (isWork(hop)) break;
      if (hop.makes) standIn.kind = 'maker';
      enter(keyOf(hop), hop.kind === 'member' ? hop.name : (storedName(hop.node) ?? variableName(standIn.name)));
      if (hop.kind !== 'promisify' && isSetting(hop.node)) return endInData(hop.node);
    }
    this.placements.set(use, { mock, path, standIn });
    if (standIn.kind !== 'object' || use.as === 'call') return;
    const type = checker.getTypeAtLocation(use.node);
    if (use.as === 'token' || type.getConstructSignatures().length > 0) standIn.kind = 'class';
    else if (type.getCallSignatures().length > 0) standIn.kind = 'mock';
    else if (use.as === 'read' && isPlainData(checker, type)) this.fill(standIn, use.node);
  }

  /** Which argument a call wraps, where it gives a function for a function. Otherwise -1. */
  private handlerOf(call: ts.Node): number {
    const isFunction = (node: ts.Node): boolean =>
      this.tools.checker.getTypeAtLocation(node).getCallSignatures().length > 0;
    const isOwn = ts.isCallExpression(call) && this.own.has(call.getSourceFile());
    return isOwn && isFunction(call) ? call.arguments.findLastIndex(isFunction) : -1;
  }

  /** Data that is passed on as a whole gets all its members. */
  private fill(standIn: StandIn, read: ts.Node): void {
    for (const [name, data] of Object.entries(Object(this.tools.data.at(read, standIn.name))))
      if (!standIn.members.has(name))
        standIn.members.set(name, { ...newStandIn(name), kind: 'data', data: data as StandIn['data'] });
  }
}
