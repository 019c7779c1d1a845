import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { escapeRegExp } from '../../model/words/text-patterns';
import type { RunOutcome } from '../../runners/runner';

const OPENS_BLOCK = /^\s*(it|test|describe|before\w+|after\w+|function)\b/;
const OPENS_TEST = /^\s*(it|test)\b/;

function lettersOf(text: string): string {
  return text.replace(/[^\p{L}\d]/gu, '');
}

/**
 * The tests in which the runner's own compiler, which may be older than ours, has found a type error. Empty if there
 * is none, or if one lies in the set-up.
 */
export function refusedTests<Test extends { titles: string[] }>(
  testFile: string,
  text: string,
  tests: readonly Test[],
  { errors }: RunOutcome,
): Test[] {
  const place = new RegExp(`${escapeRegExp(path.basename(testFile))}:(\\d+):\\d+ - error`, 'g');
  const lines = text.split('\n');
  const found = errors
    .flatMap(({ message }) => [...stripVTControlCharacters(message).matchAll(place)])
    .map(([, line]) => {
      const start = lines.slice(0, Number(line)).findLastIndex((each) => OPENS_BLOCK.test(each));
      const head = OPENS_TEST.test(lines[start] ?? '') ? lettersOf(lines.slice(start, Number(line)).join()) : '';
      return tests.filter(({ titles }) => head.includes(lettersOf(titles.at(-1)!)));
    });
  return found.every(({ length }) => length > 0) ? [...new Set(found.flat())] : [];
}
