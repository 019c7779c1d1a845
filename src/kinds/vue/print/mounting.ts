import type { Shapes } from '../../../model/subject/shape';
import type { Expected, StepRun } from '../../../model/test/scenario';
import type { TestCase } from '../../../model/test/test-case';
import type { BodyContext } from '../../../render/kind-printer';
import { access, quote } from '../../../render/values/syntax';
import { MATCHING_MEDIA, MEDIA_GAP } from '../../dom/model/dom-gaps';
import type { Sight } from '../../dom/model/screen';
import { isOffline, matchesMedia, type ViewTest } from '../../dom/model/view-test';
import { Seeds } from '../../dom/print/seeds';
import { fromVue, type VueNotes, type VueView } from '../model/view';
import { ApplicationPrinter, type Names } from './application';
import { printFlush } from './test-utils';

/** What the tests of one subject share. */
export interface VueSuite {
  view: VueView;
  shapes: Shapes;
  names: Names;
  application: ApplicationPrinter;
  seeds: Seeds;
}

export function notesOf({ kindData }: TestCase): VueNotes {
  return (
    ((kindData as ViewTest | undefined)?.notes as VueNotes | undefined) ?? { refs: [], flushes: [], teleports: false }
  );
}

/** Vue hands out a reactive stand-in for an object, which is equal to it and not the same. */
export function assertState({ dialect, expected: printer }: BodyContext, actual: string, expected: Expected): string[] {
  return expected.kind === 'same'
    ? [dialect.assertions.equal(actual, printer.value(expected), false)]
    : printer.assert(actual, expected);
}

/** What the tests of components and of composables write alike. */
export abstract class VueMounting {
  constructor(
    protected readonly suite: VueSuite,
    protected readonly context: BodyContext,
  ) {}

  refusal(mount: string, message: string): string {
    const { view } = this.suite;
    const ending = view.isAsync && view.form === 'hook' ? 'rejects' : 'throws';
    return this.context.dialect.assertions[ending](mount, { message: quote(message) });
  }

  call(call: string, ending: StepRun['ending']): string {
    if (ending === 'returned') return `${call};`;
    return `${ending === 'awaited' ? 'await' : 'void'} ${call};`;
  }

  advance(advancing: string): string {
    return `await ${advancing};`;
  }

  dispatch(target: string, event: string): string {
    return `${target}.dispatchEvent(${event});`;
  }

  watched(): string {
    return `${this.suite.names.router}.currentRoute.value.fullPath`;
  }

  settling(step: number): string[] {
    const { test, dialect } = this.context;
    const { isAsync, form } = this.suite.view;
    const isAwaited = test.runs[step]?.ending === 'awaited' || (step === 0 && isAsync && form === 'hook');
    // How many turns an answer takes to show is not the test's to count.
    const isLate = (test.kindData as ViewTest | undefined)?.lateSteps?.includes(step) && !isAwaited;
    const flush = isLate && printFlush(this.suite.view, this.context);
    if (flush) return [flush];
    return notesOf(test).flushes.includes(step) && !isAwaited
      ? [`await ${dialect.imports.value(fromVue('nextTick'))}();`]
      : [];
  }

  state({ store, key, expected }: Sight & { of: 'state' }): string {
    return assertState(this.context, access(`${this.context.dialect.imports.value(store)}()`, key), expected).join(
      '\n',
    );
  }

  protected get subject(): string {
    const { view, names } = this.suite;
    return view.sharesState ? names.reloaded : this.context.dialect.imports.value(view.reference);
  }

  /** Adds the statements for what the test has otherwise than the rest. */
  protected prepare(): void {
    const { seeds, application } = this.suite;
    seeds.printOwn(this.context);
    this.context.values.statements.push(...application.navigation(this.context.test));
    if (isOffline(this.context.test.scenario))
      this.context.values.statements.push(
        `${this.context.dialect.imports.fromRunner('vi')}.spyOn(navigator, 'onLine', 'get').mockReturnValue(false);`,
      );
    if (matchesMedia(this.context.test.scenario))
      this.context.values.statements.push(
        this.context.dialect.runner.stubGlobal(MEDIA_GAP.name, MATCHING_MEDIA).statement,
      );
  }
}
