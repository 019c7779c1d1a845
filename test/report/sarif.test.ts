import { expect, it } from 'vitest';
import { mapLists, type Report } from '../../src/report/report';
import { sarifOf } from '../../src/report/sarif';

it('writes no text that SARIF would read as a placeholder or a link', () => {
  const place = { file: 'a.ts', line: 1, column: 1, author: 'Ada' };
  const finding = { ...place, kind: 'crash', level: 'error', message: 'f({0}) fails', detail: '{ a: [b](c) }' };

  const { runs } = sarifOf({ ...mapLists(() => []), findings: [finding] } as Report);

  expect(runs[0].results![0].message.text).toBe('f({{0}}) fails\n{{ a: \\[b\\](c) }}\nAuthor: Ada');
});

it('describes each rule, and keeps the gravest 25,000 results', () => {
  const item = { file: 'a.ts', line: 1, column: 1, author: 'Ada', message: 'Look.' };
  const recommendations = [
    ...Array.from({ length: 25_000 }, () => ({ ...item, kind: 'uncovered-code', level: 'note' })),
    { ...item, kind: 'surviving-mutant', level: 'warning' },
  ];

  const [run] = sarifOf({ ...mapLists(() => []), recommendations } as Report).runs;

  expect([run.results!.length, run.results!.at(-1)!.ruleId]).toEqual([25_000, 'surviving-mutant']);
  expect(run.invocations![0].toolExecutionNotifications).toHaveLength(1);
  expect(run.tool.driver.rules).toMatchObject([
    {
      fullDescription: { text: 'No test runs this code.' },
      help: { text: expect.stringContaining('#uncovered-code') },
    },
    { fullDescription: { text: expect.stringContaining('No test fails') }, help: { text: expect.any(String) } },
  ]);
});
