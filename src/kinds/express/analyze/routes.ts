import { ts } from 'ts-morph';
import { declarationOf, moduleSymbolOf, resolveAlias, specifierOf, visitAll } from '../../../analysis/compiler/symbols';
import {
  contentOf,
  functionOf,
  isMemberCall,
  packageOf,
  returnedBy,
  sourceOf,
  unwrapped,
  type MemberCall,
} from '../../../analysis/syntax/expressions';
import { pathsOf, under, type DeclaredRoute, type RoutePath } from '../../http/analyze/declared-route';
import type { ExpressEndpoint } from '../model/router';

const METHOD = /^(get|post|put|patch|delete|head|options|all)$/;
const DEEPEST = 8;
const ROOT: RoutePath[] = [{ text: '/' }];

export interface ExpressRoute extends DeclaredRoute {
  /** The middleware before it that the source shows, and last the route's own handler. */
  handlers: ts.Node[];
  registered: ExpressEndpoint['registered'];
  isNested: boolean;
  range: [start: number, end: number];
}

/** Reads routers from source. A router is known by the node that makes it, or by the parameter that it comes in. */
export class ExpressRoutes {
  constructor(private readonly checker: ts.TypeChecker) {}

  isApplication(router: ts.Node): boolean {
    return ts.isCallExpression(router) && !/Router$/.test(router.expression.getText());
  }

  /** The router that an expression or declaration is, or that the function which it is returns. */
  routerOf(start: ts.Node, depth = 0): ts.Node | undefined {
    const node = sourceOf(this.checker, contentOf(start) ?? start);
    const inner = (next: ts.Node | undefined): ts.Node | undefined =>
      next && depth < DEEPEST ? this.routerOf(next, depth + 1) : undefined;
    if (ts.isParameter(node))
      return /^(express\.)?(I?Router|Express|Application)$/.test(node.type?.getText() ?? '') ? node : undefined;
    if (ts.isSourceFile(node) || specifierOf(node)) return inner(this.wholeExport(node));
    if (!ts.isCallExpression(node) && !ts.isNewExpression(node))
      return inner(functionOf(node) && returnedBy(functionOf(node)!));
    const callee = unwrapped(node.expression);
    const makes = !ts.isPropertyAccessExpression(callee) || callee.name.text === 'Router';
    if (makes && packageOf(this.checker, callee) === 'express' && node.arguments?.every(ts.isObjectLiteralExpression))
      return /^(json|urlencoded|raw|text)$/.test(callee.getText()) ? undefined : node;
    const isChained =
      isMemberCall(node) && (METHOD.test(node.expression.name.text) || /^(use|route)$/.test(node.expression.name.text));
    return inner(isChained ? node.expression.expression : callee);
  }

  /** The routers of a file that are not mounted on another of them. */
  routersIn(file: ts.SourceFile): ts.Node[] {
    const routers = new Set<ts.Node>();
    const mounted = new Set<ts.Node | undefined>();
    visitAll(file, (node) => {
      const name = isMemberCall(node) ? node.expression.name.text : '';
      const router =
        isMemberCall(node) && (METHOD.test(name) || name === 'use') && this.routerOf(node.expression.expression);
      if (router) routers.add(router);
      if (router && name === 'use') for (const each of (node as MemberCall).arguments) mounted.add(this.routerOf(each));
    });
    return [...routers].filter((router) => !mounted.has(router));
  }

  /** In the order in which Express tries them. */
  routesOf(
    router: ts.Node,
    prefixes = ROOT,
    outer: readonly ts.Node[] = [],
    earlier: readonly ts.Node[] = [],
  ): ExpressRoute[] {
    const middleware = [...earlier];
    return this.callsOn(router).flatMap((call): ExpressRoute[] => {
      const { name } = call.expression;
      const args = call.arguments.flatMap((each, index) =>
        ts.isArrayLiteralExpression(each) && (index > 0 || pathsOf(this.checker, each).length === 0)
          ? [...each.elements]
          : [each],
      );
      if (name.text === 'use') {
        const own = args[0] ? pathsOf(this.checker, args[0]) : [];
        const isText = args[0] && this.checker.getTypeAtLocation(args[0]).flags & ts.TypeFlags.StringLike;
        const mount = own.length > 0 || isText ? under(prefixes, own) : prefixes;
        return args.slice(mount === prefixes ? 0 : 1).flatMap((each) => {
          const nested = this.routerOf(each);
          if (!nested) middleware.push(each);
          const isFollowed = nested && nested !== router && !outer.includes(nested);
          return isFollowed ? this.routesOf(nested, mount, [...outer, router], middleware) : [];
        });
      }
      const shared = this.routePathOf(call);
      const [path, ...handlers] = shared ? [shared, ...args] : args;
      // With one argument, `app.get` reads a setting.
      if (!METHOD.test(name.text) || !path || handlers.length === 0) return [];
      return [
        {
          method: name.text,
          paths: under(prefixes, pathsOf(this.checker, path)),
          node: name,
          handlers: [...middleware, ...handlers],
          registered: this.registered(path),
          isNested: outer.length > 0,
          range: [name.getStart(), call.end],
        },
      ];
    });
  }

  /** What a router runs ahead of its own routes. A router that has no routes serves as middleware too. */
  middlewareOf(router: ts.Node): ts.Node[] {
    const hasRoutes = (node: ts.Node): boolean => {
      const nested = this.routerOf(node);
      return nested !== undefined && this.routesOf(nested).length > 0;
    };
    const used = this.callsOn(router).flatMap((call) => (call.expression.name.text === 'use' ? call.arguments : []));
    const own = this.routesOf(router).filter(({ isNested }) => !isNested);
    return [...used.filter((each) => !hasRoutes(each)), ...own.flatMap(({ handlers }) => handlers.slice(0, -1))];
  }

  private registered(path: ts.Node): ExpressEndpoint['registered'] {
    const node = sourceOf(this.checker, path);
    const paths = pathsOf(this.checker, node);
    if (ts.isCallExpression(node) || paths.length === 0) return undefined;
    if (!ts.isArrayLiteralExpression(node)) return paths[0]!.expression ?? paths[0]!.text;
    return paths.map(({ text, expression }) => (expression ? String(expression) : text));
  }

  /** The path in `router.route(path).get(…).post(…)`. */
  private routePathOf(call: MemberCall): ts.Node | undefined {
    const owner = sourceOf(this.checker, call.expression.expression);
    if (!isMemberCall(owner)) return undefined;
    return owner.expression.name.text === 'route' ? owner.arguments[0] : this.routePathOf(owner);
  }

  private callsOn(router: ts.Node): MemberCall[] {
    const calls: MemberCall[] = [];
    visitAll(router.getSourceFile(), (node) => {
      if (!isMemberCall(node) || !(METHOD.test(node.expression.name.text) || node.expression.name.text === 'use'))
        return;
      if (this.routerOf(node.expression.expression) === router) calls.push(node);
    });
    return calls.toSorted((a, b) => a.expression.name.pos - b.expression.name.pos);
  }

  /** What `module.exports` is, for a file or for the `require` of one. */
  private wholeExport(node: ts.Node): ts.Node | undefined {
    const module = ts.isSourceFile(node)
      ? moduleSymbolOf(this.checker, node)
      : this.checker.getSymbolAtLocation(specifierOf(node)!);
    const whole = module?.exports?.get(ts.InternalSymbolName.ExportEquals);
    return whole && declarationOf(resolveAlias(this.checker, whole));
  }
}
