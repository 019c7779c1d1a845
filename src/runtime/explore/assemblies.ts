import { ORIGIN, type RequestParts } from '../../model/subject/request-parts';
import type { Assembly } from '../../model/subject/shape';

/** A part that is missing is left out, as the printed test does. */
function pairsOf(table: Record<string, unknown> = {}): [string, string][] {
  return Object.entries(table).flatMap(([name, value]) => ((value ?? null) === null ? [] : [[name, String(value)]]));
}

function joined(table: Record<string, unknown> | undefined, separator: string): string {
  return pairsOf(table)
    .map(([name, value]) => `${name}=${encodeURIComponent(value)}`)
    .join(separator);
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

/** A real request or `FormData` of the class `Made`, from the object that holds its parts. */
export function assembled(assembly: Assembly, Made: unknown, parts: unknown): unknown {
  if (assembly === 'request') return requestOf(Made as typeof Request, parts as RequestParts<unknown>);
  const form = new (Made as typeof FormData)();
  for (const [name, value] of Object.entries(parts as object))
    form.set(name, value instanceof Blob ? value : String(value));
  return form;
}
