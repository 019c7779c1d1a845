import type { Expected } from '../../../model/test/scenario';
import type { Dialect } from '../../../render/dialects/dialect';
import type { ExpectedPrinter } from '../../../render/values/expected-printer';
import { printCall, printPrimitive, quote } from '../../../render/values/syntax';
import type { Aspect, Query, Sight } from '../model/screen';
import { TESTING_LIBRARY } from '../model/view';

type Verb = 'get' | 'query' | 'find';
type OfElement = Sight & { of: 'element' };

/** What a test has under a name, for the sights that no query finds. */
export interface SightNames {
  container: string;
  /** What a hook returns. */
  current: string | undefined;
  /** The spy on `removeEventListener` of the window or the document. */
  removal(target: string): string;
}

const FLAGS: Partial<Record<Aspect, [on: string, off: string]>> = {
  disabled: ['toBeDisabled()', 'toBeEnabled()'],
  checked: ['toBeChecked()', 'not.toBeChecked()'],
  focused: ['toHaveFocus()', 'not.toHaveFocus()'],
};

/** Prints queries, and the assertions of what a user sees: with jest-dom's matchers, or else with the DOM's own means. */
export class SightPrinter {
  constructor(
    private readonly dialect: Dialect,
    private readonly expected: ExpectedPrinter,
    private readonly hasMatchers: boolean,
    private readonly names: SightNames,
  ) {}

  element(query: Query, verb: Verb = 'get'): string {
    if (query.index === undefined) return this.query(query, verb, false);
    const all = this.query(query, verb, true);
    return `${verb === 'find' ? `(${all})` : all}[${query.index}]${this.dialect.imports.typed ? '!' : ''}`;
  }

  /** With `finds`, it waits for its element. */
  assertion(sight: Sight, finds: boolean): string {
    const { assertions, mocks, imports } = this.dialect;
    const verb = finds ? 'find' : 'get';
    switch (sight.of) {
      case 'count':
        return this.count(sight.query, sight.value, verb);
      case 'element':
        return this.hasMatchers ? this.matched(sight, verb) : this.plain(sight, verb);
      case 'items': {
        const all = this.query(sight.query, verb, true);
        const items = sight.value.map((text): Expected =>
          sight.isWhole ? { kind: 'literal', value: text } : { kind: 'text-containing', text },
        );
        return this.expected
          .assert(`${finds ? `(${all})` : all}.map((item) => item.textContent)`, { kind: 'array', items })
          .join('\n');
      }
      case 'stored': {
        const text = `${sight.area}.getItem(${quote(sight.key)})`;
        return sight.parsed
          ? this.expected.assert(`JSON.parse(${text} ?? 'null')`, sight.parsed).join('\n')
          : assertions.identical(text, printPrimitive(sight.value));
      }
      case 'location':
        return assertions.identical(`${sight.variable}.state.location.${sight.part}`, quote(sight.value));
      case 'stale':
        return assertions.identical(`${sight.variable}.getQueryState(${sight.value})?.isInvalidated`, 'true');
      case 'content':
        if (this.names.current) return this.isThere(this.names.current);
        if (this.hasMatchers)
          return `${this.expect(this.names.container)}${sight.value ? '.not' : ''}.toBeEmptyDOMElement();`;
        return assertions.identical(`${this.names.container}.hasChildNodes()`, String(sight.value));
      case 'title':
        return assertions.identical('document.title', quote(sight.value));
      case 'timers':
        return assertions.identical(
          `${imports.fromRunner(imports.project.runner.name === 'jest' ? 'jest' : 'vi')}.getTimerCount()`,
          '0',
        );
      case 'listener':
        return mocks.expectCalledWith(this.names.removal(sight.target), [
          quote(sight.value),
          mocks.matchers.any('Function'),
        ]);
    }
  }

  private isThere(actual: string): string {
    const { imports, assertions } = this.dialect;
    return imports.project.conventions.assertions === 'expect'
      ? `${this.expect(actual)}.not.toBeNull();`
      : assertions.identical(`${actual} === null`, 'false');
  }

  private expect(actual: string): string {
    return `${this.dialect.imports.fromRunner('expect')}(${actual})`;
  }

  private query({ by, match, name }: Query, verb: Verb, isAll: boolean): string {
    const screen = this.dialect.imports.named(TESTING_LIBRARY, 'screen');
    const args = [quote(match), ...(name === undefined ? [] : [`{ name: ${quote(name)} }`])];
    return `${verb === 'find' ? 'await ' : ''}${printCall(`${screen}.${verb}${isAll ? 'All' : ''}By${by}`, args)}`;
  }

  private count(query: Query, count: number, verb: Verb): string {
    const { assertions, imports } = this.dialect;
    if (count > 1) {
      const all = this.query(query, verb, true);
      const hasLength = imports.project.conventions.assertions === 'expect';
      return hasLength
        ? `${this.expect(all)}.toHaveLength(${count});`
        : assertions.identical(`(${all}).length`, String(count));
    }
    const element = this.element(query, count === 0 ? 'query' : verb);
    if (this.hasMatchers) return `${this.expect(element)}${count === 0 ? '.not' : ''}.toBeInTheDocument();`;
    return count === 0 ? assertions.identical(element, 'null') : assertions.defined(element);
  }

  private matched({ query, aspect, value }: OfElement, verb: Verb): string {
    const printed = printPrimitive(value);
    const special: Partial<Record<Aspect, string>> = {
      text: value === '' ? 'toBeEmptyDOMElement()' : `toHaveTextContent(${printed})`,
      value: `toHaveValue(${printed})`,
      'aria-invalid': value === 'true' ? 'toBeInvalid()' : undefined,
    };
    const matcher =
      FLAGS[aspect]?.[value ? 0 : 1] ?? special[aspect] ?? `toHaveAttribute(${quote(aspect)}, ${printed})`;
    return `${this.expect(this.element(query, verb))}.${matcher};`;
  }

  private plain({ query, aspect, value }: OfElement, verb: Verb): string {
    const { assertions } = this.dialect;
    const found = this.element(query, verb);
    const element = found.startsWith('await') ? `(${found})` : found;
    if (aspect === 'focused') return assertions.identical('document.activeElement', found);
    if (aspect === 'value') return assertions.contains(found, `{ value: ${quote(String(value ?? ''))} }`, false);
    const readings: Partial<Record<Aspect, string>> = {
      text: 'textContent',
      disabled: `matches(':disabled')`,
      checked: `matches(':checked, [aria-checked="true"]')`,
    };
    return assertions.identical(
      `${element}.${readings[aspect] ?? `getAttribute(${quote(aspect)})`}`,
      printPrimitive(value),
    );
  }
}
