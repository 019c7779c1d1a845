import { ts } from 'ts-morph';
import type { Dependency } from '../../model/boundary/decision';
import type { Location } from '../../model/location';
import { visitAll } from '../compiler/symbols';
import { withoutCasts } from '../syntax/casts';
import { Dependencies } from './dependencies';
import { Origins } from './origins';
import { Reach } from './reach';
import { calleeOf, isInvocation, type Invocation, type SourceHop } from './traced';
import { isWork } from './uses';

/** What the source says about a call that a run recorded. */
export interface CallFacts {
  /** Absent when the callee comes neither from an import nor from a global. */
  dependency?: Dependency;
  /** It sets a package's client to work, as opposed to making one or reading its answer. */
  startsWork: boolean;
  /** Of a link such as `.where(match)`: the place of the call that starts its chain. */
  chainStart?: Location;
}

/** As the probes have it: a method call is placed at the method's name. */
function placeOf(call: Invocation): Location {
  const callee = ts.isNewExpression(call) ? call : withoutCasts(calleeOf(call));
  let named: ts.Node = call;
  if (ts.isPropertyAccessExpression(callee)) named = callee.name;
  if (ts.isElementAccessExpression(callee)) named = callee.argumentExpression;
  const file = call.getSourceFile();
  const { line, character } = file.getLineAndCharacterOfPosition(named.getStart());
  return { file: file.fileName, line: line + 1, column: character + 1 };
}

/** Finds recorded calls again in the source, and follows them to their origin as generation does. */
export class TracedCalls {
  readonly origins: Origins;
  private readonly dependencies: Dependencies;
  private readonly byPlace = new Map<string, Map<string, Invocation>>();

  constructor(
    private readonly compiler: ts.Program,
    root: string,
  ) {
    this.origins = new Origins(compiler.getTypeChecker(), root);
    this.dependencies = new Dependencies(this.origins, new Reach(this.origins));
  }

  at({ file, line, column }: Location): Invocation | undefined {
    if (!this.byPlace.has(file)) this.byPlace.set(file, this.callsIn(file));
    return this.byPlace.get(file)!.get(`${line}:${column}`);
  }

  factsAt(site: Location): CallFacts | undefined {
    const call = this.at(site);
    if (!call) return undefined;
    const start = this.chainStartOf(call);
    return {
      dependency: this.dependencyOf(call),
      startsWork: this.startsWork(call),
      chainStart: start === call ? undefined : { ...placeOf(start), file: site.file },
    };
  }

  dependencyOf(call: Invocation): Dependency | undefined {
    const traced = this.origins.trace(call);
    if (traced.passages.length === 0 && traced.from !== 'global') return undefined;
    return this.dependencies.of([{ traced, node: call, as: 'call', onLoad: false }]);
  }

  /** `db.select()` for each call of `db.select().from(users).limit(1)`. The project's own functions start no chain. */
  chainStartOf(call: Invocation): Invocation {
    const callee = withoutCasts(calleeOf(call));
    const receiver = ts.isPropertyAccessExpression(callee) ? withoutCasts(callee.expression) : undefined;
    if (!receiver || !isInvocation(receiver) || ts.isNewExpression(receiver)) return call;
    const [own, before] = [call, receiver].map((each) => this.origins.trace(each).hops.at(-1));
    return own?.runs || !before || before.runs || before.makes ? call : this.chainStartOf(receiver);
  }

  private startsWork(call: Invocation): boolean {
    const last = this.origins.trace(call).passages.at(-1);
    const work = last && !last.file ? last.hops.filter(isWork) : [];
    const isConstruction = ({ kind }: SourceHop): boolean => kind === 'new';
    if (work.find((hop) => !isConstruction(hop))?.node !== call) return false;
    // A new document or row has many methods, and only those that answer later store it.
    return !work.some(isConstruction) || this.origins.checker.getTypeAtLocation(call).getProperty('then') !== undefined;
  }

  private callsIn(fileName: string): Map<string, Invocation> {
    const calls = new Map<string, Invocation>();
    const file = this.compiler.getSourceFile(fileName);
    if (!file) return calls;
    visitAll(file, (node) => {
      if (!isInvocation(node)) return;
      const { line, column } = placeOf(node);
      calls.set(`${line}:${column}`, node);
    });
    return calls;
  }
}
