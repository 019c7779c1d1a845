import { expect, it } from 'vitest';
import { useEditor } from '../../editor/support/editor';
import { passedTitles } from '../../editor/support/passed-titles';
import { copyFixture } from '../../support/project';

const project = copyFixture('vouchers', {
  'src/till.test.ts': `import { expect, it } from 'vitest';
import { Checkout, type Voucher } from './checkout';

class VoucherTable {
  private readonly rows = new Map<string, Voucher>([['SPRING:2e2302', { percent: 20, usesLeft: 2, minimumCents: 500 }]]);
  async find(code: string) {
    return this.rows.get(code);
  }
  async spend(code: string) {
    this.rows.get(code)!.usesLeft--;
  }
}

it('serves two customers', async () => {
  const checkout = new Checkout(new VoucherTable());
  const totals = [];
  for (const priceCents of [1000, 4150])
    totals.push(await checkout.total({ id: 'B-7', voucherCode: 'SPRING:2e2302', isGift: false, lines: [{ sku: 'MUG', priceCents, quantity: 1 }] }));
  expect(totals).toEqual([800, 3320]);
});
`,
});
const editor = useEditor(project);

it('makes a unit test from the chosen call, with the answers that it got', async () => {
  await editor.open('src/till.test.ts');
  await editor.lens('Run isolated').click();
  await editor.widenSideBar();

  await editor.menu(editor.row('Flow', /^Checkout\.total.*3320/), 'Make Unit Test from This Call');

  await editor.notification('Added 1 test to checkout.test.ts').waitFor();
  await editor.screenshot('test-from-call');
  expect(project.read('src/checkout.test.ts')).toMatch(/usesLeft: 1\b[^]*toBe\(3320\)/);
  expect(await passedTitles(project, 'checkout')).toHaveLength(2);
});
