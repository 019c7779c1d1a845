import { ORIGIN, type RequestParts } from '../../model/subject/request-parts';
import type { TypeText } from '../../model/test/reference';
import type { CallValue, Entry, Value } from '../../model/test/value';
import type { Imports } from '../file/imports';
import { printCall, printObject, quote } from './syntax';

type Print = (value: Value, name: string) => string;

function entriesOf(value: Value | undefined): Entry[] {
  const isMissing = (part: Value): boolean => part.kind === 'literal' && (part.value ?? null) === null;
  return value?.kind === 'object' ? value.entries.filter((entry) => !isMissing(entry.value)) : [];
}

/** The data of a form or in a request's body, which tests can share. */
export function contentsOf({ assembles, args: [parts] }: CallValue): Entry[] {
  if (assembles === 'form') return [{ key: 'fields', value: parts! }];
  if (assembles !== 'request') return [];
  const bodies = entriesOf(parts).filter(({ key }) => key === 'json' || key === 'form');
  return bodies.map(({ value }) => ({ key: 'body', value }));
}

function formMaker(imports: Imports): string {
  const signature = imports.typed ? '(fields: object): FormData' : '(fields)';
  return imports.helper(
    'formDataOf',
    (name) => `function ${name}${signature} {
const formData = new FormData();
for (const [name, value] of Object.entries(fields)) formData.set(name, value instanceof Blob ? value : String(value));
return formData;
}`,
  );
}

function jarMaker(imports: Imports, Response: string, type: TypeText | undefined): string {
  const signature = imports.typed ? '(entries: Record<string, string> = {})' : '(entries = {})';
  return imports.helper(
    'cookieJarOf',
    (name) => `function ${name}${signature} {
const jar = new ${Response}().cookies;
for (const [name, value] of Object.entries(entries)) jar.set(name, value);
return jar${imports.typed && type ? ` as unknown as ${imports.type(type)}` : ''};
}`,
  );
}

/** Cookies or headers as the argument that holds their texts, if there are any. */
function textsIn(table: Value, print: Print): string[] {
  const entries = entriesOf(table).map(({ key, value }): [string, string] => {
    const code = print(value, key);
    return [
      key,
      value.kind === 'literal' && code === String(value.value) && typeof value.value !== 'string' ? quote(code) : code,
    ];
  });
  return entries.length > 0 ? [printObject(entries)] : [];
}

/** One text from literal pieces and printed expressions. */
function concatenated(pieces: readonly (string | { code: string })[]): string {
  if (pieces.every((piece) => typeof piece === 'string')) return quote(pieces.join(''));
  const escaped = (text: string): string => quote(text).slice(1, -1).replace(/[`$]/g, '\\$&');
  return `\`${pieces.map((piece) => (typeof piece === 'string' ? escaped(piece) : `\${${piece.code}}`)).join('')}\``;
}

function requestArguments(parts: Value, print: Print): string[] {
  const part = (key: keyof RequestParts<unknown>): Value | undefined =>
    entriesOf(parts).find((entry) => entry.key === key)?.value;
  // A table of tests has a variable in the place of a literal.
  const piece = (value: Value, name: string, isEncoded = true): string | { code: string } => {
    const code = print(value, name);
    if (value.kind !== 'literal' || code !== quote(String(value.value)))
      return { code: isEncoded ? `encodeURIComponent(${code})` : code };
    return isEncoded ? encodeURIComponent(String(value.value)) : String(value.value);
  };
  const pairs = (key: 'query' | 'cookies', first: string, separator: string): (string | { code: string })[] =>
    entriesOf(part(key)).flatMap((entry, index) => [
      `${index > 0 ? separator : first}${entry.key}=`,
      piece(entry.value, entry.key),
    ]);
  const [path, method, json, other] = [part('path'), part('method'), part('json'), part('text') ?? part('form')];
  const url = concatenated([ORIGIN, path ? piece(path, 'path', false) : '/', ...pairs('query', '?', '&')]);
  const cookie = pairs('cookies', '', '; ');
  const headers = entriesOf(part('headers')).map(({ key, value }): [string, string] => [key, print(value, key)]);
  if (cookie.length > 0) headers.push(['cookie', concatenated(cookie)]);
  const options = Object.entries({
    method: method && print(method, 'method'),
    headers: headers.length > 0 ? printObject(headers) : undefined,
    body: json ? `JSON.stringify(${print(json, 'body')})` : other && print(other, 'body'),
  }).filter((entry): entry is [string, string] => entry[1] !== undefined && entry[1] !== quote('GET'));
  return options.length > 0 ? [url, printObject(options)] : [url];
}

/** A request, its headers or its cookies as a person would construct them, or a `FormData` from its fields. */
export function printAssembly(
  { assembles, args: [parts] }: CallValue,
  callee: string,
  type: TypeText | undefined,
  imports: Imports,
  print: Print,
): string {
  if (assembles === 'request') return printCall(callee, requestArguments(parts!, print), true);
  if (assembles === 'headers') return printCall(callee, textsIn(parts!, print), true);
  if (assembles === 'cookies') return printCall(jarMaker(imports, callee, type), textsIn(parts!, print));
  const fields = print(parts!, 'fields');
  return fields === '{}' ? printCall(callee, [], true) : printCall(formMaker(imports), [fields]);
}
