import path from 'node:path';
import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { UserError } from '../../model/errors';
import { escapeRegExp } from '../../model/words/text-patterns';
import { readTextFile } from '../../project/files/text-file';

export interface MapEntry {
  author: string;
  pattern: RegExp;
  isAbsolute: boolean;
}

const PROLOG = /(?:\s|<\?[^]*?\?>|<!--(?:(?!-->)[^])*-->)*/.source;
const QUOTED = /"[^"]*"|'[^']*'/.source;
const INTERNAL_SUBSET = String.raw`\[(?:<!--(?:(?!-->)[^])*-->|${QUOTED}|(?!<!--)[^\]"'])*\]`;
const DOCTYPE = new RegExp(`^(${PROLOG})(<!DOCTYPE(?:${QUOTED}|${INTERNAL_SUBSET}|[^>["'])*>)`);
const WILDCARDS: Record<string, string> = { '?': '[^/]', '*': '[^/]*', '**': '.*' };

export function pathPattern(glob: string): RegExp {
  const parts = glob
    .replaceAll('\\', '/')
    .replace(/^\.\//, '')
    .split(/((?<=^|\/)\*{2,}\/|\*+|\?)/);
  const source = parts.map((part, index) => (index % 2 === 0 ? escapeRegExp(part) : wildcardPattern(part)));
  return new RegExp(`^${source.join('')}$`, 'su');
}

/** The parser never sees the DOCTYPE, so it has nothing to fetch or expand. Lines keep their numbers. */
function withoutDoctype(xml: string): string {
  return xml.replace(DOCTYPE, (_, before: string, doctype: string) => before + doctype.replace(/[^\n]/g, ''));
}

export function readAuthorMap(file: string): MapEntry[] {
  const refuse = (cause: string): never => {
    throw new UserError(cause, 'It takes <authorship> with <file author="…" path="…"/> entries.');
  };
  const xml = withoutDoctype(readTextFile(file).text);
  const verdict = XMLValidator.validate(xml);
  if (verdict !== true) refuse(`${file}:${verdict.err.line} is not well-formed XML: ${verdict.err.msg}`);
  if (xml.replace(/<!--[^]*?-->/g, '').includes('<!DOCTYPE')) refuse(`${file} has a DOCTYPE that is out of place.`);
  const parser = new XMLParser({
    ignoreAttributes: false,
    attributeNamePrefix: '@',
    // Without this, references such as &#233; are not decoded.
    htmlEntities: true,
    isArray: (name) => name === 'file',
  });
  const { authorship } = parser.parse(xml) as { authorship?: { file?: Record<string, string | undefined>[] } };
  if (authorship === undefined) refuse(`${file} has no <authorship> element at its root.`);
  return (authorship!.file ?? []).map(({ '@author': author, '@path': glob }, index) =>
    author && glob
      ? { author, pattern: pathPattern(glob), isAbsolute: path.win32.isAbsolute(glob) }
      : refuse(`Entry ${index + 1} of ${file} has no ${author ? 'path' : 'author'}.`),
  );
}

function wildcardPattern(wildcard: string): string | undefined {
  return wildcard.endsWith('/') ? '(?:.*/)?' : WILDCARDS[wildcard.slice(0, 2)];
}
