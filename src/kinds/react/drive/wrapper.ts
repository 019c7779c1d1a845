import type { World } from '../../../runtime/explore/world';
import type { Watcher } from '../../dom/drive/toolkit';
import { SPREAD, variablesIn, type Code, type Fields } from '../../dom/model/code';
import { NAVIGATED } from '../../dom/model/screen';
import type { Component, Libraries } from './libraries';
import { watcherOf } from './watching';

/** The component that puts the providers, the outermost first, around its children, and what looks at their objects. */
export function wrapperOf(
  providers: readonly Code[],
  inputs: Record<string, unknown>,
  world: World,
  { createElement }: Libraries,
): { wrapper: Component; watchers: Watcher[] } {
  const made = new Map<string, unknown>();
  const once = (name: string, make: () => unknown): unknown => made.get(name) ?? made.set(name, make()).get(name);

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
          once('Destination', () => Destination),
          null,
        );
      }
      case 'list':
        return each(code.items);
      case 'object':
        return record(code.fields);
      case 'call': {
        const call = (): unknown => {
          if (code.after) evaluate(code.after, children);
          return world.invoke(code.callee, code.constructs === true, each(code.args));
        };
        return code.variable ? once(code.variable, call) : call();
      }
      case 'method':
        return Object(evaluate(code.on, children))[code.name](...each(code.args));
      case 'function':
        return () => evaluate(code.returns, children);
      case 'element': {
        const type = typeof code.type === 'string' ? code.type : world.resolve(code.type);
        return createElement(type, record(code.props), ...each(code.children));
      }
    }
  };
  const watchers = variablesIn(providers).flatMap((code) => {
    const live = evaluate(code, undefined);
    return code.watched ? [watcherOf(live, code.variable, code.watched, () => world.step > 0)] : [];
  });
  return {
    wrapper: ({ children }) => providers.reduceRight((inner, provider) => evaluate(provider, inner), children),
    watchers,
  };
}
