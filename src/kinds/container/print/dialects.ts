import { exportOf } from '../../../model/test/reference';
import type { Imports } from '../../../render/file/imports';
import { printObject } from '../../../render/values/syntax';
import { mayClose, NEST_TEST, tokenKey, type Container, type Token } from '../model/container';

/** A token and the printed double for it. */
export type Override = [token: Token, value: string];

/** How one library says things. `holder` is the variable of the container. */
export interface ContainerDialect {
  type(): string;
  /** Statements that leave a container in `holder`, with these doubles in it. `declare` is `const ` or nothing. */
  build(holder: string, doubles: readonly Override[], declare: string, guards?: readonly Override[]): string[];
  /** The subject, initialised if the library does that by itself. */
  resolve(holder: string): string;
  /** `holder` may end in `?`. */
  close(holder: string): string[];
}

export function printToken(imports: Imports, token: Token): string {
  return token.map((part) => (typeof part === 'string' ? part : imports.value(part))).join('');
}

/** The doubles, and an empty object for whatever else reaches outside, which the subject never uses. */
function overridesOf({ real, fixture }: Container, doubles: readonly Override[]): Override[] {
  const given = new Set(doubles.map(([token]) => tokenKey(token)));
  const idle = fixture ? [] : (real?.outside ?? []).filter((token) => !given.has(tokenKey(token)));
  return [...doubles, ...idle.map((token): Override => [token, '{}'])];
}

/** A `TestingModuleBuilder`, on which more can be overridden. */
export function nestBuilder(imports: Imports, container: Container, doubles: readonly Override[]): string {
  const { real, fixture, subjectToken, isController, extraModules, extraProviders } = container;
  const token = (each: Token): string => printToken(imports, each);
  const chain = (real ? overridesOf(container, doubles) : [])
    .map(([each, value]) => `.overrideProvider(${token(each)}).useValue(${value})`)
    .join('');
  if (fixture) return `${imports.value(fixture)}()${chain}`;
  const own = real ? [] : [token(subjectToken)];
  const mocks = real ? [] : doubles.map(([each, value]) => `{ provide: ${token(each)}, useValue: ${value} }`);
  const lists = Object.entries({
    imports: [...(real ? [real.reference] : []), ...extraModules].map((each) => imports.value(each)),
    controllers: isController ? own : [],
    providers: [...(isController ? [] : own), ...extraProviders.map((each) => imports.value(each)), ...mocks],
  }).flatMap(([key, items]) => (items.length > 0 ? [[key, `[${items.join(', ')}]`] as const] : []));
  return `${imports.value(NEST_TEST)}.createTestingModule(${printObject(lists)})${chain}`;
}

function nestDialect(imports: Imports, container: Container): ContainerDialect {
  const subject = (): string => printToken(imports, container.subjectToken);
  return {
    type: () => imports.named('@nestjs/testing', 'TestingModule', true),
    build(holder, doubles, declare, guards = []) {
      const chain = guards.map(([guard, value]) => `.overrideGuard(${printToken(imports, guard)}).useValue(${value})`);
      return [`${declare}${holder} = await ${nestBuilder(imports, container, doubles)}${chain.join('')}.compile();`];
    },
    resolve: (holder) => (container.isScoped ? `await ${holder}.resolve(${subject()})` : `${holder}.get(${subject()})`),
    close: (holder) => (mayClose(container) ? [`await ${holder}.close();`] : []),
  };
}

/** Version 7 made `load`, `rebind` and `unbindAll` asynchronous, and version 8 took that back. */
function inversifyDialect(imports: Imports, container: Container): ContainerDialect {
  const { real, fixture, major, subjectToken, providers, extraModules, extraProviders } = container;
  const token = (each: Token): string => printToken(imports, each);
  const waits = major === 7 ? 'await ' : '';
  const isShared = real?.kind === 'container';
  const create = (holder: string, declare: string): string[] => {
    if (fixture) return [`${declare}${holder} = ${waits}${imports.value(fixture)}();`];
    const made = isShared ? imports.value(real.reference) : `new ${imports.named('inversify', 'Container')}()`;
    const modules = [...(real?.kind === 'module' ? [real.reference] : []), ...extraModules];
    return [
      `${declare}${holder} = ${made};`,
      ...(isShared ? [`${holder}.snapshot();`] : []),
      ...(real?.kind === 'function' ? [`${imports.value(real.reference)}(${holder});`] : []),
      ...modules.map((module) => `${waits}${holder}.load(${imports.value(module)});`),
      ...extraProviders.map((provider) => `${holder}.bind(${imports.value(provider)}).toSelf();`),
      ...(real ? [] : [`${holder}.bind(${token(subjectToken)}).toSelf().inSingletonScope();`]),
    ];
  };
  const bind = (holder: string, each: Token): string => {
    const call = `${holder}.${real ? 'rebind' : 'bind'}${imports.typed ? '<unknown>' : ''}(${token(each)})`;
    return real && waits ? `(await ${call})` : call;
  };
  return {
    type: () => imports.named('inversify', 'Container', true),
    build: (holder, doubles, declare) => [
      ...create(holder, declare),
      ...overridesOf(container, doubles).map(([each, value]) => `${bind(holder, each)}.toConstantValue(${value});`),
    ],
    resolve: (holder) =>
      providers.some(({ initialisers }) => initialisers.some(({ isAsync }) => isAsync))
        ? `await ${holder}.getAsync(${token(subjectToken)})`
        : `${holder}.get(${token(subjectToken)})`,
    close(holder) {
      if (isShared) return [`${holder}.restore();`];
      return mayClose(container) ? [`await ${holder}.unbindAll${major === 7 ? '' : 'Async'}();`] : [];
    },
  };
}

/** A child container keeps the doubles out of the global one, where singletons must still be cleared. */
function tsyringeDialect(imports: Imports, container: Container): ContainerDialect {
  const { real, fixture, subjectToken, extraModules, extraProviders } = container;
  const token = (each: Token): string => printToken(imports, each);
  const root = (): string =>
    imports.value(real?.kind === 'container' ? real.reference : exportOf('tsyringe', 'container'));
  const register = (holder: string, name: string): string => `${holder}.register(${name}, { useClass: ${name} });`;
  const create = (holder: string, declare: string): string[] => {
    if (fixture) return [`${declare}${holder} = ${imports.value(fixture)}();`];
    const fillers = [...(real?.kind === 'function' ? [real.reference] : []), ...extraModules];
    return [
      `${declare}${holder} = ${root()}.createChildContainer();`,
      ...fillers.map((filler) => `${imports.value(filler)}(${holder});`),
      ...extraProviders.map((provider) => register(holder, imports.value(provider))),
      ...(container.mode === 'wired' ? [] : [register(holder, token(subjectToken))]),
    ];
  };
  return {
    type: () => imports.named('tsyringe', 'DependencyContainer', true),
    build: (holder, doubles, declare) => [
      ...create(holder, declare),
      ...overridesOf(container, doubles).map(
        ([each, value]) => `${holder}.registerInstance${imports.typed ? '<unknown>' : ''}(${token(each)}, ${value});`,
      ),
    ],
    resolve: (holder) => `${holder}.resolve(${token(subjectToken)})`,
    close: (holder) => [
      ...(mayClose(container) ? [`await ${holder}.dispose();`] : []),
      ...(container.mode === 'wired' ? [`${root()}.clearInstances();`] : []),
    ],
  };
}

export function containerDialect(imports: Imports, container: Container): ContainerDialect {
  return { nest: nestDialect, inversify: inversifyDialect, tsyringe: tsyringeDialect }[container.library](
    imports,
    container,
  );
}
