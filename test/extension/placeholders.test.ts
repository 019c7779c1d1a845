import { expect, it } from 'vitest';
import { offersAtCursor } from '../../src/assistant/fix/fix-types';

it('offers Instantiate on every line of a placeholder, and on no line of an assertion', () => {
  const lines = [
    [false, 'const first = 1;'],
    [true, 'const order = {'],
    [true, '  lines: ['],
    [true, '    1,'],
    [true, '  ],'],
    [true, '} as Order; // UTA: default value'],
    [true, 'const name ='],
    [true, "  'a long text'; // UTA: default value"],
    [false, 'const result = pay(order);'],
    [false, 'expect(result).toEqual({'],
    [false, '  id: 1,'],
    [false, '}); // UTA: default value'],
    [true, 'const count = 0; // UTA: default value'],
  ] as const;
  const text = lines.map(([, line]) => `  ${line}\r\n`).join('');
  const isOffered = (line: string) =>
    offersAtCursor(text, text.indexOf(`  ${line}\r\n`) + 2).some(({ fix }) => fix === 'instantiate');

  expect(lines.map(([, line]) => [isOffered(line), line])).toEqual(lines);
});
