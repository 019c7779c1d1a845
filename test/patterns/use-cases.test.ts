import { beforeAll, describe, expect, it } from 'vitest';
import { everyFeature } from '../matrix/setups';
import { uta, utaJson } from '../support/commands';
import { copyFixture } from '../support/project';
import { expectSnapshot } from '../support/snapshots';

const titlesOf = ({ tests }) => tests.map(({ titles }) => titles.join(' > '));

describe('a Markdown file with sequence diagrams', () => {
  const project = copyFixture('use-cases');
  let result;

  beforeAll(async () => {
    result = (await utaJson(project, 'generate', 'docs/ordering.md')).json;
  });

  it('matches its snapshot', async () => {
    await expectSnapshot(project.read('src/ordering.use-case.test.ts'), 'patterns/ordering.test.ts');
  });

  it('gets a test for each path that the code follows', () => {
    expect(titlesOf(result)).toEqual([
      'Ordering > follows the diagram when in stock and quantity > 3',
      'Ordering > follows the diagram when in stock, unless quantity > 3',
      'Ordering > follows the diagram when sold out',
      'Rating > follows the diagram',
    ]);
  });

  it('asserts the order of the interactions and the stated replies', () => {
    const text = project.read('src/ordering.use-case.test.ts').replace(/\s+/g, '');

    expect(text).toContain("print})).toEqual(['reserve','charge','print'");
    expect(text).toContain("print})).toEqual(['reserve'])");
    expect(text).toContain(".toBe('sold-out')");
    expect(text).toContain('expect(reserve.mock.results[0]?.value).toBe(true)');
  });

  it('stubs a participant that reaches outside', () => {
    expect(project.read('src/ordering.use-case.test.ts')).toMatch(/spyOn\(stock, 'supplier'\)\s*\.mockResolvedValue/);
    expect(project.list()).not.toContain('supplier.log');
  });

  it('names what the code does not follow, and what matches no code, with its line', () => {
    const lines = project.read('docs/ordering.md').split('\n');

    expect(result.findings.map(({ kind, line, message }) => [kind, lines[line - 1].trim(), message])).toEqual([
      ['broken-contract', 'sequenceDiagram', expect.stringMatching(/Paying first: expected \[ "charge", "reserve" \]/)],
      ['broken-contract', 'sequenceDiagram', expect.stringContaining('A wrong reply: expected false, but got true')],
      [
        'malformed-contract',
        'Customer->>Shop: giveBack(sku)',
        'The message "giveBack(sku)" matches no method of Shop.',
      ],
      [
        'malformed-contract',
        'Shop->>Warehouse: restock(sku)',
        expect.stringContaining('participant Warehouse matches no'),
      ],
    ]);
  });

  it.each([
    ['# Notes', 'holds no sequence diagram'],
    ['sequenceDiagram\n  A->>Shop: order\n  alt paid', 'bad.mmd:3 cannot be read: This block has no "end"'],
    ['sequenceDiagram\n  actor A\n  A->>Nobody: order', 'Nobody (line 3)'],
  ])('refuses %j', async (text, message) => {
    project.write({ 'bad.mmd': text });

    expect(await uta(project, 'generate', 'bad.mmd')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  });
});

describe.runIf(everyFeature)('a saved flow', () => {
  it('reads back in as a test, and replaces no file', async () => {
    const project = copyFixture('use-cases');

    await uta(project, 'save-flow', 'src/shop.test.ts');
    const { json } = await utaJson(project, 'generate', 'src/orders-in-bulk.mmd', '--stdout', '--mocks', 'sinon');

    expect(project.read('src/orders-in-bulk.mmd')).toContain(
      '  Shop->>Stock: reserve("tea", 4)\n  Stock-->>Shop: true\n',
    );
    expect(json.findings).toEqual([]);
    expect(titlesOf(json)).toEqual(['orders in bulk > follows the diagram']);
    expect(json.files[0].text).toContain("returnValue).toBe('receipt; #tea')");
    expect((await uta(project, 'save-flow', 'src/shop.test.ts')).stderr).toContain('already exists');
  });
});

describe('a reusable contract', () => {
  const project = copyFixture('use-cases');
  const passing = [
    'FairQueue keeps the contract of Queue > starts empty',
    'FairQueue keeps the contract of Queue > is first in, first out',
  ];

  it('is applied by generation', async () => {
    const { json } = await utaJson(project, 'generate', 'src/queues.ts#FairQueue', '--stdout');

    expect(titlesOf(json)).toEqual(expect.arrayContaining(passing));
    expect(json.files[0].text).toContain('queueContract(() => new FairQueue());');
  });

  it.runIf(everyFeature)('is applied to every implementation by the command, once', async () => {
    const { json, status } = await utaJson(project, 'contracts');

    expect(status).toBe(1);
    expect(titlesOf(json)).toEqual(passing);
    expect(json.findings.map(({ kind, message }) => [kind, message])).toEqual([
      ['malformed-contract', expect.stringContaining('does not import or declare Deque')],
      ['broken-contract', expect.stringContaining('UnfairQueue fails "is first in, first out"')],
      ['broken-contract', expect.stringContaining('LosingQueue fails "is first in, first out"')],
    ]);
    expect((await utaJson(project, 'contracts')).json.files).toMatchObject([{ status: 'unchanged' }]);
  });
});
