import type { BodyContext } from '../../../render/kind-printer';
import { printPrimitive, quote } from '../../../render/values/syntax';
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
      case 'stale':
        return assertions.identical(this.mounting.watched(sight), 'true');
      case 'cached':
        return this.context.expected.assert(`${sight.variable}.getQueryData(${sight.key})`, sight.data).join('\n');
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

  private isThere(actual: string): string {
    const { imports, assertions } = this.context.dialect;
    return imports.project.conventions.assertions === 'expect'
      ? `${imports.fromRunner('expect')}(${actual}).not.toBeNull();`
      : assertions.identical(`${actual} === null`, 'false');
  }
}
