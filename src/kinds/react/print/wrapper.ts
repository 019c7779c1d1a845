import type { Imports } from '../../../render/file/imports';
import { printCall, printKey, printObject, printPrimitive, quote } from '../../../render/values/syntax';
import { holdsChildren, partsOf, SPREAD, variablesIn, type Code, type Fields } from '../../dom/model/code';
import { NAVIGATED } from '../../dom/model/screen';
import type { Input } from '../../dom/model/view';
import { TESTING_LIBRARY } from '../model/view';
import type { Markup, Part } from './markup';

const NO_CHILDREN: Part = { code: '' };

/** The names that the wrapper's functions have in their `describe` block. */
export interface WrapperNames {
  factory: string;
  destination: string;
}

/** Prints the function that makes a test's providers. */
export class WrapperPrinter {
  constructor(
    private readonly imports: Imports,
    private readonly markup: Markup,
    private readonly names: WrapperNames,
    /** Those that some test gives. The others keep their fallback. */
    private readonly inputs: readonly Input[],
    private readonly allInputs: readonly Input[],
  ) {}

  /** Tests read the variables that are `shared`. For a route, the function renders the providers itself. */
  helpers(providers: readonly Code[], shared: ReadonlySet<string>, isRoute: boolean): string[] {
    const { imports } = this;
    const parts = partsOf(providers);
    const statementsOf = (isInside: boolean): string[] =>
      variablesIn(providers)
        .filter((code) => holdsChildren(code) === isInside)
        .flatMap((code) => [
          ...(code.after ? [this.statement(code.after)] : []),
          `${shared.has(code.variable) ? '' : 'const '}${code.variable} = ${this.call(code, this.childrenOf(code, providers))};`,
        ]);
    const tree = this.around(providers, { code: 'children' });
    const type = (): string => (imports.typed ? `: { children: ${imports.named('react', 'ReactNode', true)} }` : '');
    const wrapper = isRoute
      ? `return ${imports.named(TESTING_LIBRARY, 'render')}(${tree.code});`
      : `return function Wrapper({ children }${type()}) {\n${[...statementsOf(true), `return ${tree.code};`].join('\n')}\n};`;
    return [
      ...parts.flatMap((code) => (code.is === 'destination' ? [this.destination(code)] : [])),
      `function ${this.names.factory}(${this.parameter()}) {\n${[...statementsOf(false), wrapper].join('\n')}\n}`,
    ];
  }

  /** The providers, the outermost first, around something. */
  around(providers: readonly Code[], children: Part): Part {
    return providers.reduceRight((inner, provider) => this.print(provider, inner), children);
  }

  statement(code: Code): string {
    return `${this.print(code, NO_CHILDREN).code};`;
  }

  /** What the provider that has this part is put around. */
  private childrenOf({ variable }: { variable: string }, providers: readonly Code[]): Part {
    const index = providers.findIndex((each) => variablesIn([each]).some((part) => part.variable === variable));
    return this.around(providers.slice(index + 1), { code: 'children' });
  }

  private parameter(): string {
    const { imports, inputs } = this;
    if (inputs.length === 0) return '';
    const names = inputs.map(({ name, fallback }) => (fallback === undefined ? name : `${name} = ${quote(fallback)}`));
    const types = (): string[] =>
      inputs.map(({ name, type, isOptional }) => `${printKey(name)}${isOptional ? '?' : ''}: ${imports.type(type)}`);
    const annotation = imports.typed ? `: { ${types().join('; ')} }` : '';
    return `{ ${names.join(', ')} }${annotation}${inputs.every(({ isOptional }) => isOptional) ? ' = {}' : ''}`;
  }

  private destination({ useLocation }: Code & { is: 'destination' }): string {
    const text = this.markup.element('p', [], [{ code: `\`${NAVIGATED}\${pathname}\${search}\`` }]);
    const location = `const { pathname, search } = ${this.imports.value(useLocation)}();`;
    return `function ${this.names.destination}() {\n${location}\nreturn ${text.code};\n}`;
  }

  private call({ callee, args, constructs }: Code & { is: 'call' }, children: Part): string {
    return printCall(
      this.imports.value(callee),
      args.map((each) => this.print(each, children).code),
      constructs,
    );
  }

  private fields(fields: Fields, children: Part): [string, Part][] {
    return fields
      .map(([name, value]): [string, Part] => [name, this.print(value, children)])
      .filter(([, { code }]) => code !== 'undefined');
  }

  private print(code: Code, children: Part): Part {
    const each = (codes: readonly Code[]): Part[] => codes.map((inner) => this.print(inner, children));
    switch (code.is) {
      case 'literal':
        return { code: printPrimitive(code.value), text: typeof code.value === 'string' ? code.value : undefined };
      case 'reference':
        return { code: this.imports.value(code.reference) };
      case 'input': {
        const isIt = ({ name }: Input): boolean => name === code.name;
        return { code: this.inputs.some(isIt) ? code.name : printPrimitive(this.allInputs.find(isIt)?.fallback) };
      }
      case 'children':
        return children;
      case 'argument':
        return { code: 'args' };
      case 'cast': {
        const value = this.print(code.value, children).code;
        return { code: this.imports.typed ? `(${value} as ${this.imports.type(code.type)})` : value };
      }
      case 'destination':
        return this.markup.element(this.names.destination, [], []);
      case 'list':
        return {
          code: `[${each(code.items)
            .map((item) => item.code)
            .join(', ')}]`,
        };
      case 'object': {
        const fields = this.fields(code.fields, children).map(([name, part]): [string, string] => [name, part.code]);
        return { code: printObject(fields).replace(`${printKey(SPREAD)}: `, SPREAD) };
      }
      case 'call':
        return { code: code.variable ?? this.call(code, children) };
      case 'method': {
        const args = each(code.args).map((part) => part.code);
        return { code: printCall(`${this.print(code.on, children).code}.${code.name}`, args) };
      }
      case 'function':
        return { code: `(${code.takesArgument ? 'args' : ''}) => (${this.print(code.returns, children).code})` };
      case 'element': {
        const type = typeof code.type === 'string' ? code.type : this.imports.value(code.type);
        return this.markup.element(type, this.fields(code.props, children), each(code.children));
      }
    }
  }
}
