import type { Expected } from '../../../model/test/scenario';
import type { Dialect } from '../../../render/dialects/dialect';
import type { BodyContext } from '../../../render/kind-printer';
import { printCall, printPrimitive, quote } from '../../../render/values/syntax';
import { optionNamed, type Aspect, type Query, type Sight } from '../model/screen';
import { USER_EVENT } from '../model/view';
import { keystrokesFor, keystrokesOf } from '../model/view-test';
import type { Clock } from './clock';
import type { PagePrinter, UserAction } from './page-printer';

type Verb = 'get' | 'query' | 'find';
type OfElement = Sight & { of: 'element' };

/** A framework's Testing Library. */
export interface Library {
  module: string;
  hasMatchers: boolean;
  /** Its framework leaves empty nodes where it renders nothing. */
  leavesPlaceholders?: boolean;
  /** The statement that runs code which the framework must be told of. */
  inAct(code: string): string;
  /** The statement that lets all promises settle, where that is all the wait that the test needs. */
  flush?(): string | undefined;
}

const FLAGS: Partial<Record<Aspect, [on: string, off: string]>> = {
  disabled: ['toBeDisabled()', 'toBeEnabled()'],
  checked: ['toBeChecked()', 'not.toBeChecked()'],
  focused: ['toHaveFocus()', 'not.toHaveFocus()'],
};

/** Prints queries, and the assertions of what a user sees: with jest-dom's matchers, or else with the DOM's own means. */
export class TestingLibraryPage implements PagePrinter {
  user = '';
  readonly keystrokes = keystrokesOf;
  private readonly dialect: Dialect;

  constructor(
    private readonly context: BodyContext,
    private readonly library: Library,
    private readonly clock: Clock,
  ) {
    this.dialect = context.dialect;
  }

  prepareUser(): string[] {
    const { dialect } = this;
    this.user = this.context.values.scope.declare('user', 'visitor');
    return [`const ${this.user} = ${dialect.imports.value(USER_EVENT)}.setup(${this.clock.userOptions(dialect)});`];
  }

  act(action: UserAction, finds: boolean, text?: string): string {
    if (action.does === 'press') return `await ${this.user}.keyboard(${quote(keystrokesFor(action))});`;
    if (!('target' in action)) return `await ${this.user}.tab();`;
    if (action.does === 'focus') return this.library.inAct(`${this.element(action.target)}.focus()`);
    const target = this.element(action.target, finds ? 'find' : 'get');
    if (action.does === 'selectOptions' && action.opens) {
      const option = this.element(optionNamed(action.option), 'find');
      return [target, option].map((element) => `await ${this.user}.click(${element});`).join('\n');
    }
    const given = action.does === 'selectOptions' ? quote(action.option) : text;
    return `await ${printCall(`${this.user}.${action.does}`, [target, ...(given ? [given] : [])])};`;
  }

  awaitElement(query: Query): string {
    return `${this.element(query, 'find')};`;
  }

  waitFor(assertion: string): string {
    // What is not there yet would pass at once.
    const flush = /\.not\.|toBe(Null|Undefined)\(/.test(assertion) && this.library.flush?.();
    if (flush) return `${flush}\n${assertion}`;
    return `await ${this.dialect.imports.named(this.library.module, 'waitFor')}(() => ${assertion.replace(/;$/, '')});`;
  }

  assertion(sight: Sight & { of: 'count' | 'element' | 'items' }, finds: boolean): string {
    const verb = finds ? 'find' : 'get';
    switch (sight.of) {
      case 'count':
        return this.count(sight.query, sight.value, verb);
      case 'element':
        return this.library.hasMatchers ? this.matched(sight, verb) : this.plain(sight, verb);
      case 'items': {
        const all = this.query(sight.query, verb, true);
        const items = sight.value.map((text): Expected =>
          sight.isWhole ? { kind: 'literal', value: text } : { kind: 'text-containing', text },
        );
        return this.context.expected
          .assert(`${finds ? `(${all})` : all}.map((item) => item.textContent)`, { kind: 'array', items })
          .join('\n');
      }
    }
  }

  hasContent(container: string, hasAny: boolean): string {
    if (this.library.leavesPlaceholders && !hasAny) return `${this.expect(`${container}.children`)}.toHaveLength(0);`;
    return this.library.hasMatchers
      ? `${this.expect(container)}${hasAny ? '.not' : ''}.toBeEmptyDOMElement();`
      : this.dialect.assertions.identical(`${container}.hasChildNodes()`, String(hasAny));
  }

  private element(query: Query, verb: Verb = 'get'): string {
    if (query.index === undefined) return this.query(query, verb, false);
    const all = this.query(query, verb, true);
    return `${verb === 'find' ? `(${all})` : all}[${query.index}]${this.dialect.imports.typed ? '!' : ''}`;
  }

  private expect(actual: string): string {
    return `${this.dialect.imports.fromRunner('expect')}(${actual})`;
  }

  private query({ by, match, name }: Query, verb: Verb, isAll: boolean): string {
    const screen = this.dialect.imports.named(this.library.module, 'screen');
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
    if (this.library.hasMatchers) return `${this.expect(element)}${count === 0 ? '.not' : ''}.toBeInTheDocument();`;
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
