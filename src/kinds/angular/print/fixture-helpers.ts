import type { Dialect } from '../../../render/dialects/dialect';
import type { Scope } from '../../../render/values/scope';
import { quote } from '../../../render/values/syntax';

/** The functions through which the tests of one component act on it. Each ends in change detection, and is declared once it is used. */
export class FixtureHelpers {
  private readonly declared = new Map<string, string>();
  private readonly names: Record<'click' | 'type' | 'choose' | 'send' | 'settle', string>;

  /** `typing` are the events that stand for typing. With `fakesTimers`, no real timer would fire. */
  constructor(
    private readonly fixture: string,
    private readonly typing: readonly string[],
    private readonly fakesTimers: boolean,
    scope: Scope,
  ) {
    this.names = {
      click: scope.declare('click'),
      type: scope.declare('enter'),
      choose: scope.declare('choose'),
      send: scope.declare('send'),
      settle: scope.declare('settle'),
    };
  }

  get all(): string[] {
    return [...this.declared.values()];
  }

  click(): string {
    return this.declare(this.names.click, 'element: HTMLElement', ['element.click();']);
  }

  type(): string {
    const events = this.typing.map((type) => `field.dispatchEvent(new Event(${quote(type)}));`);
    return this.declare(this.names.type, 'field: HTMLElement, text: string', [
      'field.focus();',
      '(field as HTMLInputElement).value = text;',
      ...events,
    ]);
  }

  choose(): string {
    const statements = ['(select as HTMLSelectElement).value = value;', "select.dispatchEvent(new Event('change'));"];
    return this.declare(this.names.choose, 'select: HTMLElement, value: string', statements);
  }

  send(): string {
    return this.declare(this.names.send, 'target: EventTarget, event: Event', ['target.dispatchEvent(event);']);
  }

  /** `whenStable` would not wait for a stub's promise, and would wait for ever for a child's request. */
  settle({ runner }: Dialect): string {
    const turn = this.fakesTimers ? runner.advanceClock(0) : 'new Promise((resolve) => setTimeout(resolve))';
    return this.declare(this.names.settle, '', [`await ${turn};`]);
  }

  private declare(name: string, parameters: string, statements: readonly string[]): string {
    const body = [...statements, `${this.fixture}.detectChanges();`].join('\n');
    const [start, result] = body.startsWith('await') ? ['async function', 'Promise<void>'] : ['function', 'void'];
    this.declared.set(name, `${start} ${name}(${parameters}): ${result} {\n${body}\n}`);
    return name;
  }
}
