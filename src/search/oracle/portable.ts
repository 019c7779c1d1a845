import type { Reference } from '../../model/test/reference';
import type { Expected } from '../../model/test/scenario';
import { escapeRegExp } from '../../model/words/text-patterns';
import { onOtherMachine } from '../../runtime/explore/other-machine';
import type { Search } from '../search';
import type { Chosen } from '../suite';
import { findCheck } from './expectations';

const PATH_JOIN: Reference = { module: 'node:path', exported: 'default', name: 'path', path: ['join'] };
const TOKEN = /[\p{L}\d]+|[^\p{L}\d]+/gu;

function literalPattern(text: string): string {
  return escapeRegExp(text).replaceAll('\n', '\\n').replaceAll('\r', '\\r');
}

/** A pattern for a token that two machines write differently. */
function eitherPattern(here: string, there: string): string {
  if (here.replaceAll('\n', '\r\n') === there) return literalPattern(here).replaceAll('\\n', '\\r?\\n');
  if (here.replaceAll('/', '\\') === there) return here.split('/').map(literalPattern).join('[\\\\/]');
  return /[\p{L}\d]/u.test(here) ? '.+' : '\\W+';
}

/** What a test can expect of a text that Windows, in another country, spells as `there`. */
function portableText(here: string, there: string): Expected {
  if (/^[^\s\\]+$/.test(here) && here.replaceAll('/', '\\') === there) {
    const parts = here.split(/(?<!^)\//).map((value): Expected => ({ kind: 'literal', value }));
    return { kind: 'made', callee: PATH_JOIN, constructs: false, args: parts };
  }
  const [own = [], other = []] = [here, there].map((text): string[] => text.match(TOKEN) ?? []);
  if (own.length === other.length) {
    const parts = own.map((token, index) =>
      token === other[index] ? literalPattern(token) : eitherPattern(token, other[index]!),
    );
    return { kind: 'text-matching', source: `^${parts.join('').replace(/(\.\+|\\W\+){2,}/g, '.+')}$` };
  }
  const start = own
    .slice(
      0,
      own.findIndex((token, index) => token !== other[index]),
    )
    .join('');
  return /\p{L}/u.test(start) ? { kind: 'text-containing', text: start } : { kind: 'any', type: 'String' };
}

/** The expectation with each text that differs elsewhere made to hold on both machines. */
function portable(here: Expected, there: Expected | undefined): Expected {
  if (here.kind === 'literal' && there?.kind === 'literal') {
    const differs = typeof here.value === 'string' && typeof there.value === 'string' && here.value !== there.value;
    if (!differs) return here;
    const [posix, windows] = process.platform === 'win32' ? [there, here] : [here, there];
    return portableText(String(posix.value), String(windows.value));
  }
  if (here.kind === 'array' && there?.kind === 'array')
    return { ...here, items: here.items.map((item, index) => portable(item, there.items[index])) };
  if (here.kind !== 'object' || there?.kind !== 'object') return here;
  const others = new Map(there.entries);
  return { ...here, entries: here.entries.map(([key, value]) => [key, portable(value, others.get(key))]) };
}

/** Runs each test as on a machine with another path separator, line ending and locale, and loosens the texts that differ. */
export async function makePortable(search: Search, tests: readonly Chosen[]): Promise<void> {
  const { executor } = search;
  for (const { scenario, checks } of tests) {
    const look = checks.map(({ observation }) => observation);
    const elsewhere = await onOtherMachine(executor.seams, () => executor.execute(scenario, { look }));
    const changed = checks.map(({ observation, expected }) => ({
      observation,
      expected: portable(expected, findCheck(elsewhere.checks, observation)?.expected),
    }));
    checks.splice(0, checks.length, ...changed);
  }
}
