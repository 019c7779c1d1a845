import { describe, expect, it } from 'vitest';
import { Proposal } from '../../src/assistant/preview/proposal';
import type { ChangedResult } from '../../src/assistant/update-types';

const file = 'cart.test.ts';

const BEFORE = `import { describe, expect, it } from 'vitest';
import { total, unusedByAnyone } from './cart';

const leftByAPerson = 1;

describe('total', () => {
  it('is 0',   () => expect(total([])).toBe(0));
});
`;

const SUM = `
  it('sums', () => {
    expect(total([anItem()])).toBe(3);
  });
`;

const BUILDER = `function anItem(): Item {
  return { price: 3 };
}

`;

const CART = `
describe('Cart', () => {
  let cart: Cart;

  beforeEach(() => {
    cart = new Cart(vi.fn());
  });

  describe('add', () => {
    it.each([1, 2])('takes %i', (n) => {
      expect(cart.add(n)).toBe(true);
    });
  });
});
`;

function textWith({ sum, cart }: { sum: boolean; cart: boolean }): string {
  const text = BEFORE.replace('toBe(0));\n', `toBe(0));\n${sum ? SUM : ''}`)
    .replace("describe('total'", `${sum ? BUILDER : ''}describe('total'`)
    .replace('it }', `it${cart ? ', beforeEach, vi' : ''} }`)
    .replace('unusedByAnyone }', `unusedByAnyone${cart ? ', Cart' : ''}${sum ? ', type Item' : ''} }`);
  return text + (cart ? CART : '');
}

describe.each(['\n', '\r\n'])('a proposal with the line ending %j', (ending) => {
  const ended = (text: string) => text.replaceAll('\n', ending);
  const proposal = new Proposal([
    { file, previousText: ended(BEFORE), text: ended(textWith({ sum: true, cart: true })) },
  ]);
  const [sum, cart] = proposal.tests;

  it('offers only the new tests', () => {
    expect(proposal.tests.map(({ path }) => path.join(' > '))).toEqual(['total > sums', 'Cart > add > takes %i']);
  });

  it('drops a test with the suites, builders and imports that only it needs', () => {
    expect(proposal.changesWith([sum!], [])[0]!.text).toBe(ended(textWith({ sum: true, cart: false })));
    expect(proposal.changesWith([cart!], [])[0]!.text).toBe(ended(textWith({ sum: false, cart: true })));
  });

  it('changes nothing when all are dropped', () => {
    expect(proposal.changesWith([], [])).toEqual([]);
  });
});

it('keeps a spy whose variable only a dropped test read', () => {
  const text = `let spy;
beforeEach(() => {
  spy = vi.spyOn(clock, 'now');
});
it('a', () => expect(spy).toHaveBeenCalled());
it('b', () => run());
`;
  const proposal = new Proposal([{ file, text }]);

  expect(proposal.changesWith([proposal.tests[1]!], [])).toEqual([
    { file, text: "beforeEach(() => {\n  vi.spyOn(clock, 'now');\n});\nit('b', () => run());\n" },
  ]);
});

it('accepts a later result without an earlier one', () => {
  const texts = ['a(1);\nb(1);\n', 'a(2);\nb(1);\n', 'a(2);\nb(2);\n'];
  const second = { rewrite: [{ file, previousText: texts[1], text: texts[2] }] } as ChangedResult;
  const proposal = new Proposal([{ file, previousText: texts[0], text: texts[0]! }]);

  expect(proposal.changesWith([], [second])[0]!.text).toBe('a(1);\nb(2);\n');
});
