import path from 'node:path';
import { ts } from 'ts-morph';
import { describe, expect, it } from 'vitest';
import { assertionsIn, whyEmpty } from '../../src/assistant/verify/assertions';
import { repeatedFormulas } from '../../src/assistant/verify/formulas';
import { mocksOfSubjects } from '../../src/assistant/verify/mocked-subjects';
import { withTestsReversed } from '../../src/assistant/verify/reversed-tests';
import { subjectsOf } from '../../src/assistant/verify/subjects';
import { Workspace } from '../../src/assistant/workspace';
import type { Project } from '../../src/project/project';
import { makeProject } from '../support/project';

const parsed = (text: string) => ts.createSourceFile('/a.ts', text, ts.ScriptTarget.Latest, true);

describe('an expected value that repeats the formula', () => {
  const source = parsed(`
    const gross = (net, rate) => Math.round(net * (1 + rate));
    const area = (width, height) => width * height;
    const total = (lines) => lines.reduce((sum, line) => sum + line.price * line.count, 0);
    function next(state) { state.count = state.count + 1; state.tax = state.net * 0.19; }
    const slug = (text) => text.trim().toLowerCase();`);

  it.each([
    'expect(a).toBe(Math.round(100 * (1 + 0.2)))',
    'expect(a).toEqual({ area: box.width * box.height })',
    'assert.equal(a, 0.19 * 200)',
    'const expected = lines.reduce((all, { price, count }) => all + price * count, 0); expect(a).toBe(expected)',
    'function like(text) { return text.trim().toLowerCase(); } expect(a).to.equal(like(" A"))',
  ])('is seen in %s', (test) => {
    expect(repeatedFormulas(parsed(test), [source])).toHaveLength(1);
  });

  it.each([
    'expect(a).toBe(120)',
    'expect(a).toBe(before + 1)',
    'expect(area(2 * 3, 4)).toBe(24)',
    'const width = 2 * 3; expect(echo(width)).toBe(width)',
    'expect(a).toEqual(expect.objectContaining({ at: now.toISOString() }))',
  ])('is not seen in %s', (test) => {
    expect(repeatedFormulas(parsed(test), [source])).toEqual([]);
  });
});

it.each([
  ['expect(total)', 'has no matcher'],
  ['expect(save).toHaveBeenCalled', 'never calls its matcher'],
  ['expect(total).toMatchInlineSnapshot()', 'has no snapshot yet'],
  ['assert.ok(true)', 'is about a constant'],
  ['expect(total).toEqual(total)', 'compares a value with itself'],
  ['expect(isOpen).to.be.true', undefined],
  ['expect(true).toBe(isOpen)', undefined],
  ['expect(get()).toBe(get())', undefined],
])('says of %s that it %s', (code, why) => {
  expect(assertionsIn(parsed(code)).map(whyEmpty)).toEqual([why]);
});

it('turns tests round at every depth, and keeps them below their data', () => {
  const order: string[] = [];
  const text = `it('a', () => {})
    describe('b', () => { it('c', () => {}); const name = 'd'
      it(name, () => {}) // the last
    })
    it('e', () => {})`;

  new Function('it', 'describe', withTestsReversed(parsed(text)))(
    (title: string) => order.push(title),
    (_: string, body: () => void) => body(),
  );

  expect(order).toEqual(['e', 'd', 'c', 'a']);
});

describe('in a project', async () => {
  const project = makeProject(
    {
      'tsconfig.json': { compilerOptions: { lib: ['ES5'], types: [], module: 'ESNext', moduleResolution: 'Bundler' } },
      'src/cart.ts': 'export interface Store { save(): void }\nexport class Cart { total() { return 1; } }',
      'src/money.ts': 'export const cents = (euros: number) => euros * 100;',
      'src/mail.ts': 'export function send() { return 1; }',
      'src/index.ts': "export * from './cart';\nexport * from './money';\nexport * from './mail';",
    },
    { packages: [] },
  );
  const loaded = { root: project.root, tsconfig: project.path('tsconfig.json') } as Project;
  const program = await new Workspace().programFor(loaded);

  it.each([
    ['cart', "import { Cart, cents } from '.';", ['cart.ts']],
    ['cart', "import { Cart, cents } from '.'; describe('cents', () => {});", ['cart.ts', 'money.ts']],
    ['cart', "it('loads', async () => { await import('./cart'); await import('./mail'); });", ['cart.ts']],
    ['shop', "import { Cart, cents } from '.'; expect(cents(1)).toBe(100);", ['money.ts']],
    ['shop', "import { Cart, send } from '.'; vi.mock('./mail');", ['cart.ts']],
    ['shop', "import type { Cart } from '.';", []],
  ])('takes %s.test.ts with %s to be about %j', (name, text, subjects) => {
    const found = subjectsOf(program, project.path(`src/${name}.test.ts`), text, {});

    expect(found.map((file) => path.basename(file))).toEqual(subjects);
  });

  it.each([
    ["jest.mock('./cart')", 1],
    ["vi.spyOn(cart, 'total').mockReturnValue(2)", 1],
    ["const spy = vi.spyOn(Cart.prototype as any, 'total'); spy.mockReturnValue(2)", 1],
    ["sinon.stub(cart, 'total')", 1],
    ['cart.total = vi.fn()', 1],
    ["vi.spyOn(cart, 'total')", 0],
    ["vi.spyOn(store, 'save').mockReturnValue()", 0],
    ["vi.mock('./mail')", 0],
  ])('finds in %s %i mocks of the subject', (code, count) => {
    const text = `import { Cart, type Store } from './cart'; declare const cart: Cart, store: Store; ${code}`;
    const test = program.open(project.path('src/cart.test.ts'), text);

    expect(mocksOfSubjects(program, test, [project.path('src/cart.ts')])).toHaveLength(count);
  });
});
