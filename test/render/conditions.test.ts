import { expect, it } from 'vitest';
import { sitesOf } from '../../src/instrument/instrument';
import { inPlainWords } from '../../src/search/plain-words';

/** The words for the true branch of the last decision in a method, whose test shows `order`, `limit` and `kind`. */
function wordsFor(body: string) {
  const source = `export class Shop {
    private running = false;
    private timer?: number;
    private heap = [];
    buy(order, limit) { ${body} }
  }`;
  const { phrase, hidden = [] } = sitesOf(source, '/shop.ts')
    .goals.filter((goal) => goal.kind === 'branch' && goal.phrase)
    .at(-2)!;
  return inPlainWords(phrase!, hidden, new Set(['order', 'limit', 'kind']));
}

it.each([
  ['if (order.kind === Kind.Gift) go();', 'order.kind is Gift'],
  ['if (order.kind === `gift`) go();', 'order.kind is "gift"'],
  ['const orderTotal = sum(order); if (orderTotal > limit) go();', 'the order total exceeds limit'],
  ['const parsedOrder = read(order); if (parsedOrder.kind === 1) go();', 'order.kind is 1'],
  ['const opts = merge(order); if (opts.kind === 1) go();', 'kind is 1'],
  ['for (const { price } of order) if (price < 0) go();', 'the price is negative'],
  ['const coupons = order.map(f).flat(); if (coupons.length > limit) go();', 'the number of coupons exceeds limit'],
  ['const entity = this.orderRepository.findOne(order); if (!entity) go();', 'no order is found'],
  ['const at = order.indexOf("x"); if (at === -1) go();', 'order does not contain "x"'],
  ['const found = /^[a-z]+-\\d{4}$/.exec(order); if (!found) go();', 'order does not match the pattern'],
  ['const response = await2(order); if (!response.ok) go();', 'the response is not ok'],
  ['if (Number.isNaN(limit)) go();', 'limit is NaN'],
  ['if (!this.running) go();', 'it is not running'],
])('tells `%s` as "%s"', (body, words) => {
  expect(wordsFor(body)).toBe(words);
});

it.each([
  'let left = 0; if (left === limit) go();',
  'const parsedValue = order * 2; if (parsedValue > limit) go();',
  'if (this.timer) go();',
  'if (order.price * 2 > limit) go();',
  'for (let i = 0; ; i++) if (order[i] === 1) go();',
])('has no words for `%s`, which only a reader of the code could follow', (body) => {
  expect(wordsFor(body)).toBeUndefined();
});
