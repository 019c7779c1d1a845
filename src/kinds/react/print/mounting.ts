import type { StepRun } from '../../../model/test/scenario';
import type { TestContext } from '../../../render/kind-printer';
import { Marks } from '../../../render/values/marks';
import { access, quote } from '../../../render/values/syntax';
import type { Sight } from '../../dom/model/screen';
import { inputsOf, sightsIn, type ActionStep, type ViewTest } from '../../dom/model/view-test';
import type { Handle, MountPrinter } from '../../dom/print/mount-printer';
import { TESTING_LIBRARY, type ReactView } from '../model/view';
import type { Rendering } from './rendering';

/** Prints what one test does with React Testing Library's `render` or `renderHook`. */
export class ReactMounting implements MountPrinter {
  readonly seedNames = new Map<string, string>();
  private readonly handles: Map<Handle, string>;

  constructor(
    private readonly view: ReactView,
    private readonly context: TestContext,
    private readonly rendering: Rendering,
    handles: readonly Handle[],
  ) {
    this.handles = new Map(handles.map((handle) => [handle, context.values.scope.declare(handle)]));
  }

  get container(): string {
    return this.handles.get('container')!;
  }

  mount(): string {
    return this.rendering.first();
  }

  opening(mount: string): string[] {
    const handles = [...this.handles].map(([handle, name]) => (handle === name ? name : `${handle}: ${name}`));
    return [handles.length > 0 ? `const { ${handles.join(', ')} } = ${mount};` : `${mount};`, ...this.cachedQueries()];
  }

  refusal(mount: string, message: string): string {
    const { assertions } = this.context.dialect;
    const error = { message: quote(message) };
    return this.view.isAsync ? assertions.rejects(`(async () => ${mount})()`, error) : assertions.throws(mount, error);
  }

  callee(path: readonly (string | number)[]): string {
    return path.reduce(access, `${this.handles.get('result')}.current`);
  }

  reading(path: readonly (string | number)[]): string {
    const part = path.reduce(access, '');
    return this.callee([]) + (this.view.mayReturnNothing && part ? part.replace(/^\.?/, '?.') : part);
  }

  call(call: string, ending: StepRun['ending']): string {
    const act = this.named('act');
    if (ending === 'returned') return `${act}(() => {\n${call};\n});`;
    return `await ${act}(async () => {\n${ending === 'awaited' ? 'await' : 'void'} ${call};\n});`;
  }

  rerender(step: ActionStep, changes: string | number): string {
    return `${this.handles.get('rerender')}(${this.rendering.again(step, changes)});`;
  }

  unmount(): string {
    return `${this.handles.get('unmount')}();`;
  }

  advance(advancing: string): string {
    return `await ${this.inAct(advancing)}`;
  }

  dispatch(target: string, event: string): string {
    return `${this.named('fireEvent')}(${target}, ${event});`;
  }

  watched(sight: Sight & { of: 'location' | 'stale' }): string {
    return sight.of === 'location'
      ? `${sight.variable}.state.location.${sight.part}`
      : `${sight.variable}.getQueryState(${sight.value})?.isInvalidated`;
  }

  inAct(code: string): string {
    return `${this.named('act')}(() => ${code});`;
  }

  private named(name: string): string {
    return this.context.dialect.imports.named(TESTING_LIBRARY, name);
  }

  /** What the actions read from the cache, and what they mark as out of date, which must be there for that. */
  private cachedQueries(): string[] {
    const { test, values } = this.context;
    const data = test.kindData as ViewTest | undefined;
    const seeds = (data?.seeded ?? []).map(({ variable, key, input }) => {
      const value = values.print(inputsOf(test.scenario).get(input)!, { name: input });
      if (/^\w+$/.test(Marks.strip(value))) this.seedNames.set(input, Marks.strip(value));
      return `${variable}.setQueryData(${key}, ${value});`;
    });
    const sights = sightsIn(data);
    const filled = [...(data?.seeded ?? []), ...sights.filter((sight) => sight.of === 'cached')].map(({ key }) => key);
    const stale = sights.flatMap((sight) =>
      sight.of === 'stale' && !filled.includes(sight.value)
        ? [`${sight.variable}.setQueryData(${sight.value}, []);`]
        : [],
    );
    return [...values.statements.splice(0), ...seeds, ...new Set(stale)];
  }
}
