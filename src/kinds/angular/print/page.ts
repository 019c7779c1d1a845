import type { Expected } from '../../../model/test/scenario';
import type { BodyContext } from '../../../render/kind-printer';
import type { Imports } from '../../../render/file/imports';
import { printCall, printObject, printPrimitive, quote } from '../../../render/values/syntax';
import { eventClassOf, keyOptionsOf, plainEventsOf, submitsOn } from '../../dom/model/plain-events';
import type { Aspect, Query, Sight } from '../../dom/model/screen';
import { actionsOf } from '../../dom/model/view-test';
import type { PagePrinter, UserAction } from '../../dom/print/page-printer';
import type { Component } from '../model/component';
import type { FixtureHelpers } from './fixture-helpers';

/** A tag that says nothing of its text's purpose, and that a test had better not pin. */
const PLAIN_TAG = /^(p|div|span|em|b|i|strong|small|td)$/;
/** A shorter text may well be a part of another. */
const SHORTEST_FREE_TEXT = 6;

const READINGS: Partial<Record<Aspect, string>> = {
  text: 'textContent?.trim()',
  disabled: `matches(':disabled')`,
  checked: `matches(':checked')`,
};

function all(imports: Imports): string {
  const body = `return Array.from(document.querySelectorAll${imports.typed ? '<HTMLElement>' : ''}(selector));`;
  return imports.helper('findAll', (name) => `function ${name}(selector: string): HTMLElement[] {\n${body}\n}`);
}

function texts(imports: Imports): string {
  const body = `return ${all(imports)}(selector).map((element) => element.textContent!.trim());`;
  return imports.helper('textsOf', (name) => `function ${name}(selector: string): string[] {\n${body}\n}`);
}

function find(imports: Imports): string {
  const body = `return ${all(imports)}(selector).find((element) => text === undefined || element.textContent!.trim() === text)!;`;
  return imports.helper(
    'find',
    (name) => `function ${name}(selector: string, text?: string): HTMLElement {\n${body}\n}`,
  );
}

/** Prints what one test does and sees on the page, with selectors and the DOM's own events. */
export class FixturePage implements PagePrinter {
  readonly user = '';
  /** The index of the latest action that was printed. */
  private step = 0;
  private hasSettled = false;
  private lastTarget: Query | undefined;

  /** `after` gives the statements that follow the step at an index. */
  constructor(
    private readonly component: Component,
    private readonly context: BodyContext,
    private readonly helpers: FixtureHelpers,
    private readonly after: (step: number) => string[],
  ) {}

  prepareUser(): string[] {
    return [];
  }

  keystrokes(text: string): string {
    return text;
  }

  act(action: UserAction, finds: boolean, text?: string): string {
    const waiting = finds ? this.settling() : '';
    this.step =
      actionsOf(this.context.test.scenario).findIndex((each, index) => index >= this.step && each.action === action) +
      1;
    return waiting + this.followed(this.statement(action, text));
  }

  /** A step's statement with what follows it, after which there may be more to wait for. */
  followed(statement: string, step = this.step): string {
    this.hasSettled = false;
    return [statement, ...this.after(step)].join('\n');
  }

  awaitElement(): string {
    return this.settling().trim();
  }

  waitFor(assertion: string): string {
    return this.settling() + assertion;
  }

  assertion(sight: Sight & { of: 'count' | 'element' | 'items' }, finds: boolean): string {
    return (finds ? this.settling() : '') + this.seen(sight);
  }

  hasContent(container: string, hasAny: boolean): string {
    return hasAny
      ? `${this.expect(`${container}.children.length`)}.toBeGreaterThan(0);`
      : this.context.dialect.assertions.identical(`${container}.textContent`, "''");
  }

  private settling(): string {
    if (this.hasSettled) return '';
    this.hasSettled = true;
    return `await ${this.helpers.settle(this.context.dialect)}();\n`;
  }

  private statement(action: UserAction, text = "''"): string {
    const { helpers, component } = this;
    const focused = this.lastTarget ? this.element(this.lastTarget) : 'document.body';
    const send = (target: string, types: readonly string[], options = {}): string => {
      const entries = Object.entries({ ...options, bubbles: true }).map(
        ([key, value]) => [key, printPrimitive(value)] as const,
      );
      return types
        .map(
          (type) => `${helpers.send()}(${target}, new ${eventClassOf(type)}(${quote(type)}, ${printObject(entries)}));`,
        )
        .join('\n');
    };
    if (action.does === 'press') {
      const form = submitsOn(action.key, component.clues) ? this.lastTarget?.locator?.form : undefined;
      if (form) return send(`${find(this.imports)}(${quote(form)})`, ['submit']);
      return send(focused, plainEventsOf('press', component.clues), keyOptionsOf(action.key, action.held));
    }
    if (!('target' in action)) return send(focused, plainEventsOf('tab', component.clues));
    const target = this.element((this.lastTarget = action.target));
    switch (action.does) {
      case 'click':
        return `${helpers.click()}(${target});`;
      case 'type':
      case 'clear':
        return `${helpers.type()}(${target}, ${text});`;
      case 'selectOptions':
        return `${helpers.choose()}(${target}, ${quote(action.option)});`;
      case 'focus':
        return `${target}.focus();`;
      default:
        return send(target, plainEventsOf(action.does, component.clues));
    }
  }

  private get imports(): Imports {
    return this.context.dialect.imports;
  }

  private expect(actual: string): string {
    return `${this.imports.fromRunner('expect')}(${actual})`;
  }

  private element({ locator, index }: Query): string {
    const { selector, text, shows, index: place = index } = locator!;
    if (place === undefined)
      return printCall(find(this.imports), [selector, ...(text === undefined ? [] : [shows])].map(quote));
    const alike = text === undefined ? '' : `.filter((element) => element.textContent!.trim() === ${quote(shows)})`;
    return `${all(this.imports)}(${quote(selector)})${alike}[${place}]`;
  }

  private seen(sight: Sight & { of: 'count' | 'element' | 'items' }): string {
    const { assertions } = this.context.dialect;
    const { selector } = sight.query.locator!;
    if (sight.of === 'count') return this.count(sight.query, sight.value);
    if (sight.of === 'items') {
      const items = sight.value.map((text): Expected =>
        sight.isWhole ? { kind: 'literal', value: text } : { kind: 'text-containing', text },
      );
      return this.context.expected
        .assert(`${texts(this.imports)}(${quote(selector)})`, { kind: 'array', items })
        .join('\n');
    }
    const { aspect, value, query } = sight;
    const element = this.element(query);
    if (aspect === 'focused') return assertions.identical('document.activeElement', element);
    if (aspect === 'value') return `${this.expect(element)}.toHaveProperty('value', ${quote(String(value ?? ''))});`;
    if (aspect === 'text' && value)
      return `${this.expect(`${element}.textContent`)}.toContain(${quote(query.locator!.shows)});`;
    return assertions.identical(
      `${element}.${READINGS[aspect] ?? `getAttribute(${quote(aspect)})`}`,
      printPrimitive(value),
    );
  }

  private count({ locator, by, name }: Query, count: number): string {
    const { selector, shows, text, index } = locator!;
    const not = count === 0 ? '.not' : '';
    const isByText = shows !== '' && (text !== undefined || index !== undefined || by === 'Text' || name !== undefined);
    if (!isByText) return `${this.expect(`${all(this.imports)}(${quote(selector)})`)}.toHaveLength(${count});`;
    const shown = (): string => `${texts(this.imports)}(${quote(selector)})`;
    if (count > 1)
      return `${this.expect(`${shown()}.filter((text) => text === ${quote(shows)})`)}.toHaveLength(${count});`;
    const isFree = PLAIN_TAG.test(selector) && shows.length >= SHORTEST_FREE_TEXT;
    return `${this.expect(isFree ? 'document.body.textContent' : shown())}${not}.toContain(${quote(shows)});`;
  }
}
