import fs from 'node:fs';
import { Server, Socket } from 'node:net';
import { FAKE_CLOCK, type Observation } from '../../model/trace/record';
import type { CallSite } from '../../model/trace/site';
import { classNameOf, getOwnPropertyDescriptor, isObject, isProxy, keys, nameOf, ownValue } from '../reflection';
import { callsOf, mockBehind, mockLibraryOf } from './mocks';

const { existsSync } = fs;
const { getOwnPropertyNames, is } = Object;

const OF_THE_CLOCK = /^globalThis\.(Date|Intl|Temporal|performance|queueMicrotask|(set|clear|request|cancel)[A-Z]\w+)$/;

type Place = Pick<Observation, 'site' | 'testSite' | 'inHook'>;

export function placeOf(site: CallSite): Place {
  return { site: site.at, inHook: site.inTest === 'hook' };
}

/** A global that is a getter is left out: Node turns many into plain values when they are first read. */
function sharedState(): Map<string, unknown> {
  const state = new Map<string, unknown>();
  for (const name of keys(process.env)) state.set(`process.env.${name}`, process.env[name]);
  for (const name of getOwnPropertyNames(globalThis)) {
    const descriptor = getOwnPropertyDescriptor(globalThis, name);
    if (!name.startsWith('__')) state.set(`globalThis.${name}`, descriptor?.get ? sharedState : descriptor?.value);
  }
  return state;
}

/** Finds out what a test leaves behind. Each suspicion is noted when it arises and checked when the test has ended. */
export class Leftovers {
  private readonly stateBefore = sharedState();
  private readonly suspicions = new Map<unknown, () => Observation | false>();

  note(kind: Observation['kind'], name: string, place: Place): void {
    this.suspect(`${kind} ${name}`, () => ({ kind, name, ...place }));
  }

  timer(timer: unknown, name: string, place: Place): void {
    const isOpen = (): boolean => ownValue(timer, '_destroyed') === false && (timer as NodeJS.Timeout).hasRef();
    this.suspect(timer, () => isOpen() && { kind: 'open-timer', name, ...place });
  }

  /** Takes what a call returned, which may be a server, a socket or a file watcher. */
  handle(handle: unknown, name: string, place: Place): void {
    if (!isObject(handle) || isProxy(handle)) return;
    const watch = (kind: Observation['kind'], isOpen: () => boolean): void =>
      this.suspect(handle, () => isOpen() && { kind, name, ...place });
    if (handle instanceof Server) watch('open-server', () => handle.listening);
    else if (handle instanceof Socket) watch('open-socket', () => !handle.destroyed && !handle.writableEnded);
    // Node exports no class for a watcher, and drops its native handle when it is closed.
    else if (classNameOf(handle) === 'FSWatcher') watch('open-watcher', () => isObject(ownValue(handle, '_handle')));
  }

  /** Call it before the file is written. */
  file(name: string, place: Place): void {
    const existed = existsSync(name);
    this.suspect(`file ${name}`, () => !existed && existsSync(name) && { kind: 'file-left-behind', name, ...place });
  }

  /** Call it before the field is written. A field that a hook sets is under the test file's control. */
  staticField(owner: unknown, site: CallSite, place: Place): void {
    if (typeof owner !== 'function') return;
    const name = `${nameOf(owner)}.${site.member}`;
    const before = ownValue(owner, site.member!);
    const changed = (): boolean => site.inTest !== 'hook' && !is(before, ownValue(owner, site.member!));
    this.suspect(`field ${name}`, () => changed() && { kind: 'state-left-changed', name, ...place });
  }

  replacedMember(object: unknown, site: CallSite): void {
    const isStillMocked = (): boolean => {
      const descriptor =
        isObject(object) && !isProxy(object) ? getOwnPropertyDescriptor(object, site.member!) : undefined;
      return mockLibraryOf(descriptor?.value ?? descriptor?.get) !== undefined;
    };
    // An automocked module's members are mocks before the test replaces them.
    if (isStillMocked()) return;
    this.suspect(
      `spy ${site.text}`,
      () => isStillMocked() && { kind: 'mock-not-restored', name: site.text, ...placeOf(site) },
    );
  }

  stub(result: unknown, site: CallSite): void {
    const mock = mockBehind(result);
    if (!mock) return;
    const calls = callsOf(mock);
    const before = calls.length;
    const isUsed = (): boolean => calls.length > before || (callsOf(mock) !== calls && callsOf(mock).length > 0);
    this.suspect(site, () => ({ kind: isUsed() ? 'used-stub' : 'unused-stub', name: site.text, ...placeOf(site) }));
  }

  check(): Observation[] {
    const after = sharedState();
    const changed = [...new Set([...this.stateBefore.keys(), ...after.keys()])].filter((name) => {
      const [was, now] = [this.stateBefore.get(name), after.get(name)];
      return !is(was, now) && was !== sharedState && !this.suspicions.has(`spy ${name}`);
    });
    const isClockFake = changed.includes('globalThis.Date');
    return [
      ...[...this.suspicions.values()].map((verdict) => verdict()).filter((observation) => observation !== false),
      ...(isClockFake ? [FAKE_CLOCK, ...changed.filter((name) => !OF_THE_CLOCK.test(name))] : changed).map(
        (name): Observation => ({ kind: 'state-left-changed', name }),
      ),
    ];
  }

  private suspect(key: unknown, verdict: () => Observation | false): void {
    if (!this.suspicions.has(key)) this.suspicions.set(key, verdict);
  }
}
