import type { Expected } from '../../../model/test/scenario';
import { fingerprint } from '../../../model/test/value';
import type { BodyContext } from '../../../render/kind-printer';
import { access, printKey, printPrimitive, quote } from '../../../render/values/syntax';
import type { Sight } from '../model/screen';
import type { View } from '../model/view';
import type { MountPrinter } from './mount-printer';
import type { PagePrinter } from './page-printer';

/** Prints the assertions of what a test sees, on the page and around it. */
export class SightPrinter {
  /** `removals` are the spies on `removeEventListener`, by their targets. */
  constructor(
    private readonly view: View,
    private readonly context: BodyContext,
    private readonly mounting: MountPrinter,
    private readonly page: PagePrinter,
    private readonly removals: ReadonlyMap<string, string>,
  ) {}

  /** With `finds`, it waits for its element. */
  assertion(sight: Sight, finds: boolean): string {
    const { assertions, mocks, imports } = this.context.dialect;
    switch (sight.of) {
      case 'count':
      case 'element':
      case 'items':
        return this.page.assertion(sight, finds);
      case 'stored': {
        const text = `${sight.area}.getItem(${quote(sight.key)})`;
        return sight.parsed
          ? this.context.expected.assert(`JSON.parse(${text} ?? 'null')`, sight.parsed).join('\n')
          : assertions.identical(text, printPrimitive(sight.value));
      }
      case 'location':
        return assertions.identical(this.mounting.watched(sight), quote(sight.value));
      case 'departure':
        return sight.by === 'href'
          ? assertions.identical('location.href', quote(sight.value))
          : mocks.expectCalledWith(`location.${sight.by}`, [quote(sight.value)]);
      case 'stale':
        return assertions.identical(this.mounting.watched(sight), 'true');
      case 'cached':
        return this.cached(sight);
      case 'content':
        return this.view.form === 'hook'
          ? this.isThere(this.mounting.reading([]))
          : this.page.hasContent(this.mounting.container, sight.value);
      case 'state':
        return this.mounting.state!(sight);
      case 'thrown':
        return '';
      case 'title':
        return assertions.identical('document.title', quote(sight.value));
      case 'timers':
        return assertions.identical(
          `${imports.fromRunner(imports.project.runner.name === 'jest' ? 'jest' : 'vi')}.getTimerCount()`,
          '0',
        );
      case 'listener':
        return mocks.expectCalledWith(this.removals.get(sight.target)!, [
          quote(sight.value),
          mocks.matchers.any('Function'),
        ]);
    }
  }

  /** Where the test has a name for what it put in, the assertion says only what differs from that. */
  private cached({ variable, key, input, data, was, isAsGiven }: Sight & { of: 'cached' }): string {
    const { expected, dialect } = this.context;
    const actual = `${variable}.getQueryData(${key})`;
    const name = input && this.mounting.seedNames?.get(input);
    if (!name) return expected.assert(actual, data).join('\n');
    return dialect.assertions.equal(actual, isAsGiven ? name : this.changed(name, was, data), false);
  }

  private changed(name: string, was: Expected | undefined, now: Expected): string {
    if (was?.kind !== 'object' || now.kind !== 'object') return this.context.expected.value(now);
    const [before, after] = [new Map(was.entries), new Map(now.entries)];
    if ([...before.keys()].some((key) => !after.has(key))) return this.context.expected.value(now);
    const others = now.entries
      .filter(([key, value]) => fingerprint(value) !== fingerprint(before.get(key)))
      .map(([key, value]) => `${printKey(key)}: ${this.changed(access(name, key), before.get(key), value)}`);
    return `{ ${[`...${name}`, ...others].join(', ')} }`;
  }

  private isThere(actual: string): string {
    const { imports, assertions } = this.context.dialect;
    return imports.project.conventions.assertions === 'expect'
      ? `${imports.fromRunner('expect')}(${actual}).not.toBeNull();`
      : assertions.identical(`${actual} === null`, 'false');
  }
}
