import { promisify } from 'node:util';
import type { ModuleHost } from '../../model/exchange/hosted';
import { inFormat, PROMISIFIED, RESULT, type ModuleMock, type StandIn } from '../../model/test/module-mock';
import { cloneData } from './cloning';
import type { Modules } from './modules';
import type { SearchProbes } from './probes';

type Fields = Record<string | symbol, unknown>;

/** What the language and the runners ask of any object. */
const ASKED_OF_ALL = /^(then|toJSON|__esModule|default|\$\$typeof|asymmetricMatch|nodeType)$/;

/** Makes the live form of the stand-ins that the printed test will declare. Their mocks answer as the scenario says. */
class LiveStandIns {
  constructor(
    private readonly probes: SearchProbes,
    private readonly modules: Modules,
  ) {}

  build(standIn: StandIn, original: unknown, isRoot = false): unknown {
    if (standIn.kind === 'data') return cloneData(standIn.data);
    const live = this.base(standIn) as Fields;
    if (standIn.keepsOriginal) Object.assign(live, original);
    for (const [key, member] of standIn.members) {
      if (key === RESULT) continue;
      let value = this.build(member, member.keepsOriginal ? (original as Fields | undefined)?.[key] : undefined);
      const { seam } = member;
      const slot =
        member.kind === 'data' && seam !== undefined
          ? { get: () => this.probes.route(seam, [], undefined, () => value), set: (given: unknown) => (value = given) }
          : { value, writable: true };
      Object.defineProperty(live, key === PROMISIFIED ? promisify.custom : key, {
        ...slot,
        enumerable: true,
        configurable: true,
      });
    }
    return isRoot || standIn.keepsOriginal || standIn.kind !== 'object' ? live : this.watched(live, standIn.name);
  }

  private base({ kind, seam, members, name, handler, registry }: StandIn): object {
    const { probes, modules } = this;
    if (kind === 'class') return { [name]: class {} }[name]!;
    if (kind === 'object') return {};
    if (kind === 'wrapper') return (...args: unknown[]) => args[handler!];
    if (kind === 'unanswered') return () => probes.seams?.noteGap(name);
    const result = kind === 'maker' ? this.build(members.get(RESULT)!, undefined) : undefined;
    return function (this: unknown, ...args: unknown[]): unknown {
      if (registry) modules.register(registry, args);
      return seam === undefined ? result : probes.route(seam, args, this, () => undefined);
    };
  }

  /** Code in another file may want more of a stand-in than the source does. */
  private watched(live: Fields, name: string): unknown {
    const lack = (what: string): undefined => void this.probes.seams?.noteGap(what);
    return new Proxy(live, {
      get: (target, key) =>
        key in target || typeof key === 'symbol' || ASKED_OF_ALL.test(key) ? target[key] : lack(`${name}.${key}`),
    });
  }
}

/** Has the runner replace the modules, which must happen before the source is imported. */
export async function replaceModules(
  mocks: readonly ModuleMock[],
  host: ModuleHost,
  probes: SearchProbes,
  modules: Modules,
): Promise<void> {
  const standIns = new LiveStandIns(probes, modules);
  // An original that is loaded for a partial mock must find the others in place.
  const needsOriginal = ({ exports }: ModuleMock): number => Number(exports.keepsOriginal === true);
  for (const mock of mocks.toReversed().toSorted((a, b) => needsOriginal(a) - needsOriginal(b))) {
    const { module, habit } = mock;
    if (habit?.searchesWith === 'nothing') continue;
    if (habit?.searchesWith === 'request') await host.replace!(module);
    else if (habit?.factory) {
      const factory = new Function('vi', 'jest', `return ${habit.factory.script}`)(
        host.library,
        host.library,
      ) as () => unknown;
      await host.replace!(module, factory);
    } else {
      const { exports, marksEsModule } = inFormat(mock, host.format);
      const make = (original: unknown): unknown =>
        Object.assign(standIns.build(exports, original, true) as object, marksEsModule && { __esModule: true });
      await host.replace!(module, make, exports.keepsOriginal);
    }
  }
}
