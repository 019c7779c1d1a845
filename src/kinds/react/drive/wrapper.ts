import type { World } from '../../../runtime/explore/world';
import { SPREAD, type Code, type Fields } from '../model/code';
import { NAVIGATED } from '../model/screen';
import type { Component, Toolkit } from './toolkit';

/** The component that puts the providers, the outermost first, around its children. */
export function wrapperOf(
  providers: readonly Code[],
  inputs: Record<string, unknown>,
  world: World,
  { createElement }: Toolkit,
): Component {
  const made = new Map<Code, unknown>();
  const once = (code: Code, make: () => unknown): unknown => made.get(code) ?? made.set(code, make()).get(code);

  const evaluate = (code: Code, children: unknown): unknown => {
    const each = (codes: readonly Code[]): unknown[] => codes.map((inner) => evaluate(inner, children));
    const record = (fields: Fields): object =>
      Object.assign(
        {},
        ...fields.map(([name, value]) =>
          name === SPREAD ? evaluate(value, children) : { [name]: evaluate(value, children) },
        ),
      );
    switch (code.is) {
      case 'literal':
        return code.value;
      case 'reference':
        return world.resolve(code.reference);
      case 'input':
        return inputs[code.name];
      case 'children':
        return children;
      case 'destination': {
        const useLocation = world.resolve(code.useLocation) as () => { pathname: string; search: string };
        const Destination = (): unknown =>
          createElement('p', null, NAVIGATED + useLocation().pathname + useLocation().search);
        return createElement(
          once(code, () => Destination),
          null,
        );
      }
      case 'list':
        return each(code.items);
      case 'object':
        return record(code.fields);
      case 'call': {
        const call = (): unknown => world.invoke(code.callee, code.constructs, each(code.args));
        return code.variable ? once(code, call) : call();
      }
      case 'element': {
        const type = typeof code.type === 'string' ? code.type : world.resolve(code.type);
        return createElement(type, record(code.props), ...each(code.children));
      }
    }
  };
  return ({ children }) => providers.reduceRight((inner, provider) => evaluate(provider, inner), children);
}
