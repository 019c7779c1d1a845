import nodeTimers from 'node:timers';

const WAKING_MS = 10;

interface ZoneApi {
  root: {
    scheduleMacroTask(source: string, work: () => void, data: object, start: (task: { invoke(): void }) => void): void;
  };
}

/**
 * Once an event's handler has left a promise rejected, zone.js may hold back all promise jobs, ours too, until it next
 * runs a task. The pinned clock starts none, so an empty one runs now and then.
 */
export function keepZoneAwake(): void {
  const zone = Reflect.get(globalThis, 'Zone') as ZoneApi | undefined;
  const wake = (): void => {
    let task: { invoke(): void } | undefined;
    zone!.root.scheduleMacroTask(
      'wake',
      () => {},
      {},
      (scheduled) => (task = scheduled),
    );
    task!.invoke();
  };
  if (zone) nodeTimers.setInterval(wake, WAKING_MS).unref();
}
