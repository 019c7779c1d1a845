import { describe, expect, it } from 'vitest';
import { Proposal } from '../../src/assistant/preview/proposal';
import type { ChangedResult } from '../../src/assistant/update/update-types';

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
  const [sum, ...cart] = proposal.tests;

  it('offers only the new tests', () => {
    expect(proposal.tests.map(({ path }) => path.join(' > '))).toEqual([
      'total > sums',
      'Cart > add > takes 1',
      'Cart > add > takes 2',
    ]);
  });

  it('drops a test with the suites, builders and imports that only it needs', () => {
    expect(proposal.changesWith([sum!], [])[0]!.text).toBe(ended(textWith({ sum: true, cart: false })));
    expect(proposal.changesWith(cart, [])[0]!.text).toBe(ended(textWith({ sum: false, cart: true })));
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

describe('dropping tests of a table', () => {
  const table = (rows: string[]) => `import { expect, it } from 'vitest';
import { ${rows.some((row) => row.includes('Kind.')) ? 'Kind, ' : ''}price } from './price';
${rows.some((row) => row.includes('order')) ? '\nconst order = { kg: 1 };\n' : ''}
it.each([
${rows.map((row) => `  ${row},\n`).join('')}] as const)('costs nothing when it %s', (_, given) => {
  expect(price(given)).toBe(0);
});
`;
  const rows = [
    "['is empty', undefined]",
    "[\n    'is light',\n    { ...order, kg: 0 },\n  ]",
    "['is a gift', Kind.Gift]",
  ];
  const proposal = new Proposal([{ file, text: table(rows) }]);

  it('names each row', () => {
    expect(proposal.tests.map(({ label, anchor }) => [label, anchor])).toEqual(
      ['is empty', 'is light', 'is a gift'].map((text) => [`costs nothing when it ${text}`, text]),
    );
  });

  it.each([[[0]], [[1]], [[2]], [[0, 1]], [[0, 2]], [[1, 2]]])('keeps the rows %j, and what they use', (kept) => {
    const [change] = proposal.changesWith(
      kept.map((at) => proposal.tests[at]!),
      [],
    );
    expect(change!.text).toBe(table(kept.map((at) => rows[at]!)));
  });

  it('offers only the rows that a table has gained, and leaves no comma behind', () => {
    const textOf = (cells: string) => `it.each([${cells}])('takes %i', (n) => take(n));\n`;
    const grown = new Proposal([{ file, previousText: textOf('1'), text: textOf('1, 2, 3, 4') }]);

    expect(grown.tests.map(({ label }) => label)).toEqual(['takes 2', 'takes 3', 'takes 4']);
    expect(grown.changesWith([grown.tests[0]!], [])[0]!.text).toBe(textOf('1, 2'));
    expect(grown.changesWith([grown.tests[1]!], [])[0]!.text).toBe(textOf('1, 3'));
  });
});

it('drops shared constants, subjects and tidying that only a dropped test needed', () => {
  const kept = `  it('parses', () => {
    const account = Bank.parse('a');
    expect(account).toEqual({ id: 'a' });
  });
`;
  const text = `const id = 'a';
const account = { id };

describe('Bank', () => {
  let accounts: Mocked<Accounts>;
  let notify: Mock;
  let bank: Bank;

  beforeEach(() => {
    accounts = { find: vi.fn().mockResolvedValue(account), save: vi.fn() };
    accounts.save.mockResolvedValue(account);
    notify = vi.fn().mockReturnValue(true);
    bank = new Bank(accounts, notify);
  });

  afterEach(() => {
    vi.restoreAllMocks();
  });

  it('pays', () => {
    vi.spyOn(Rates, 'of');
    bank.pay(account);
  });

${kept}});
`;
  const proposal = new Proposal([{ file, text }]);

  expect(proposal.changesWith([proposal.tests[1]!], [])[0]!.text).toBe(`describe('Bank', () => {\n${kept}});\n`);
});
