import { task, workspace } from '../trace/assistant';
import { describe, expect, it } from 'vitest';
import { inOwnSuites } from '../../src/assistant/generation/own-suites';
import { openJob } from '../../src/assistant/generation/job';
import { unchangedResult } from '../../src/assistant/generation/unchanged-result';
import { utaJson } from '../support/commands';
import { makeProject } from '../support/project';

const SOURCE = `export interface Order { id: string; cents: number }
export interface Orders { find(id: string): Order | undefined; remove(id: string): void }

export class Till {
  constructor(private readonly orders: Orders) {}
  total(id: string): number {
    const order = this.orders.find(id);
    if (!order) {
      return -1;
    }
    return order.cents;
  }
  drop(order: Order): void {
    this.orders.remove(order.id);
  }
}
`;
const HEAD = `import { beforeEach, describe, expect, it, vi, type Mocked } from 'vitest';
import { Till, type Order, type Orders } from './till';
`;
const own = (order: string, find: string) => `${HEAD}
describe('Till', () => {
  const order: Order = ${order};
  let store: Mocked<Orders>;
  let sut: Till;

  beforeEach(() => {
    store = { find: ${find}, remove: vi.fn() };
    sut = new Till(store);
  });

  describe('#total', () => {
    it('is the price', () => {
      store.find.mockReturnValue(order);
      expect(sut.total('a')).toBe(order.cents);
    });
  });
});
`;
const ADDED = `
const order: Order = { id: 'order-1', cents: 1200 };

describe('Till', () => {
  let orders: Mocked<Orders>;
  let till: Till;

  beforeEach(() => {
    orders = { find: vi.fn().mockReturnValue(order), remove: vi.fn() };
    till = new Till(orders);
  });

  describe('total', () => {
    it('returns the cents', () => {
      expect(till.total('order-1')).toBe(1200);
    });

    it('returns -1 when there is no order', () => {
      orders.find.mockReturnValue(undefined);

      expect(till.total('order-1')).toBe(-1);
    });
  });

  describe('drop', () => {
    it.each([[order]])('removes the order', (given) => {
      till.drop(given);

      expect(orders.remove).toHaveBeenCalledWith(order.id);
    });
  });
});
`;

describe("new tests in a file's own suite", () => {
  const project = makeProject({ 'src/till.ts': SOURCE });
  async function folded(previousText: string) {
    project.write({ 'src/till.test.ts': previousText });
    const job = openJob(workspace, { file: project.path('src/till.ts'), write: false }, task);
    const tests = [['Till', 'total', 'returns the cents']];
    return inOwnSuites(job, { ...unchangedResult(job), status: 'extended', text: previousText + ADDED, tests });
  }

  it("use its set-up, keep their data apart from its namesake, and leave its tests' answers alone", async () => {
    const { text, tests } = await folded(own("{ id: 'a', cents: 5 }", 'vi.fn()'));

    expect(tests).toEqual([['Till', '#total', 'returns the cents']]);
    await expect(text).toMatchFileSnapshot('../fixtures/folded/other-data.ts.txt');
  });

  it('repeat neither the data nor the answers that it has', async () => {
    const { text } = await folded(own("{ id: 'order-1', cents: 1200 }", 'vi.fn().mockReturnValue(order)'));

    await expect(text).toMatchFileSnapshot('../fixtures/folded/same-data.ts.txt');
  });

  it('bring their own set-up where it has none', async () => {
    const { text } = await folded(`${HEAD}
describe('Till', () => {
  describe('total', () => {
    it('is the price', () => {
      expect(new Till({ find: () => ({ id: 'a', cents: 5 }), remove() {} }).total('a')).toBe(5);
    });
  });
});
`);

    await expect(text).toMatchFileSnapshot('../fixtures/folded/no-set-up.ts.txt');
  });

  it('is where Cover This Line and Generate put them', async () => {
    project.write({ 'src/till.test.ts': own("{ id: 'a', cents: 5 }", 'vi.fn()') });

    for (const args of [['--line', '9'], []])
      expect((await utaJson(project, 'generate', 'src/till.ts', ...args)).status).toBe(0);

    const text = project.read('src/till.test.ts');
    expect(text.match(/describe\('Till'|new Till|describe\('#?total'/g)).toHaveLength(3);
    expect(text).toMatch(/toBe\(-1\)[^]*sut\.drop\(/);
  });
});
