import type { Primitive } from '../../../model/subject/shape';
import { literal, type Value } from '../../../model/test/value';
import type { TestContext } from '../../../render/kind-printer';
import { Marks } from '../../../render/values/marks';
import { printCall, printKey, printObject, quote } from '../../../render/values/syntax';
import { SPREAD } from '../../dom/model/code';
import { MATCHING_MEDIA, MEDIA_GAP } from '../../dom/model/dom-gaps';
import type { Input } from '../../dom/model/view';
import {
  actionsOf,
  argumentsOf,
  entriesOf,
  inputsOf,
  matchesMedia,
  parentsIn,
  type ActionStep,
} from '../../dom/model/view-test';
import type { Seeds } from '../../dom/print/seeds';
import { CREATE_ELEMENT, TESTING_LIBRARY, type ReactView } from '../model/view';
import type { Markup, Part } from './markup';
import { textGiven } from './usual-inputs';
import type { WrapperPrinter } from './wrapper';

/** What the tests of one subject share. */
export interface ViewSuite {
  view: ReactView;
  /** The function that makes the providers, if there are any. */
  wrapperFactory: string | undefined;
  /** What the subject stands in is among those providers. */
  sharesParents: boolean;
  /** The view's inputs, with the fallbacks that the wrapper has. */
  inputs: readonly Input[];
  seeds: Seeds;
  sharedProps: { name: string; values: ReadonlyMap<string, Primitive> };
}

/** Prints how one test renders its subject, at first and again. What that needs beforehand goes to the values' statements. */
export class Rendering {
  private readonly props = new Map<string, Part>();

  constructor(
    private readonly suite: ViewSuite,
    private readonly context: TestContext,
    private readonly markup: Markup,
    private readonly wrapper: WrapperPrinter,
  ) {}

  first(): string {
    const { view } = this.suite;
    const { imports } = this.context.dialect;
    this.suite.seeds.printOwn(this.context);
    if (matchesMedia(this.context.test.scenario))
      this.context.values.statements.push(
        this.context.dialect.runner.stubGlobal(MEDIA_GAP.name, MATCHING_MEDIA).statement,
      );
    const factory = this.wrapperCall();
    if (view.isRoute) return factory!;
    const options = factory === undefined ? [] : [['wrapper', factory] as const];
    if (view.form === 'hook') return this.hook(options);
    const element = this.component();
    if (!view.setUp.helper)
      return printCall(imports.named(TESTING_LIBRARY, 'render'), [
        element.code,
        ...(factory ? [printObject(options)] : []),
      ]);
    const { statements, scope } = this.context.values;
    const name = factory && scope.declare('Wrapper');
    if (name) statements.push(`const ${name} = ${factory};`);
    return printCall(imports.value(view.setUp.helper), [
      (name ? this.markup.element(name, [], [element]) : element).code,
    ]);
  }

  /** The argument of `rerender`. */
  again({ args: [value], signature }: ActionStep, changes: string | number): string {
    const { name } = signature.parameters[0]!;
    if (typeof changes === 'number') return printObject([[name, this.context.values.print(value!, { name })]]);
    this.props.set(changes, this.prop(changes, value!));
    return this.element().code;
  }

  private get subject(): string {
    return this.context.dialect.imports.value(this.suite.view.reference);
  }

  private wrapperCall(): string | undefined {
    const { view, wrapperFactory } = this.suite;
    const { values, dialect, test } = this.context;
    const entries = view.inputs.flatMap((input, at) => {
      const { name, type } = input;
      const text = textGiven(input, test);
      if (text !== undefined)
        return text === this.suite.inputs[at]!.fallback ? [] : [`${printKey(name)}: ${quote(text)}`];
      const value = inputsOf(test.scenario).get(name);
      if (!value) return [];
      const entry = printObject([[name, values.print(value, { name, type: () => dialect.imports.type(type) })]]);
      return [values.marked(value, entry.slice(2, -2))];
    });
    return wrapperFactory && `${wrapperFactory}(${entries.length > 0 ? `{ ${entries.join(', ')} }` : ''})`;
  }

  private hook(options: (readonly [string, string])[]): string {
    const { values, dialect, test } = this.context;
    const { subject } = this;
    const parameters = this.suite.view.signature.parameters.slice(1);
    const args = values.printArguments(
      argumentsOf(test.scenario),
      { ...this.suite.view.signature, parameters },
      () => `Parameters<typeof ${subject}>`,
    );
    const [changed] = actionsOf(test.scenario).flatMap(({ action }) =>
      action.does === 'rerender' ? [Number(action.changes)] : [],
    );
    const name = changed === undefined ? undefined : parameters[changed]!.name;
    const all =
      name === undefined ? options : [...options, ['initialProps', printObject([[name, args[changed!]!]])] as const];
    const callback =
      name === undefined
        ? `() => ${printCall(subject, args)}`
        : `({ ${name} }) => ${printCall(subject, args.with(changed!, name))}`;
    return printCall(dialect.imports.named(TESTING_LIBRARY, 'renderHook'), [
      callback,
      ...(all.length > 0 ? [printObject(all)] : []),
    ]);
  }

  private component(): Part {
    const { values, test } = this.context;
    const [props] = argumentsOf(test.scenario);
    if (this.suite.view.isAsync) {
      const type = (): string => `Parameters<typeof ${this.subject}>[0]`;
      return { code: `await ${printCall(this.subject, props ? [values.print(props, { name: 'props', type })] : [])}` };
    }
    const shared = this.suite.sharedProps.values;
    for (const [name, value] of entriesOf(props))
      if (!(shared.has(name) && value.kind === 'literal' && value.value === shared.get(name)))
        this.props.set(name, this.prop(name, value));
    return this.element();
  }

  private element(): Part {
    const { name, values: shared } = this.suite.sharedProps;
    const children = this.props.get('children');
    const own = [...this.props].filter(([key]) => key !== 'children');
    const spread: [string, Part][] = shared.size > 0 ? [[SPREAD, { code: name }]] : [];
    const element = this.markup.element(this.subject, [...spread, ...own], children ? [children] : []);
    return this.wrapper.around(this.suite.sharesParents ? [] : parentsIn(this.context.test.scenario), element);
  }

  private prop(name: string, value: Value): Part {
    const { values, dialect } = this.context;
    const mark = (attribute: string): string => values.marked(value, attribute);
    const isAsWritten = values.castLevelOf(value) === 0;
    if (value.kind === 'call' && value.callee.name === CREATE_ELEMENT.name && isAsWritten) {
      const [tag, , text = literal('')] = value.args;
      return { ...this.markup.element(String(Object(tag).value), [], [this.prop('text', text)]), mark };
    }
    const type = (): string =>
      `${dialect.imports.named('react', 'ComponentProps', true)}<typeof ${this.subject}>[${quote(name)}]`;
    const code = values.print(value, { name, type });
    if (value.kind !== 'literal' || !isAsWritten) return { code, mark };
    return { code: Marks.strip(code), text: typeof value.value === 'string' ? value.value : undefined, mark };
  }
}
