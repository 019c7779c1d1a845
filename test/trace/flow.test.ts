// First, since it mocks a module that the others import.
import { runIn } from './assistant';
import { describe, expect, it } from 'vitest';
import { CALLS_PER_TEST, showValue, stubbedCalls, visitFlow, type FlowNode } from '../../src/assistant/run/run-types';
import { plainVitest } from '../support/commands';
import { copyFixture } from '../support/project';

const project = copyFixture('traced', {
  'vitest.config.ts': "export default { test: { env: { API_TOKEN: 'hunter2-hunter2' } } };",
});
const { tests } = await runIn(project, 'src/shop.test.ts');
const flowOf = (title: string) => tests.find(({ titles }) => titles.at(-1) === title)!.flow;

function outline(flow: FlowNode[]): string {
  return flow
    .map(
      ({ label, repeats, children }) =>
        `${label}${repeats ? `×${repeats}` : ''}${children.length > 0 ? `[${outline(children)}]` : ''}`,
    )
    .join(' ');
}

describe('the flow', () => {
  it('nests calls under their own caller while promises run side by side', () => {
    const all = flowOf('concurrent promises').at(-1)!;

    expect(outline([all])).toBe('Shop.quoteAll[Shop.quote[wait Prices.of double] Shop.quote[wait Prices.of double]]');
    expect(all.children.map(({ children }) => children[1]!.args)).toEqual([['slow'], ['fast']]);
    expect(all.outcome).toEqual({
      kind: 'resolved',
      value: { kind: 'list', className: 'Array', items: [8, 8], size: 2 },
    });
    expect(all.durationMs).toBeGreaterThanOrEqual(all.children[0]!.durationMs);
  });

  it('nests a late callback under the call that set it up, and marks where calls leave the Tested Set', () => {
    const later = flowOf('callbacks').at(-1)!;

    expect(outline([later])).toBe('Shop.later[basename describe]');
    expect(later.children.map(({ leavesTestedSet }) => leavesTestedSet)).toEqual([true, undefined]);
    expect(later.declaration).toEqual({ file: project.path('src/shop.ts'), line: 36, column: 3 });
    expect(later.site).toMatchObject({ file: project.path('src/shop.test.ts'), line: 12 });
  });

  it('shows accessors, and folds repeats', () => {
    expect(outline(flowOf('accessors and repeats').slice(2))).toBe(
      'Shop.sell[Prices.audit×3 Prices.audit] get Shop.sold',
    );
    expect(outline(flowOf('long loops').at(-1)!.children)).toBe(`${'double '.repeat(10)}double×490`);
  });

  it('keeps to its cap and counts the rest', () => {
    const { flow, omittedCalls } = tests.find(({ titles }) => titles[0] === 'too many calls')!;
    let calls = 0;
    visitFlow(flow, () => calls++);

    expect([calls, calls + omittedCalls]).toEqual([CALLS_PER_TEST, 57_313]);
  });

  it('tells stubs from mocks without one and from spies', () => {
    const stubs = stubbedCalls(flowOf('sinon')).map(({ node, stack }) => [
      node.label,
      node.kind,
      node.stubOrigin,
      stack[0]!.label,
    ]);

    expect(stubs).toEqual([
      ['Prices.audit', 'unstubbed', 'automatic', 'Shop.sell'],
      ['Prices.of', 'stubbed', 'test', 'Shop.quote'],
    ]);
    expect(flowOf('spies').at(-1)).toMatchObject({ label: 'Shop.sell', kind: 'real' });
  });

  it('marks the way to a failure', () => {
    const marked: string[] = [];
    visitFlow(
      flowOf('a failure'),
      ({ onFailurePath, label, kind }) => onFailurePath && marked.push(`${label} ${kind}`),
    );

    expect(marked).toEqual(['Shop.quote real', 'Prices.of missing']);
  });

  it('keeps concurrent tests apart', () => {
    expect(outline(flowOf('second'))).toBe('double');
  });

  it('shows what a tracked call changes, in private fields too', async () => {
    const test = ['accessors and repeats'];
    const {
      tests: [tracked],
    } = await runIn(project, 'src/shop.test.ts', { test, track: [flowOf(test[0]!)[2]!.site!] });

    expect(tracked!.flow[2]!.tracked!.map(({ name, changes }) => [name, changes])).toEqual([
      ['this', [{ path: ['#sold'], before: 0, after: 4 }]],
      ['argument 1', []],
    ]);
  });

  it('hides secrets from the environment', async () => {
    const text =
      "import { it } from 'vitest'; import { same } from './unchanged'; it('a', () => { same([process.env, `Bearer ${process.env.API_TOKEN}`]); });";

    const result = await runIn(project, 'src/a.test.ts', { overlays: { [project.path('src/a.test.ts')]: text } });

    expect(showValue(result.tests[0]!.flow[0]!.args[0]!)).toBe("[[process.env], 'Bearer [hidden]']");
  });
});

describe('a traced run', () => {
  it('passes the tests of behaviour that instrumentation tends to change, as a plain run does', async () => {
    const [plain, traced] = await Promise.all([
      plainVitest(project, 'unchanged'),
      runIn(project, 'src/unchanged.test.ts', { coverage: true }),
    ]);

    expect(plain.stdout).toContain('14 passed (14)');
    expect(traced.errors).toEqual([]);
    expect(traced.tests.flatMap(({ errors }) => errors)).toEqual([]);
    expect(traced.tests.filter(({ status }) => status === 'passed')).toHaveLength(14);
  });
});
