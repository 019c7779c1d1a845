import { mended } from './support';
import { beforeAll, describe, expect, it } from 'vitest';
import { copyFixture } from '../support/project';

describe('accepting changed results', () => {
  const project = copyFixture('accepting');
  let result: Awaited<ReturnType<typeof mended>>;
  const changeOf = (title: string) => result.changes.find(({ titles }) => titles.at(-1) === title);
  beforeAll(async () => void (result = await mended(project, 'src/shop.test.ts')));

  it('changes the smallest span', () =>
    expect(result.text).toMatchFileSnapshot('../fixtures/accepting-after/shop.test.ts'));

  it('says what each assertion expected', () => {
    expect(changeOf('a missing value')).toMatchObject({ was: 'defined', now: 'undefined', status: 'accepted' });
    expect(changeOf('a long list')).toMatchObject({ was: '500', now: '501', status: 'accepted' });
    expect(changeOf('a new error')!.note).toBe('Kept as comments: const { count } = result; expect(count).toBe(6);');
  });

  it('leaves the rest as it was, each with its reason', () => {
    const reasons = {
      computed: '10 * RATE',
      'also an input': 'WEIGHT',
      'a crash': 'crash',
      'a crash in a promise': 'crash',
      'a crash in other words': 'crash',
      'a crash that the code caught': 'crash',
      "the test's own error": 'its own error',
      'the date': 'real clock',
      'too long to write': 'too large',
      'a bound': 'not.toBe',
    };
    const left = (text: string) => text.slice(text.indexOf("describe('left'"));

    expect(result.failing).toEqual(Object.keys(reasons));
    for (const [title, reason] of Object.entries(reasons)) expect(changeOf(title)?.reason, title).toContain(reason);
    expect(left(result.text)).toBe(left(project.read('src/shop.test.ts')));
  });
});
