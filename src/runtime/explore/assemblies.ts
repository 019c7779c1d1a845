import { ORIGIN, type RequestParts } from '../../model/subject/request-parts';
import type { Assembly } from '../../model/subject/shape';
import { isObject } from '../reflection';

/** A part that is missing is left out, as the printed test does. */
function pairsOf(table: Record<string, unknown> = {}): [string, string][] {
  return Object.entries(table).flatMap(([name, value]) => ((value ?? null) === null ? [] : [[name, String(value)]]));
}

function joined(table: Record<string, unknown> | undefined, separator: string): string {
  return pairsOf(table)
    .map(([name, value]) => `${name}=${encodeURIComponent(value)}`)
    .join(separator);
}

type Method = (...args: unknown[]) => unknown;

/** What the search knows of a cookie jar or of headers that the code was given. */
export interface WatchedStore {
  live: object;
  /** The names of the entries that the code has set or deleted. */
  written: Set<string>;
  /** Reads an entry without inventing it. */
  peek(name: string): unknown;
}

/** Takes an entry from `table` when it is first asked for, so that the search invents only those that the code reads. */
function filledOnDemand(live: object, table: Record<string, unknown>): WatchedStore {
  const [known, written] = [new Set<string>(), new Set<string>()];
  const real = Object.getPrototypeOf(live) as Record<string, Method>;
  const fill = (name: string): void => {
    if (known.has(name) || written.has(name)) return;
    known.add(name);
    const value = table[name] ?? null;
    if (isObject(value)) throw new TypeError('A cookie or a header holds a text.');
    if (value !== null) real.set!.call(live, name, String(value));
  };
  for (const name of Object.keys(table)) fill(name);
  for (const method of ['get', 'getAll', 'has', 'set', 'delete'].filter((each) => each in real)) {
    const value: Method = (...args) => {
      const name: unknown = isObject(args[0]) ? Reflect.get(args[0], 'name') : args[0];
      if (typeof name === 'string' && /^(set|delete)$/.test(method)) written.add(name);
      else if (typeof name === 'string') fill(name);
      return real[method]!.apply(live, args);
    };
    Object.defineProperty(live, method, { value, configurable: true });
  }
  return { live, written, peek: (name) => real.get!.call(live, name) };
}

/** The real jar of a response of the class `Made`. */
export function jarOf(Made: unknown, cookies: unknown): WatchedStore {
  return filledOnDemand(new (Made as new () => { cookies: object })().cookies, cookies as Record<string, unknown>);
}

function requestOf(Made: typeof Request, parts: RequestParts<unknown>): Request {
  const { method, path = '/', query, headers, cookies, json, text, form } = parts;
  const [search, cookie] = [joined(query, '&'), joined(cookies, '; ')];
  if (!String(path).startsWith('/')) throw new RangeError('A path starts with a slash.');
  return new Made(`${ORIGIN}${String(path)}${search && `?${search}`}`, {
    method: method as string | undefined,
    headers: [...pairsOf(headers), ...pairsOf(cookie ? { cookie } : {})],
    body: (json === undefined ? (text ?? form) : JSON.stringify(json)) as string | FormData | undefined,
  });
}

/** A real request, or a part of one, by way of the class `Made`, from the object that holds its parts. */
export function assembled(assembly: Exclude<Assembly, 'cookies'>, Made: unknown, parts: unknown): unknown {
  if (assembly === 'request') return requestOf(Made as typeof Request, parts as RequestParts<unknown>);
  const table = parts as Record<string, unknown>;
  if (assembly === 'headers') return filledOnDemand(new (Made as typeof Headers)(), table).live;
  const form = new (Made as typeof FormData)();
  for (const [name, value] of Object.entries(table)) form.set(name, value instanceof Blob ? value : String(value));
  return form;
}
