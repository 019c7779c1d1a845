import { ts } from 'ts-morph';
import { isUntyped, visitAll } from '../../../analysis/compiler/symbols';
import {
  contentOf,
  functionOf,
  isMemberCall,
  packageOf,
  returnedBy,
  sourceOf,
  textOf,
  type MemberCall,
} from '../../../analysis/syntax/expressions';
import { pathsOf, under, type DeclaredRoute, type RoutePath } from '../../http/analyze/declared-route';
import { handlerFunction } from '../../http/analyze/handlers';
import { itemsIn, optionsIn } from './options';

const METHOD = /^(get|post|put|patch|delete|head|options|all)$/;
const RETURNS_INSTANCE = /^(route|register|addHook|decorate\w*|withTypeProvider|set\w+(Handler|Compiler))$/;
/** The hooks that see a request before its handler does. */
const EARLY_HOOKS = ['onRequest', 'preParsing', 'preValidation', 'preHandler'];
const DEEPEST = 32;

export interface FastifyRoute extends DeclaredRoute {
  /** The hooks before it that the source shows, and its own handler. */
  handlers: ts.Node[];
  schema: ts.Node | undefined;
  range: [start: number, end: number];
}

/** Reads routes from source. An instance is known by the call that makes it, or by the plugin's parameter that it comes in. */
export class FastifyRoutes {
  constructor(private readonly checker: ts.TypeChecker) {}

  /** The instance that an expression or declaration is, or that the function which it is returns. */
  instanceOf(start: ts.Node | undefined, depth = 0): ts.Node | undefined {
    if (!start || depth > DEEPEST) return undefined;
    const node = sourceOf(this.checker, contentOf(start) ?? start);
    if (ts.isParameter(node)) return this.takesInstance(node) ? node : undefined;
    if (isMemberCall(node)) {
      const { name, expression: owner } = node.expression;
      return METHOD.test(name.text) || RETURNS_INSTANCE.test(name.text) ? this.instanceOf(owner, depth + 1) : undefined;
    }
    if (ts.isCallExpression(node))
      return packageOf(this.checker, node.expression) === 'fastify'
        ? node
        : this.instanceOf(node.expression, depth + 1);
    const factory = functionOf(node);
    return this.instanceOf(factory && returnedBy(factory), depth + 1);
  }

  /** The function of a plugin, also inside a wrapper such as fastify-plugin's. */
  pluginOf(node: ts.Node): ts.FunctionLikeDeclaration | undefined {
    const plugin = handlerFunction(this.checker, contentOf(node) ?? node);
    return plugin?.parameters[0] && this.takesInstance(plugin.parameters[0]) ? plugin : undefined;
  }

  /** The routes of an instance, with those of the plugins that it registers. */
  routesOf(
    instance: ts.Node,
    prefixes: RoutePath[] = [{ text: '/' }],
    inherited: readonly ts.Node[] = [],
    outer: readonly ts.Node[] = [],
  ): FastifyRoute[] {
    const calls = this.callsOn(instance);
    const hooks = [...inherited, ...calls.flatMap((call) => this.earlyHookOf(call) ?? [])];
    return calls.flatMap((call) => {
      if (call.expression.name.text !== 'register') return this.declaredBy(call, prefixes, hooks);
      const [plugin, options] = call.arguments;
      const child = plugin && this.pluginOf(plugin)?.parameters[0];
      if (!child || child === instance || outer.includes(child)) return [];
      const prefix = optionsIn(this.checker, options).get('prefix');
      const mount = prefix ? under(prefixes, pathsOf(this.checker, prefix)) : prefixes;
      return this.routesOf(child, mount, hooks, [...outer, instance]);
    });
  }

  /** Reads `app.get(path, options?, handler?)` and `app.route(options)`. */
  private declaredBy(call: MemberCall, prefixes: RoutePath[], hooks: readonly ts.Node[]): FastifyRoute[] {
    const { checker } = this;
    const { name } = call.expression;
    const isFull = name.text === 'route';
    if (!isFull && !METHOD.test(name.text)) return [];
    const options = optionsIn(checker, call.arguments[isFull ? 0 : 1]);
    const path = isFull ? (options.get('url') ?? options.get('path')) : call.arguments[0];
    const handler = options.get('handler') ?? call.arguments.at(-1);
    if (!path || !handler) return [];
    const methods = isFull
      ? itemsIn(options.get('method')).flatMap((each) => textOf(checker, each) ?? [])
      : [name.text];
    return methods.map((method) => ({
      method: method.toLowerCase(),
      paths: under(prefixes, pathsOf(checker, path)),
      node: name,
      handlers: [...hooks, ...EARLY_HOOKS.flatMap((hook) => itemsIn(options.get(hook))), handler],
      schema: options.get('schema'),
      range: [name.getStart(), call.end],
    }));
  }

  private earlyHookOf({ expression, arguments: [name, hook] }: MemberCall): ts.Node | undefined {
    const isEarly =
      expression.name.text === 'addHook' && name && EARLY_HOOKS.includes(textOf(this.checker, name) ?? '');
    return isEarly ? hook : undefined;
  }

  /** Goes by the parameter's type, or without one by its customary name. */
  private takesInstance(parameter: ts.ParameterDeclaration): boolean {
    const type = this.checker.getTypeAtLocation(parameter);
    return isUntyped(type) ? parameter.name.getText() === 'fastify' : type.getSymbol()?.name === 'FastifyInstance';
  }

  private callsOn(instance: ts.Node): MemberCall[] {
    const calls: MemberCall[] = [];
    visitAll(instance.getSourceFile(), (node) => {
      if (isMemberCall(node) && this.instanceOf(node.expression.expression) === instance) calls.push(node);
    });
    return calls.toSorted((a, b) => a.expression.name.pos - b.expression.name.pos);
  }
}
