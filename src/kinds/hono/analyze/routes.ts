import { ts } from 'ts-morph';
import { visitAll } from '../../../analysis/compiler/symbols';
import {
  contentOf,
  dataOf,
  functionOf,
  isMemberCall,
  packageOf,
  returnedBy,
  sourceOf,
  type MemberCall,
} from '../../../analysis/syntax/expressions';
import { pathsOf, under, type DeclaredRoute, type RoutePath } from '../../http/analyze/declared-route';
import type { RouteSyntax } from '../../http/model/route-pattern';

const METHOD = /^(get|post|put|patch|delete|options|all)$/;
const RETURNS_APP = /^(use|on|route|basePath|onError|notFound)$/;
const DEEPEST = 64;
const ROOT: RoutePath[] = [{ text: '/' }];

export const HONO_SYNTAX: RouteSyntax = {
  tokens:
    '(?<lead>/(?=:[^/]+\\?$))?:(?<name>\\w+)(?:\\{(?<constraint>(?:[^{}]|\\{[^{}]*\\})*)\\})?(?<maybe>\\?)?|(?<star>\\*)',
};

export interface HonoRoute extends DeclaredRoute {
  /** The middleware before it that the source shows, and last its own handler. */
  handlers: ts.Node[];
  range: [start: number, end: number];
}

/** An application as one expression sees it. */
interface AppView {
  /** The `new Hono()` that made it. */
  origin: ts.Node;
  base: RoutePath[];
  /** The last path in a chain of calls, which a call without one takes over. */
  path?: ts.Node;
}

/** Reads applications and their routes from source. */
export class HonoRoutes {
  constructor(private readonly checker: ts.TypeChecker) {}

  /** The application that an expression or declaration is, or that the function which it is returns. */
  appOf(start: ts.Node | undefined, depth = 0): AppView | undefined {
    if (!start || depth > DEEPEST) return undefined;
    const node = sourceOf(this.checker, contentOf(start) ?? start);
    if (ts.isNewExpression(node)) {
      const isHono = /^hono(\/(tiny|quick))?$/.test(packageOf(this.checker, node.expression) ?? '');
      return isHono ? { origin: node, base: ROOT } : undefined;
    }
    if (isMemberCall(node)) return this.after(node, depth);
    if (ts.isCallExpression(node)) return this.appOf(node.expression, depth + 1);
    const factory = functionOf(node);
    return this.appOf(factory && returnedBy(factory), depth + 1);
  }

  /** The applications of a file that are not mounted on another of them. */
  appsIn(file: ts.SourceFile): ts.Node[] {
    const calls = this.callsIn(file);
    const mounted = calls.map(
      ({ call }) => call.expression.name.text === 'route' && this.appOf(call.arguments[1])?.origin,
    );
    return [...new Set(calls.map(({ app }) => app.origin))].filter((origin) => !mounted.includes(origin));
  }

  /** In the order in which Hono tries them. */
  routesOf(
    origin: ts.Node,
    prefixes = ROOT,
    earlier: readonly ts.Node[] = [],
    outer: readonly ts.Node[] = [],
  ): HonoRoute[] {
    const middleware = [...earlier];
    const calls = this.callsIn(origin.getSourceFile()).filter(({ app }) => app.origin === origin);
    return calls.flatMap(({ call, app }): HonoRoute[] => {
      const { name } = call.expression;
      const args = call.arguments.slice(name.text === 'on' ? 1 : 0);
      const own = this.pathIn(args);
      const [path, handlers] = own ? [own, args.slice(1)] : [app.path, args];
      const paths = under(under(prefixes, app.base), path ? pathsOf(this.checker, path) : ROOT);
      if (name.text === 'use') middleware.push(...handlers);
      const nested = name.text === 'route' ? this.appOf(handlers[0])?.origin : undefined;
      if (nested)
        return nested === origin || outer.includes(nested)
          ? []
          : this.routesOf(nested, paths, middleware, [...outer, origin]);
      const range: HonoRoute['range'] = [name.getStart(), call.end];
      return this.methodsOf(call).map((method) => ({
        method,
        paths,
        node: name,
        handlers: [...middleware, ...handlers],
        range,
      }));
    });
  }

  private methodsOf({ expression: { name }, arguments: [first] }: MemberCall): string[] {
    if (METHOD.test(name.text)) return [name.text];
    const listed = name.text === 'on' && first ? [dataOf(sourceOf(this.checker, first))].flat() : [];
    return listed.filter((each) => typeof each === 'string').map((each) => each.toLowerCase());
  }

  /** The first argument, unless it is a handler already. */
  private pathIn([first]: readonly ts.Node[]): ts.Node | undefined {
    if (!first) return undefined;
    const isText = this.checker.getTypeAtLocation(first).flags & ts.TypeFlags.StringLike;
    return isText || pathsOf(this.checker, first).length > 0 ? first : undefined;
  }

  /** The application that a call on one returns. */
  private after(call: MemberCall, depth: number): AppView | undefined {
    const { name, expression: owner } = call.expression;
    const app = METHOD.test(name.text) || RETURNS_APP.test(name.text) ? this.appOf(owner, depth + 1) : undefined;
    const path = app && this.pathIn(call.arguments);
    if (!app || !path) return app;
    if (name.text === 'basePath') return { ...app, base: under(app.base, pathsOf(this.checker, path)) };
    return METHOD.test(name.text) ? { ...app, path } : app;
  }

  private callsIn(file: ts.SourceFile): { call: MemberCall; app: AppView }[] {
    const calls: { call: MemberCall; app: AppView }[] = [];
    visitAll(file, (call) => {
      const app = isMemberCall(call) && this.appOf(call.expression.expression);
      if (app) calls.push({ call, app });
    });
    return calls.toSorted((a, b) => a.call.expression.name.pos - b.call.expression.name.pos);
  }
}
