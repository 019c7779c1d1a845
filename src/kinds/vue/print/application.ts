import { COMMON } from '../../../model/subject/shape';
import type { Reference } from '../../../model/test/reference';
import type { TestCase } from '../../../model/test/test-case';
import type { Value } from '../../../model/test/value';
import { isIdentifier } from '../../../model/words/names';
import type { Dialect } from '../../../render/dialects/dialect';
import { Imports } from '../../../render/file/imports';
import { declareVariable, type TestContext } from '../../../render/kind-printer';
import { mostCommon } from '../../../render/most-common';
import { access, printCall, printKey, printObject, quote } from '../../../render/values/syntax';
import { URL_INPUT } from '../../dom/model/view';
import { inputsOf, type ViewTest } from '../../dom/model/view-test';
import { fromPinia, fromRouter, fromVue, type Route, type VueView } from '../model/view';

type Context = Pick<TestContext, 'values' | 'dialect'>;

/** The names that the tests of one subject share. */
export interface Names {
  pinia: string;
  router: string;
  /** The effect scope or the application in which a composable runs. */
  home: string;
  /** The function that mounts the subject with all that the application gives it. */
  helper: string;
  /** The variable for a composable that is loaded anew for each test. */
  reloaded: string;
}

/** Prints what the application gives the subject of a `describe` block. */
export class ApplicationPrinter {
  constructor(
    private readonly view: VueView,
    private readonly names: Names,
    private readonly tests: readonly TestCase[],
  ) {}

  /** Pinia is a plugin where there is an application to install it in. */
  private get installsPinia(): boolean {
    return this.view.hasPinia && (this.view.form === 'component' || this.view.home === 'host');
  }

  declarations(dialect: Dialect): string[] {
    const { view, names } = this;
    const typeOf = (reference: Reference) => (): string => dialect.imports.type([reference]);
    return [
      ...declareVariable(
        dialect,
        view.sharesState && names.reloaded,
        () => `(typeof ${this.loading(dialect.imports)})[${quote(view.reference.exported!)}]`,
      ),
      ...declareVariable(dialect, this.installsPinia && names.pinia, typeOf(fromPinia('Pinia'))),
      ...declareVariable(dialect, view.routes && names.router, typeOf(fromRouter('Router'))),
      ...declareVariable(
        dialect,
        view.home !== 'none' && names.home,
        typeOf(fromVue(view.home === 'host' ? 'App' : 'EffectScope')),
      ),
    ];
  }

  before({ imports }: Dialect): string[] {
    const { view, names } = this;
    const pinia = (): string[] => {
      const [created, activate] = [
        `${imports.value(fromPinia('createPinia'))}()`,
        imports.value(fromPinia('setActivePinia')),
      ];
      return this.installsPinia
        ? [`${names.pinia} = ${created};`, `${activate}(${names.pinia});`]
        : [`${activate}(${created});`];
    };
    const reloading = (): string[] => [
      '// Its module keeps state, which must not reach the next test.',
      `${imports.fromRunner('vi')}.resetModules();`,
      ...this.keptClients(imports),
      `${names.reloaded} = ${access(`(await ${this.loading(imports)})`, view.reference.exported!)};`,
    ];
    return [
      ...(view.sharesState ? reloading() : []),
      ...(view.hasPinia ? pinia() : []),
      ...(view.routes ? this.router(imports, view.routes) : []),
      ...(view.home === 'scope' ? [`${names.home} = ${imports.value(fromVue('effectScope'))}();`] : []),
    ];
  }

  /** Each as the arguments of `app.use`. */
  plugins(imports: Imports): string[][] {
    const { view, names } = this;
    const others = view.plugins.map(({ reference, args, options }) => [
      args
        ? printCall(
            imports.value(reference),
            args.map((each) => JSON.stringify(each)),
          )
        : imports.value(reference),
      ...(options === undefined ? [] : [JSON.stringify(options)]),
    ]);
    return [...(this.installsPinia ? [[names.pinia]] : []), ...(view.routes ? [[names.router]] : []), ...others];
  }

  /** The statement that goes to a test's own address, if it has one. */
  navigation(test: TestCase): string[] {
    const url = this.addressOf(test);
    return url === undefined || url === this.start ? [] : [`await ${this.names.router}.push(${quote(url)});`];
  }

  private addressOf({ scenario }: TestCase): string | undefined {
    const url = inputsOf(scenario).get(URL_INPUT);
    return url?.kind === 'literal'
      ? String(url.value)
      : this.view.inputs.find(({ name }) => name === URL_INPUT)?.fallback;
  }

  /** Where most tests start. */
  private get start(): string | undefined {
    return mostCommon(
      this.tests.map((test) => this.addressOf(test)),
      String,
    )[0];
  }

  /** What a test provides, as an object. Undefined for nothing. */
  provided(context: TestContext): string | undefined {
    const { imports } = context.dialect;
    const entries = this.view.provided.flatMap(({ key, input }) => {
      const value = inputsOf(context.test.scenario).get(input);
      const written =
        typeof key === 'string' ? printKey(key) : `[${imports.value(key)}${imports.typed ? ' as symbol' : ''}]`;
      const text = value && context.values.print(withRefs(this.view, input, value), { name: input });
      if (text === undefined) return [];
      return text === written && isIdentifier(text) ? text : `${written}: ${text}`;
    });
    return entries.length > 0 ? `{ ${entries.join(', ')} }` : undefined;
  }

  /** A module that is loaded anew would get new clients too, on which no test has spied. */
  private keptClients(imports: Imports): string[] {
    const callees = this.tests.flatMap(({ kindData }) =>
      Object.values((kindData as ViewTest | undefined)?.callees ?? {}),
    );
    const clients = callees.filter(({ module, path }) => module && path.length > 0);
    const original = `await importOriginal${imports.typed ? '<object>' : ''}()`;
    return [...new Set(clients.map(({ module }) => module!))].map((module) => {
      const members = clients
        .filter((client) => client.module === module)
        .map((client) => [client.exported!, imports.value({ ...client, path: [] })] as const)
        .map(([key, name]) => (key === name ? name : `${printKey(key)}: ${name}`));
      const factory = `async (importOriginal) => ({ ...(${original}), ${[...new Set(members)].join(', ')} })`;
      return `${imports.fromRunner('vi')}.doMock(${quote(imports.specifierOf(module))}, ${factory});`;
    });
  }

  private loading(imports: Imports): string {
    return `import(${quote(imports.specifierOf(this.view.reference.module!))})`;
  }

  private router(imports: Imports, routes: readonly Route[]): string[] {
    const { router } = this.names;
    const page = imports.helper('EmptyPage', (name) => `const ${name} = { render: () => null };`);
    const records = routes.map(({ path, name }) =>
      printObject([['path', quote(path)], ...(name ? [['name', quote(name)] as const] : []), ['component', page]]),
    );
    const options = printObject([
      ['history', `${imports.value(fromRouter('createMemoryHistory'))}()`],
      ['routes', `[${records.join(', ')}]`],
    ]);
    return [
      `${router} = ${imports.value(fromRouter('createRouter'))}(${options});`,
      `await ${router}.push(${quote(this.start!)});`,
    ];
  }
}

/** The value of an argument or an input, with a ref in each place that takes one. */
export function withRefs({ refs }: VueView, place: string | number, value: Value): Value {
  return refs
    .filter(({ path }) => path[0] === place)
    .reduce((whole: Value, { path: [, key], maker }) => {
      const wrap = (content: Value): Value => ({
        kind: 'call',
        callee: fromVue(maker),
        constructs: false,
        args: [content],
        slot: COMMON.unknown,
        ...(maker === 'computed' && { defers: true }),
      });
      if (key === undefined) return wrap(whole);
      if (whole.kind !== 'object') return whole;
      return {
        ...whole,
        entries: whole.entries.map((each) => (each.key === key ? { key, value: wrap(each.value) } : each)),
      };
    }, value);
}

/** The statement that sets one member of the state of a store, which `store` names. */
export function assignState(
  store: string,
  use: Reference,
  key: string,
  value: Value,
  { values, dialect }: Context,
): string {
  const type = (): string => `ReturnType<typeof ${dialect.imports.value(use)}>[${quote(key)}]`;
  const printed = values.print(value, { name: key, type });
  return `${values.marked(value, `${access(store, key)} = ${printed}`)};`;
}
