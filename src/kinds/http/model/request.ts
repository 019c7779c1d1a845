import { descendants, type Value } from '../../../model/test/value';
import type { Endpoint, RequestInput } from './endpoint';
import { variablesOf } from './route-pattern';
import { pathOf, type Variant } from './route-variants';

type Scalar = string | number | boolean;

/** The arguments of a step as the request that they stand for. */
export interface HttpRequest {
  variant: Variant;
  path: string;
  query: [string, Scalar | Scalar[]][];
  headers: [string, string][];
  body?: Value;
  attached?: Value;
}

const HEADER_NAME = /^[\w-]+$/;
const HEADER_VALUE = /^[!-~]([ -~]*[!-~])?$/;
/** A client would drop or resolve an empty or dotted segment, and cannot encode half a character. */
const UNFIT_IN_PATH = /(^|\/)\.{0,2}(\/|$)|\p{Cs}/u;

function scalarOf(value: Value): Scalar | undefined {
  const held = value.kind === 'literal' ? value.value : undefined;
  if (typeof held === 'number') return Number.isFinite(held) && !Object.is(held, -0) ? held : undefined;
  return typeof held === 'boolean' || (typeof held === 'string' && !/\p{Cs}/u.test(held)) ? held : undefined;
}

/** Undefined unless every entry can be read. */
function entriesOf<Read>(
  value: Value | undefined,
  read: (entry: Value, key: string) => Read | undefined,
): [string, Read][] | undefined {
  if (value?.kind !== 'object') return value ? undefined : [];
  const entries = value.entries.map(({ key, value: entry }) => [key, read(entry, key)] as [string, Read]);
  return entries.some(([, each]) => each === undefined) ? undefined : entries;
}

/** One item would arrive as plain text, so a list has at least two. */
function queryValueOf(value: Value): Scalar | Scalar[] | undefined {
  if (value.kind !== 'array') return scalarOf(value);
  const items = value.items.map(scalarOf).filter((item) => item !== undefined);
  return items.length > 1 && items.length === value.items.length ? items : undefined;
}

function headerValueOf(value: Value, name: string): string | undefined {
  const text = String(scalarOf(value) ?? '');
  return HEADER_NAME.test(name) && HEADER_VALUE.test(text) ? text : undefined;
}

function isJson(body: Value): boolean {
  const isPlain = (part: Value): boolean =>
    part.kind === 'literal'
      ? part.value === null || scalarOf(part) !== undefined
      : ['object', 'array', 'reference'].includes(part.kind);
  return (body.kind === 'object' || body.kind === 'array') && descendants([body]).every(isPlain);
}

export function inputOf({ inputs }: Endpoint, args: readonly Value[], input: RequestInput): Value | undefined {
  return args[inputs.indexOf(input)];
}

/** Undefined when no request could carry these values. */
export function requestOf(endpoint: Endpoint, args: readonly Value[]): HttpRequest | undefined {
  const input = (name: RequestInput): Value | undefined => inputOf(endpoint, args, name);
  const [chosen, body, attached] = [input('path'), input('body'), input('attached')];
  const variant = endpoint.variants.find(({ pattern }) => !chosen || pattern === scalarOf(chosen));
  const params = new Map(entriesOf(input('params'), scalarOf));
  const query = entriesOf(input('query'), queryValueOf);
  const headers = entriesOf(input('headers'), headerValueOf);
  const textOf = (name: string): string => String(params.get(name) ?? '');
  if (!variant || !query || !headers || args.length !== endpoint.inputs.length) return undefined;
  if (variablesOf(variant.parts).some(({ name }) => UNFIT_IN_PATH.test(textOf(name)))) return undefined;
  if ((body && !isJson(body)) || (attached && attached.kind !== 'object')) return undefined;
  return { variant, path: pathOf(variant, textOf), query, headers, body, attached };
}

/** For a skeleton whose placeholders no request could carry. */
export function bareRequest({ variants: [variant] }: Endpoint): HttpRequest {
  return { variant: variant!, path: pathOf(variant!, () => '1'), query: [], headers: [] };
}

/** The path with its query string. */
export function urlOf({ path, query }: HttpRequest): string {
  const pairs = query.flatMap(([key, value]) => [value].flat().map((item): [string, string] => [key, String(item)]));
  return pairs.length > 0 ? `${path}?${new URLSearchParams(pairs)}` : path;
}
