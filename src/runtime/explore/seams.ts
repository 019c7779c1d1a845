import { isBuiltin } from 'node:module';
import path from 'node:path';
import { isDeepStrictEqual, types } from 'node:util';
import { spoilsTest, type OutsideAccess } from '../../model/boundary/outside';
import type { ObjectShape, Shapes } from '../../model/subject/shape';
import type { Seam } from '../../model/subject/subject';
import { dottedName, type Reference } from '../../model/test/reference';
import type { Scenario } from '../../model/test/scenario';
import { classNameOf, ownValue } from '../reflection';
import { isCrash } from './crashes';
import type { SeamHandler } from './probes';
import type { World } from './world';

/** Answers the calls to imports as the scenario says, and learns from the runs which real ones need a stub after all. */
export class SeamStubs {
  /** The seams that the current execution called. */
  reached = new Set<string>();
  /** What the current execution did that makes it unfit for a test, such as "reaches outside through fs.rm". */
  outsideAccess: string | undefined;
  /** A seam was found to need a stub, so the current execution is worth repeating. */
  learned = false;
  /** Makes the paths that Node's `path` builds look as they do on a system with the other separator. */
  usesOtherSeparator = false;
  private readonly byKey: Map<string, Seam>;
  private readonly stubbed: Set<string>;
  /** Whether a function makes an equal object when it is called again. */
  private readonly isRepeatable = new Map<string, boolean>();
  /** Real calls that have not ended, oldest first. */
  private running: string[] = [];
  /** Those that the current execution has added to the global object. */
  private globals: string[] = [];

  constructor(
    seams: readonly Seam[],
    private readonly shapes: Shapes,
  ) {
    this.byKey = new Map(seams.map((seam) => [seam.key, seam]));
    this.stubbed = new Set(seams.filter((seam) => seam.stub === 'always').map((seam) => seam.key));
  }

  /**
   * Notes that the code reached outside. Returns true if a stub will prevent that next time, or if the access does not
   * spoil a test, as a synchronous read does not.
   */
  noteAccess(access: OutsideAccess): boolean {
    const isMended = this.blameRunningCall();
    if (isMended || spoilsTest(access)) this.outsideAccess ??= `reaches outside through ${access.api}`;
    return isMended || !spoilsTest(access);
  }

  /** `isCollaborator` tells the values that the subject was given to work with, from those given to the action. */
  handlerFor(scenario: Scenario, world: World, isCollaborator: (id: number) => boolean): SeamHandler {
    this.reached = new Set();
    this.running = [];
    this.outsideAccess = undefined;
    this.learned = false;
    const { running } = this;
    world.isStubbed = (callee) =>
      scenario.stubs.some(({ seam }) => dottedName(this.byKey.get(seam)!.callee) === dottedName(callee));
    const handler: SeamHandler = {
      noteGap: (what) => {
        this.blameRunningCall();
        this.outsideAccess ??= `needs ${what} of a module that is replaced`;
      },
      call: (key, args, self, proceed) => {
        const seam = this.byKey.get(key)!;
        this.reached.add(key);
        // Other code cannot work with a double of a library's object, whose insides are unknown.
        if (
          seam.stub !== 'never' &&
          args.some((argument) => this.isLibraryDouble(seam, world, argument, isCollaborator))
        )
          this.stubbed.add(key);
        let stub = scenario.stubs.find((each) => each.seam === key);
        if (!stub && (this.stubbed.has(key) || (seam.role === 'context' && proceed() === undefined))) {
          world.incomplete ||= !world.filler;
          if (!world.filler) throw new Error(`${key} has no stub.`);
          scenario.stubs.push((stub = { seam: key, mock: world.filler.stub(key) }));
        }
        if (!stub) return this.callForReal(seam, args, proceed, running, world);
        const mock =
          world.values.get(stub.mock.id!) ??
          world.build(stub.mock, key.split(/[ .]/).at(-1), key.split(/[ .]/).slice(0, -1));
        return Reflect.apply(mock as () => unknown, self, args);
      },
    };
    this.globals = scenario.stubs.map(({ seam }) => seam).filter((key) => this.byKey.get(key)!.role === 'global');
    for (const key of this.globals) {
      const get = (): unknown => handler.call(key, [], undefined, () => undefined);
      Object.defineProperty(globalThis, key, { get, configurable: true });
    }
    return handler;
  }

  removeGlobals(): void {
    for (const key of this.globals) Reflect.deleteProperty(globalThis, key);
  }

  private callForReal(seam: Seam, args: unknown[], proceed: () => unknown, running: string[], world: World): unknown {
    const { key, callee } = seam;
    running.push(key);
    let result: unknown;
    try {
      result = proceed();
    } catch (error) {
      // A call with only literal arguments, such as `config.get('mode')`, crashes only for want of a running
      // application, so it is stubbed.
      if (seam.stub === 'ambient' && isCrash(error, [])) this.mustStub(key);
      throw error;
    } finally {
      // A handler on the promise would hide an unhandled rejection, so an async call counts as running to the end.
      if (!types.isPromise(result)) running.splice(running.lastIndexOf(key), 1);
    }
    if (this.usesOtherSeparator && typeof result === 'string' && buildsPath(callee))
      return result.replaceAll(path.sep, path.sep === '/' ? '\\' : '/');
    const isBuilder = isOfPackage(callee) && callee.path.length === 0;
    const isInstance = typeof result === 'object' && classNameOf(result) !== undefined && !types.isPromise(result);
    const isTagged = ownValue(args[0], 'raw') !== undefined;
    if (
      isBuilder &&
      isInstance &&
      !isTagged &&
      !seam.constructs &&
      !args.some((argument) => typeof argument === 'function')
    )
      world.built.set(result, { callee, args, isRepeatable: () => this.repeats(key, result, proceed) });
    return result;
  }

  private repeats(key: string, result: unknown, proceed: () => unknown): boolean {
    if (!this.isRepeatable.has(key)) this.isRepeatable.set(key, isDeepStrictEqual(result, proceed()));
    return this.isRepeatable.get(key)!;
  }

  /** Stubs from now on the call in the file under test that is under way, if it can be stubbed. */
  private blameRunningCall(): boolean {
    const culprit = this.running.at(-1);
    const canStub = culprit !== undefined && this.byKey.get(culprit)!.stub !== 'never';
    if (canStub) this.mustStub(culprit);
    return canStub;
  }

  private mustStub(key: string): void {
    this.learned ||= !this.stubbed.has(key);
    this.stubbed.add(key);
  }

  private isLibraryDouble(
    seam: Seam,
    world: World,
    argument: unknown,
    isCollaborator: (id: number) => boolean,
  ): boolean {
    const value = world.objects.get(argument)?.value;
    const shape = value && (this.shapes[value.shape] as ObjectShape);
    if (!shape || shape.local) return false;
    if (shape.isOpaque && shape.role === 'data' && isOfPackage(seam.callee)) return true;
    return shape.unresolved.some((member) => member.isMethod) && isCollaborator(value.id!);
  }
}

function isOfPackage({ module }: Reference): boolean {
  return module !== undefined && !path.isAbsolute(module) && !isBuiltin(module);
}

function buildsPath(callee: Reference): boolean {
  const isNative = /^(node:)?path$/.test(callee.module ?? '') && !dottedName(callee).includes('posix');
  return isNative && /^(join|normalize|relative|resolve)$/.test(callee.path.at(-1) ?? callee.exported ?? '');
}
