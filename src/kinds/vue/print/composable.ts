import type { Check } from '../../../model/test/scenario';
import type { Value } from '../../../model/test/value';
import { capitalize, variableName } from '../../../model/words/names';
import type { Dialect } from '../../../render/dialects/dialect';
import { access, printCall, printKey } from '../../../render/values/syntax';
import { actionsOf, argumentsOf, entriesOf, inputsOf, type ActionStep } from '../../dom/model/view-test';
import type { MountPrinter } from '../../dom/print/mount-printer';
import { fromVue } from '../model/view';
import { assignState, withRefs } from './application';
import { assertState, notesOf, VueMounting, type VueSuite } from './mounting';

type Path = readonly (string | number)[];

/** The function that runs a composable in a component of its own, and keeps that one's application for `afterEach`. */
export function printHost({ view, names, application }: VueSuite, { imports }: Dialect): string {
  const typed = (text: string): string => (imports.typed ? text : '');
  const provides = view.provided.length > 0;
  const app = names.home;
  return [
    `function ${names.helper}${typed('<Result>')}(composable${typed(': () => Result')}${provides ? `, provided${typed(': Record<string | symbol, unknown>')} = {}` : ''}) {`,
    `let result${typed('!: Result')};`,
    `${app} = ${imports.value(fromVue('createApp'))}({\nsetup() {\nresult = composable();\nreturn () => null;\n},\n});`,
    ...application.plugins(imports).map((args) => `${printCall(`${app}.use`, args)};`),
    ...(provides ? [`for (const key of Reflect.ownKeys(provided)) ${app}.provide(key, provided[key]);`] : []),
    `${app}.mount(document.createElement('div'));`,
    'return result;\n}',
  ].join('\n');
}

export function endOfHome({ view, names }: VueSuite): string {
  return `${names.home}.${view.home === 'host' ? 'unmount' : 'stop'}();`;
}

/** Prints what one test does with a composable or a store. */
export class ComposableMounting extends VueMounting implements MountPrinter {
  readonly container = '';
  /** The variables for the members that the test takes from the result, or with the key '' for all of it. */
  private readonly taken = new Map<string, string>();
  private changed = '';

  mount(): string {
    const { view, names, application } = this.suite;
    const { values, test, dialect } = this.context;
    this.prepare();
    const parameters = view.signature.parameters.slice(1);
    const changes = actionsOf(test.scenario).flatMap(({ action }) =>
      action.does === 'rerender' ? action.changes : [],
    );
    const args = argumentsOf(test.scenario).map((value, index) => {
      const { name } = parameters[index]!;
      const type = (): string => `Parameters<typeof ${this.subject}>[${index}]`;
      const isRef = view.refs.some(({ path }) => path.length === 1 && path[0] === index);
      if (!isRef) return values.print(withRefs(view, index, value), { name, type });
      return this.refTo(value, index, name, changes.includes(index));
    });
    const call = printCall(this.subject, args);
    if (view.home === 'scope') return `${names.home}.run(() => ${call})${dialect.imports.typed ? '!' : ''}`;
    const provided = application.provided(this.context);
    return view.home === 'host' ? printCall(names.helper, [`() => ${call}`, ...(provided ? [provided] : [])]) : call;
  }

  opening(call: string): string[] {
    const { view } = this.suite;
    const mount = view.isAsync ? `await ${call}` : call;
    const { test, values } = this.context;
    const own = view.stores.find(({ isSubject }) => isSubject);
    const state = [...entriesOf(own && inputsOf(test.scenario).get(own.input))];
    const keys = [
      ...test.checks.flatMap(({ observation }) => {
        if (observation.at === 'value') return [''];
        return observation.at === 'member' ? [observation.member.split('.')[0]!] : [];
      }),
      ...actionsOf(test.scenario).flatMap(({ action }) => (action.does === 'call' ? String(action.path[0] ?? '') : [])),
      // A skeleton has no checks of its own.
      ...(state.length > 0 || !test.kindData ? [''] : []),
    ];
    if (keys.length === 0) return [`${mount.replace(/!$/, '')};`];
    if (view.isDestructured && !keys.includes('')) {
      for (const key of new Set(keys)) this.taken.set(key, values.scope.declare(key, `current${capitalize(key)}`));
      const bindings = [...this.taken].map(([key, name]) => (key === name ? name : `${printKey(key)}: ${name}`));
      return [`const { ${bindings.join(', ')} } = ${mount};`];
    }
    const noun = view.isAction ? 'result' : variableName(view.reference.name.replace(/^(use|create)(?=[A-Z])/, ''));
    const name = values.scope.declare(own ? 'store' : noun, 'result');
    this.taken.set('', name);
    const seeds = state.map(([key, value]) => assignState(name, view.reference, key, value, this.context));
    return [...values.statements.splice(0), [`const ${name} = ${mount};`, ...seeds].join('\n')];
  }

  callee(path: Path): string {
    return this.reading(path);
  }

  reading(path: Path): string {
    const { refs } = notesOf(this.context.test);
    const unwrapped = (code: string, length: number): string =>
      refs.includes(path.slice(0, length).join('.')) ? `${code}.value` : code;
    const start = this.taken.has('') ? 0 : 1;
    const root = this.taken.get(start === 0 ? '' : String(path[0]))!;
    const step = (owner: string, key: string | number, at: number): string => {
      const part = access('', key);
      return unwrapped(
        owner + (at === 0 && this.suite.view.mayReturnNothing ? part.replace(/^\.?/, '?.') : part),
        start + at + 1,
      );
    };
    return path.slice(start).reduce(step, unwrapped(root, start));
  }

  rerender({ args: [value], signature }: ActionStep): string {
    const type = (): string => `typeof ${this.changed}.value`;
    return `${this.changed}.value = ${this.context.values.print(value!, { name: `new${capitalize(signature.parameters[0]!.name)}`, type })};`;
  }

  unmount(): string {
    return endOfHome(this.suite);
  }

  check({ observation, expected }: Check, actual: () => string): string[] | undefined {
    return observation.at === 'calls' ? undefined : assertState(this.context, actual(), expected);
  }

  /** One that the test changes later gets a variable, and then a type where its first value does not tell that. */
  private refTo(value: Value, index: number, name: string, isChanged: boolean): string {
    const { values, dialect } = this.context;
    const { imports } = dialect;
    const { maker } = this.suite.view.refs.find(({ path }) => path[0] === index)!;
    const type = (): string => `${imports.type([fromVue('UnwrapRef')])}<Parameters<typeof ${this.subject}>[${index}]>`;
    const variable = isChanged ? values.scope.declare(name, `${name}Ref`) : '';
    const content = values.print(value, { name: isChanged ? `first${capitalize(name)}` : name, type });
    if (maker === 'computed') return `${imports.value(fromVue(maker))}(() => (${content}))`;
    const shape = this.suite.shapes[value.slot]!;
    const isVague = shape.kind === 'union' || (value.kind === 'array' && value.items.length === 0);
    const written = isChanged && isVague && imports.typed && shape.type ? `<${imports.type(shape.type)}>` : '';
    const ref = `${imports.value(fromVue(maker))}${written}(${content})`;
    if (!isChanged) return ref;
    values.statements.push(`const ${(this.changed = variable)} = ${ref};`);
    return variable;
  }
}
