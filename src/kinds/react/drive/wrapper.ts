import { World } from '../../../runtime/explore/world';
import type { Watcher } from '../../dom/drive/toolkit';
import {
  type Code,
  type Fields,
  holdsChildren,
  SPREAD,
  variablesIn,
  type Watched,
  withParents,
} from '../../dom/model/code';
import { NAVIGATED } from '../../dom/model/screen';
import type { ReactView } from '../model/view';
import type { Component, Libraries } from './libraries';
import { watchCache } from './watch-cache';
import { watchLocation } from './watch-location';

/** What an expression may refer to where it stands. */
interface Scope {
  children?: unknown;
  argument?: unknown;
}

/** Prepares a test, and gives the component that puts its providers around its children, and what looks at their objects. */
export function wrapperOf(
  view: ReactView,
  parents: readonly Code[],
  inputs: Record<string, unknown>,
  world: World,
  { createElement }: Libraries,
): { wrapper: Component; watchers: Watcher[] } {
  const made = new Map<string, unknown>();
  const once = (name: string, make: () => unknown): unknown => made.get(name) ?? made.set(name, make()).get(name);
  const watchers: Watcher[] = [];
  const watch = (live: unknown, variable: string, watched: Watched | undefined): unknown => {
    if (watched?.for === 'location') watchers.push(watchLocation(live, variable, watched.members));
    if (watched?.for === 'queries') watchers.push(watchCache(live, variable, view.cached ?? [], inputs, world));
    return live;
  };

  const evaluate = (code: Code, scope: Scope): unknown => {
    const each = (codes: readonly Code[]): unknown[] => codes.map((inner) => evaluate(inner, scope));
    const record = (fields: Fields): object =>
      Object.assign(
        {},
        ...fields.map(([name, value]) =>
          name === SPREAD ? evaluate(value, scope) : { [name]: evaluate(value, scope) },
        ),
      );
    switch (code.is) {
      case 'literal':
        return code.value;
      case 'reference': {
        const [live, { name }] = [world.resolve(code.reference), code.reference];
        return code.watched ? once(name, () => watch(live, name, code.watched)) : live;
      }
      case 'input':
        return inputs[code.name];
      case 'children':
        return scope.children;
      case 'argument':
        return scope.argument;
      case 'cast':
        return evaluate(code.value, scope);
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
        const { variable } = code;
        const call = (): unknown => {
          if (code.after) evaluate(code.after, scope);
          return world.invoke(code.callee, code.constructs === true, each(code.args));
        };
        return variable ? once(variable, () => watch(call(), variable, code.watched)) : call();
      }
      case 'method':
        return Object(evaluate(code.on, scope))[code.name](...each(code.args));
      case 'function':
        return (argument: unknown) => evaluate(code.returns, code.takesArgument ? { ...scope, argument } : scope);
      case 'element': {
        const type = typeof code.type === 'string' ? code.type : world.resolve(code.type);
        return createElement(type, record(code.props), ...each(code.children));
      }
    }
  };
  const providers = withParents(view.providers, parents);
  for (const { code } of view.preparations) evaluate(code, {});
  for (const code of variablesIn(providers)) if (!holdsChildren(code)) evaluate(code, {});
  return {
    wrapper: ({ children }) =>
      providers.reduceRight((inner, provider) => evaluate(provider, { children: inner }), children),
    watchers,
  };
}
