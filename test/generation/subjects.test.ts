import { beforeAll, describe, expect, it } from 'vitest';
import { everyFeature } from '../matrix/setups';
import { copyFixture } from '../support/project';
import { expectSnapshot } from '../support/snapshots';
import { expectToPassAndCompile, generated } from './support';

const SECRET = 'not-for-tests-4711';
const project = copyFixture('subjects');
const results: Record<string, Awaited<ReturnType<typeof generated>>> = {};

beforeAll(async () => {
  process.env.SERVICE_TOKEN = SECRET;
  for (const name of ['orders', 'surroundings', 'shapes']) results[name] = await generated(project, `src/${name}.ts`);
});

it('writes files that pass in any order and compile, with nothing silenced or dropped but what wavers', async () => {
  await expectToPassAndCompile(project);
  for (const { text } of Object.values(results)) expect(text).not.toMatch(/: any\b|as any\b|as never|@ts-/);
  expect(results.orders.dropped + results.shapes.dropped).toBe(0);
});

it.each(['orders', 'surroundings', 'shapes'])('matches the snapshot of %s', async (name) => {
  await expectSnapshot(results[name].text, `generation/${name}.test.ts`);
});

describe('a service and functions', () => {
  it('reaches every branch, through stubs, patterns and exact texts', () => {
    expect(results.orders.unreached).toEqual([]);
    expect(results.orders.text).toMatch(/'SKU-\d{4}'/);
    expect(results.orders.text).toContain('orders.save.mockRejectedValue(');
    expect(results.orders.text).not.toMatch(/when code is not "\w+" and code is "/);
  });

  it('tests the exact boundaries', () => {
    for (const weight of [0, 250, 12000]) expect(results.orders.text).toMatch(new RegExp(`(\\(|, )${weight}[),]`));
  });

  it('shares typed doubles with only the methods that are used, and asserts commands', () => {
    expect(results.orders.text).toContain("let orders: Mocked<Pick<OrderRepository, 'find' | 'save'>>;");
    expect(results.orders.text).toContain('expect(orders.save).toHaveBeenCalledExactlyOnceWith(');
  });

  it('titles by outcome and condition, and tables cases that differ only in data', () => {
    expect(results.orders.text).toContain(
      `'rejects with "order not found" and does not save the order when the order is not found'`,
    );
    expect(results.orders.text).toContain('it.each([');
  });

  it('reports a crash as a finding at its line, and does not expect it', () => {
    expect(results.orders.findings).toEqual([
      expect.objectContaining({ kind: 'crash', line: 47, input: expect.stringContaining('largest([])') }),
    ]);
    expect(results.orders.findings[0].stack).toContain('orders.ts');
    expect(results.orders.text).not.toContain('largest([])');
  });

  it('gives the same bytes for the same seed', async () => {
    const again = await generated(copyFixture('subjects'), 'src/orders.ts', '--stdout');
    expect(again.text).toBe(results.orders.text);
  });
});

describe('code that depends on its surroundings', () => {
  it.each([
    ['the clock', 'vi.advanceTimersByTimeAsync(60000)'],
    ['timers', 'vi.advanceTimersByTimeAsync(5000)'],
    ['the environment', "vi.stubEnv('GREETING_STYLE', 'formal')"],
    ['randomness', "vi.spyOn(Math, 'random')"],
    ['ids', 'vi.mocked(randomUUID)'],
    ['files', 'vi.mocked(readFileSync)'],
  ])('pins %s', (_what, statement) => {
    expect(results.surroundings.text).toContain(statement);
  });

  it('leaves unasserted what differs by time zone', () => {
    expect(results.surroundings.text).toMatch(/localHour\([^]*?toEqual\(expect\.any\(Number\)\)/);
  });

  it('keeps the real environment out of the test', () => {
    expect(results.surroundings.text).not.toContain(SECRET);
  });
});

describe('shapes of classes and types', () => {
  it('reaches every branch', () => {
    expect(results.shapes.unreached).toEqual([]);
  });

  it.each([
    ['an abstract class', 'class TestReport extends Report'],
    ['a protected method', "declare heading: Report['heading']"],
    ['an enum', 'Level.High'],
    ['a private constructor', 'Temperature.of('],
    ['an accessor', '.isFreezing)'],
    ['an arrow-function field', '.warmed('],
    ['a namespace with branded and template types', 'Names.pathOf('],
    ['input that is cloned', 'expect(relabelled({'],
    ['a generator', '[...upTo('],
    ['an overloaded default export', 'import twice, {'],
  ])('handles %s', (_what, code) => {
    expect(results.shapes.text).toContain(code);
  });
});

it.runIf(everyFeature)('prints Sinon on request, and does not search for the code of other subjects', async () => {
  const other = copyFixture('subjects');
  const flags = ['--mocks', 'sinon', '--timings'];
  const { text, unreached, timings } = await generated(other, 'src/orders.ts#OrderService', ...flags);
  const random = timings.flatMap(({ parts }) => parts ?? []).find(({ phase }) => phase === 'Searching at random');
  expect(random.work).toBeLessThan(1000);
  await expectSnapshot(text, 'generation/orders-sinon.test.ts');
  expect(text).toContain('sinon.assert.calledOnceWithExactly(orders.save');
  expect(text).not.toContain('shippingFor');
  expect(unreached).toEqual([]);
  await expectToPassAndCompile(other);
});

it('learns the shapes of untyped CommonJS from its use', async () => {
  const { text, unreached } = await generated(project, 'src/tally.cjs', '--out', 'src/tally.test.js', '--stdout');
  await expectSnapshot(text, 'generation/tally.test.js');
  expect(unreached).toEqual([]);
  expect(text).not.toContain('create');
  expect(text).toMatch(/new Tally\(\{ limit: \d+ \}\)/);
});
