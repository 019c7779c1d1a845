import type { Expected } from '../../../model/test/scenario';
import { Imports } from '../../../render/file/imports';
import type { BodyContext } from '../../../render/kind-printer';
import { printCall, printPrimitive, quote } from '../../../render/values/syntax';
import { keyOptionsOf, plainEventsOf, submitsOn } from '../../dom/model/plain-events';
import { textOfQuery, type Locator, type Query, type Sight } from '../../dom/model/screen';
import type { ViewTest } from '../../dom/model/view-test';
import type { PagePrinter, UserAction } from '../../dom/print/page-printer';
import { fromVue, TEST_UTILS, type VueView } from '../model/view';

/** A text as short as this may well be a part of another. */
const SHORTEST_DISTINCT = 4;
const NAMES_PURPOSE = /^(h\d$|\[|#|\w+\[)/;
export const FLUSH = /^await flushPromises\w*\(\);$/;

/** The statement that lets all promises settle. Undefined where that is not enough, or the project has no means for it. */
export function printFlush({ setUp, uses }: VueView, { test, dialect: { imports } }: BodyContext): string | undefined {
  if ((test.kindData as ViewTest).waitsForTimer) return undefined;
  if (setUp.hasTestUtils) return `await ${imports.named(TEST_UTILS, 'flushPromises')}();`;
  const declare = (name: string): string => `const ${name} = () => new Promise((resolve) => setTimeout(resolve));`;
  return uses.timers ? undefined : `await ${imports.helper('flushPromises', declare)}();`;
}

/** Finds, acts and waits with Vue Test Utils. A composable's test has no wrapper, and uses it only to wait and to press keys. */
export class TestUtilsPage implements PagePrinter {
  readonly user: string;
  /** What the last action was on, which is where a key goes. */
  private last: Query | undefined;

  constructor(
    private readonly view: VueView,
    private readonly context: BodyContext,
    private readonly wrapper: string,
  ) {
    this.user = wrapper;
  }

  prepareUser(): string[] {
    return [];
  }

  keystrokes(text: string): string {
    return text;
  }

  act(action: UserAction, finds: boolean, text?: string): string {
    if ('target' in action) this.last = action.target;
    return [...(finds ? [this.awaitElement(this.last!)] : []), ...this.statements(action, text)].join('\n');
  }

  awaitElement(query: Query): string {
    return printFlush(this.view, this.context) ?? this.waitFor(this.count(query, 1));
  }

  waitFor(assertion: string): string {
    const flush = printFlush(this.view, this.context);
    const vi = (): string => this.context.dialect.imports.fromRunner('vi');
    return flush ? `${flush}\n${assertion}` : `await ${vi()}.waitFor(() => ${assertion.replace(/;$/, '')});`;
  }

  assertion(sight: Sight & { of: 'count' | 'element' | 'items' }, finds: boolean): string {
    if (finds) return this.waitFor(this.assertion(sight, false));
    if (sight.of === 'count') return this.count(sight.query, sight.value);
    if (sight.of === 'element') return this.aspect(sight);
    const items = sight.value.map((text): Expected =>
      sight.isWhole ? { kind: 'literal', value: text } : { kind: 'text-containing', text },
    );
    return this.context.expected
      .assert(`${this.all(sight.query.locator!)}.map((item) => item.text())`, { kind: 'array', items })
      .join('\n');
  }

  hasContent(wrapper: string, hasAny: boolean): string {
    return this.context.dialect.assertions.identical(`${wrapper}.find('*').exists()`, String(hasAny));
  }

  private statements(action: UserAction, text: string | undefined): string[] {
    const { clues } = this.view;
    const target = (): string => this.element(this.last!);
    const trigger = (types: readonly string[], ...options: string[]): string[] =>
      types.map((type) => `await ${printCall(`${target()}.trigger`, [quote(type), ...options])};`);
    switch (action.does) {
      case 'type':
        return [`await ${target()}.setValue(${text});`];
      case 'clear':
        return [`await ${target()}.setValue('');`];
      case 'selectOptions':
        return [`await ${target()}.setValue(${quote(action.option)});`];
      case 'focus':
        return trigger(['focus']);
      case 'press': {
        const [types, options] = [plainEventsOf('press', clues), JSON.stringify(keyOptionsOf(action.key, action.held))];
        const form = submitsOn(action.key, clues) && this.last?.locator?.form;
        if (form) return [`await ${this.wrapper}.get(${quote(form)}).trigger('submit');`];
        if (this.last) return trigger(types, options);
        const bubbling = options.replace(/}$/, ', bubbles: true }');
        const sent = types.map(
          (type) => `document.body.dispatchEvent(new KeyboardEvent(${quote(type)}, ${bubbling}));`,
        );
        return [...sent, `await ${this.context.dialect.imports.value(fromVue('nextTick'))}();`];
      }
      default:
        return this.last ? trigger(plainEventsOf(action.does, clues)) : [];
    }
  }

  private expect(actual: string): string {
    return `${this.context.dialect.imports.fromRunner('expect')}(${actual})`;
  }

  private all({ selector, text, shows }: Locator): string {
    const all = `${this.wrapper}.findAll(${quote(selector)})`;
    return text === undefined ? all : `${all}.filter((each) => each.text() === ${quote(shows)})`;
  }

  private element({ locator, index = locator!.index }: Query): string {
    const { imports } = this.context.dialect;
    const { selector, text, shows } = locator!;
    if (index !== undefined) return `${this.all(locator!)}[${index}]${imports.typed ? '!' : ''}`;
    if (text === undefined) return `${this.wrapper}.get(${quote(selector)})`;
    return printCall(
      imports.helper('getByText', (name) => declareGetByText(imports, name)),
      [this.wrapper, quote(selector), quote(shows)],
    );
  }

  private count(query: Query, count: number): string {
    const { assertions } = this.context.dialect;
    const locator = query.locator!;
    const { selector, shows, index } = locator;
    const text = textOfQuery(query);
    if (count > 1) return `${this.expect(this.all(locator))}.toHaveLength(${count});`;
    if (text === undefined || !shows.includes(text)) {
      const found =
        index === undefined && locator.text === undefined
          ? `${this.wrapper}.find(${quote(selector)}).exists()`
          : undefined;
      if (found) return assertions.identical(found, String(count > 0));
      if (locator.text !== undefined) return `${this.expect(this.all(locator))}.toHaveLength(${count});`;
      return `${this.expect(this.all(locator))}${count === 0 ? '.not' : ''}.toHaveLength(${locator.among});`;
    }
    const isPlaced =
      locator.text === undefined &&
      index === undefined &&
      (NAMES_PURPOSE.test(selector) || text.length < SHORTEST_DISTINCT);
    if (count === 1 && isPlaced)
      return `${this.expect(`${this.element(query)}.text()`)}.${shows === text ? 'toBe' : 'toContain'}(${quote(text)});`;
    if (text.length < SHORTEST_DISTINCT)
      return `${this.expect(this.all({ ...locator, text: shows }))}.toHaveLength(${count});`;
    return `${this.expect(`${this.wrapper}.text()`)}${count === 0 ? '.not' : ''}.toContain(${quote(text)});`;
  }

  private aspect({ query, aspect, value }: Sight & { of: 'element' }): string {
    const { assertions } = this.context.dialect;
    if (aspect === 'text' && query.locator!.text) return this.count({ ...query, by: 'Text', match: String(value) }, 1);
    const element = this.element(query);
    if (aspect === 'text') return assertions.identical(`${element}.text()`, printPrimitive(value));
    if (aspect === 'focused') return assertions.identical('document.activeElement', `${element}.element`);
    if (aspect === 'disabled')
      return `${this.expect(`${element}.attributes('disabled')`)}.${value ? 'toBeDefined' : 'toBeUndefined'}();`;
    const isProperty = aspect === 'value' || (aspect === 'checked' && query.locator!.activates);
    if (!isProperty)
      return assertions.identical(
        `${element}.attributes(${quote(aspect === 'checked' ? 'aria-checked' : aspect)})`,
        quote(String(value)),
      );
    return `${this.expect(`${element}.element`)}.toHaveProperty(${quote(aspect)}, ${printPrimitive(aspect === 'value' ? String(value ?? '') : value)});`;
  }
}

function declareGetByText(imports: Imports, name: string): string {
  const parameters = imports.typed
    ? `wrapper: ${imports.named(TEST_UTILS, 'VueWrapper', true)}, selector: string, text: string`
    : 'wrapper, selector, text';
  return `function ${name}(${parameters}) {
const found = wrapper.findAll(selector).find((each) => each.text() === text);
if (!found) throw new Error(\`No \${selector} says "\${text}".\`);
return found;
}`;
}
