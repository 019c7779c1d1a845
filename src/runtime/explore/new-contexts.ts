import { Script } from 'node:vm';

/** The text of a probed function may be run in a context of its own, where its probes need their global too. */
export function shareWithNewContexts(name: string, value: unknown): void {
  const { prototype } = Script;
  prototype.runInContext = new Proxy(Reflect.get(prototype, 'runInContext'), {
    apply(run, script, args: [context: object]) {
      if (!(name in args[0])) Reflect.defineProperty(args[0], name, { value, configurable: true, writable: true });
      return Reflect.apply(run, script, args) as unknown;
    },
  });
}
