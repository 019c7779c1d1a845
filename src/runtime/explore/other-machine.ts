import { syncBuiltinESMExports } from 'node:module';
import os from 'node:os';
import type { SeamStubs } from './seams';

const LOCALE = 'de-DE';

type Formatter = (this: unknown, locale?: unknown, ...rest: unknown[]) => unknown;

function replace(owner: object, key: string, value: unknown): () => void {
  const original = Object.getOwnPropertyDescriptor(owner, key);
  if (!original?.configurable) return () => {};
  Object.defineProperty(owner, key, { value, configurable: true, enumerable: original.enumerable });
  return () => void Object.defineProperty(owner, key, original);
}

function withOtherLocale(owner: object, key: string): () => void {
  const localized = ([locale, ...rest]: unknown[]): unknown[] => [
    locale === 'default' ? LOCALE : (locale ?? LOCALE),
    ...rest,
  ];
  const standIn = new Proxy(Reflect.get(owner, key) as Formatter, {
    apply: (target, self, args) => Reflect.apply(target, self, localized(args)),
    construct: (target, args) => Reflect.construct(target, localized(args)),
  });
  return replace(owner, key, standIn);
}

/** Does some work as if on another system in another country. Only the paths that the file under test joins itself change. */
export async function onOtherMachine<Result>(seams: SeamStubs, work: () => Promise<Result>): Promise<Result> {
  const restorers = [
    replace(os, 'EOL', os.EOL === '\n' ? '\r\n' : '\n'),
    withOtherLocale(Number.prototype, 'toLocaleString'),
    ...['toLocaleString', 'toLocaleDateString', 'toLocaleTimeString'].map((key) =>
      withOtherLocale(Date.prototype, key),
    ),
    ...['NumberFormat', 'DateTimeFormat', 'RelativeTimeFormat', 'ListFormat'].map((key) => withOtherLocale(Intl, key)),
  ];
  syncBuiltinESMExports();
  seams.usesOtherSeparator = true;
  try {
    return await work();
  } finally {
    seams.usesOtherSeparator = false;
    for (const restore of restorers) restore();
    syncBuiltinESMExports();
  }
}
