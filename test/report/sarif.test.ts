import { expect, it } from 'vitest';
import { mapLists, type Report } from '../../src/report/report';
import { sarifOf } from '../../src/report/sarif';

it('writes no text that SARIF would read as a placeholder or a link', () => {
  const place = { file: 'a.ts', line: 1, column: 1, author: 'Ada' };
  const finding = { ...place, kind: 'crash', level: 'error', message: 'f({0}) fails', detail: '{ a: [b](c) }' };

  const { runs } = sarifOf({ ...mapLists(() => []), findings: [finding] } as Report);

  expect(runs[0].results![0].message.text).toBe('f({{0}}) fails\n{{ a: \\[b\\](c) }}\nAuthor: Ada');
});
