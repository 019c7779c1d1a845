import { DOM_GAPS, keyOfGap, MATCHING_MEDIA, MEDIA_GAP } from '../model/dom-gaps';

function evaluated(standIn: string): () => unknown {
  return new Function(`return ${standIn};`)() as () => unknown;
}

/** Gives the DOM environment what it lacks. `onUse` is told of each use, so that a test brings only what it needs. */
export function fillGaps(onUse: (key: string) => void, matchesMedia: () => boolean): () => void {
  const restorers = DOM_GAPS.flatMap((gap) => {
    const { name, owner: className, standIn, isHollow } = gap;
    const owner: object = className ? Object(Reflect.get(globalThis, className)).prototype : globalThis;
    const original: unknown = Reflect.get(owner, name);
    if (original !== undefined && !(isHollow && /notImplemented/.test(String(original)))) return [];
    const watched = new Proxy(evaluated(standIn), {
      apply: (target, self, args) => {
        onUse(keyOfGap(gap));
        return Reflect.apply(gap === MEDIA_GAP && matchesMedia() ? evaluated(MATCHING_MEDIA) : target, self, args);
      },
      construct: (target, args) => (onUse(keyOfGap(gap)), Reflect.construct(target, args)),
    });
    Reflect.set(owner, name, watched);
    return [() => (original ? Reflect.set(owner, name, original) : Reflect.deleteProperty(owner, name))];
  });
  return () => restorers.forEach((restore) => restore());
}

/** Has the browser say that it is offline, until the function that it returns is called. */
export function disconnect(): () => void {
  const navigator: object = Reflect.get(globalThis, 'navigator');
  Object.defineProperty(navigator, 'onLine', { value: false, configurable: true });
  return () => void Reflect.deleteProperty(navigator, 'onLine');
}
