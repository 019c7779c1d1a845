import { expect, it } from 'vitest';
import { findSubjects } from '../../src/assistant/outline/find-subjects';

it('finds the exported classes and functions that hold code', () => {
  const text = `@Injectable()
export class Service { run() {} }
export class Data { constructor(readonly id: number) {} }
export function parse(text: string): number;
export function parse(text: unknown) { return 1; }
export const limit = 3, double = (n: number) => 2 * n;
function hidden() {}
function inner() {}
class Page { show = () => {}; }
export { inner as outer };
export default Page;`;

  const subjects = findSubjects(text, 'a.ts');

  expect(subjects.map(({ name }) => name)).toEqual(['Service', 'parse', 'double', 'outer', 'Page']);
  expect(subjects[0]).toEqual({ name: 'Service', start: 0, offset: text.indexOf('Service'), isDefault: false });
  expect(subjects[4]!.isDefault).toBe(true);
});
