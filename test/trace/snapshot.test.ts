import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { changesBetween } from '../../src/model/trace/changes';
import { showValue } from '../../src/model/trace/recorded';
import { snapshot } from '../../src/runtime/trace/snapshot';

const shown = (value: unknown) => showValue(snapshot(value), 10_000);

describe('recorded values', () => {
  it.each([
    [10n, '10n'],
    [-0, '-0'],
    [NaN, 'NaN'],
    [undefined, 'undefined'],
    [Symbol('id'), 'Symbol(id)'],
    [/a+/gi, '/a+/gi'],
    [new Date(0), '1970-01-01T00:00:00.000Z'],
    [new Date(NaN), 'Invalid Date'],
    [new Map([['a', new Set([1])]]), "Map { 'a' => Set [1] }"],
    [Buffer.from('hi'), 'Buffer [104, 105]'],
    [new RangeError('too big'), 'RangeError: too big'],
    ["it's\n\x1b[31m", "'it\\'s\\n\\u001b[31m'"],
    [Object.create(null), '{}'],
  ])('shows %o faithfully', (value, text) => {
    expect(shown(value)).toBe(text);
  });

  it('marks a cycle, but not a value that merely occurs twice', () => {
    const twice = { n: 1 };
    const loop: Record<string, unknown> = { a: twice, b: twice };
    loop.self = loop;

    expect(shown(loop)).toBe('{ a: { n: 1 }, b: { n: 1 }, self: [circular] }');
  });

  it('runs no getter, trap or overridden method', () => {
    const fail = () => expect.fail('code of the value ran');
    const revocable = Proxy.revocable({}, {});
    revocable.revoke();
    class Sly extends Map {
      override entries = fail;
      override get size() {
        return fail();
      }
    }
    const value = {
      get lazy() {
        return fail();
      },
      trap: new Proxy({}, { ownKeys: fail, get: fail, getPrototypeOf: fail }),
      revoked: revocable.proxy,
      sly: new Sly([[1, 2]]),
    };

    expect(shown(value)).toBe('{ lazy: [getter], trap: [proxy], revoked: [proxy], sly: Map { 1 => 2 } }');
  });

  it('cuts what is huge, and says so', () => {
    expect(shown('x'.repeat(5_000_000))).toMatch(/^'x{2000}'… \(5000000 characters\)$/);
    expect(shown(new Array(1e9))).toMatch(/… 999999900 more\]$/);
  });

  it('survives JSON, and finds no change in what is unchanged', () => {
    const options = { withBigInt: true, withDate: true, withMap: true, withSet: true, withTypedArray: true };
    fc.assert(
      fc.property(fc.anything({ ...options, withNullPrototype: true, withSparseArray: true }), (value) => {
        const copy = JSON.parse(JSON.stringify(snapshot(value)));
        expect(copy).toEqual(snapshot(value));
        expect(changesBetween(copy, snapshot(value))).toEqual([]);
        expect(showValue(copy, 40)).toMatch(/^.{1,40}$/);
      }),
      { seed: 7, numRuns: 300 },
    );
  });
});
