import { titlePattern } from '../../model/test/test-titles';
import type { WrittenTest } from '../outline/find-tests';

/** Whether a run of `selection` takes in this test. As for the runner, a part such as `%s` stands for anything. */
export function isSelected(titles: readonly string[], selection: readonly string[]): boolean {
  return selection.every(
    (title, at) => at < titles.length && new RegExp(`^${titlePattern([title])}$`).test(titles[at]!),
  );
}

/** Whether a test that ran with these titles can be this written one, or a row of it. */
export function canBe({ pattern, exact, isSuite }: WrittenTest, titles: readonly string[]): boolean {
  if (isSuite || pattern.length !== titles.length) return false;
  return exact ? pattern.every((title, at) => title === titles[at]) : isSelected(titles, pattern);
}

/** The written test that ran with these titles. Of several that fit, one with a plain title, or else the nearest to where it ran. */
export function writtenTestOf(all: WrittenTest[], titles: readonly string[], line = 0): WrittenTest | undefined {
  const distance = ({ lines: [first, last] }: WrittenTest): number => Math.max(first - line, line - last, 0);
  return all
    .filter((test) => canBe(test, titles))
    .sort((a, b) => Number(b.exact) - Number(a.exact) || distance(a) - distance(b))[0];
}
