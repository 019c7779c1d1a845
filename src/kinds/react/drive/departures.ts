import type { Watcher } from '../../dom/drive/toolkit';
import type { Sight } from '../../dom/model/screen';

type Departure = Sight & { of: 'departure' };

/** Puts a copy in the place of `location`, as jsdom neither navigates nor lets a spy on its own. */
export class Departures {
  private readonly original = Object.getOwnPropertyDescriptor(globalThis, 'location');

  watch(): Watcher {
    this.stop();
    const real = Reflect.get(globalThis, 'location') as { href: string };
    let called: Departure | undefined;
    const going =
      (by: Departure['by']) =>
      (url: unknown): void => {
        called = typeof url === 'string' ? { of: 'departure', by, value: url } : undefined;
      };
    const value = { ...real, assign: going('assign'), replace: going('replace') };
    Object.defineProperty(globalThis, 'location', { value, configurable: true, writable: true });
    return () => {
      if (value.href !== real.href) return [{ of: 'departure', by: 'href', value: value.href }];
      return called ? [called] : [];
    };
  }

  stop(): void {
    if (this.original) Object.defineProperty(globalThis, 'location', this.original);
  }
}
