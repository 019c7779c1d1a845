import type { Reference } from './reference';
import type { Variant } from './route-variants';
import type { Step } from './scenario';
import type { Value } from './value';

export const INJECTION_MODES = ['manual', 'container', 'wired'] as const;
export type InjectionMode = (typeof INJECTION_MODES)[number];

export type ContainerLibrary = 'nest' | 'inversify' | 'tsyringe';

/** An expression as source text, with the names in it that need an import. */
export type Token = (string | Reference)[];

/** `path` picks a variant, and `attached` holds what earlier middleware would have put on the request, such as `user`. */
export type RequestInput = 'path' | 'params' | 'query' | 'headers' | 'body' | 'attached';

/** A route, which scenarios call as if it were the subject's method `member`. */
export interface Endpoint {
  member: string;
  /** Such as `GET /users/:id`. */
  label: string;
  /** In lower case. */
  method: string;
  variants: Variant[];
  /** What each argument of the step is. Empty for a direct call, whose arguments are the handler's own. */
  inputs: RequestInput[];
  /** The path as Express keeps it, when the source shows that. */
  registered?: string | string[] | RegExp;
  guards: Token[];
}

export interface Web {
  /** `direct` calls a router's handlers with doubles of the request and the response. */
  transport: 'http' | 'direct';
  endpoints: Endpoint[];
  /** The function that starts a request in a test. */
  supertest: Reference;
  /** Set for Express. */
  /** With `wrapsHandlers`, a handler may be in a wrapper that returns before its work is done. */
  router?: { isFactory: boolean; isApplication: boolean; wrapsHandlers: boolean };
  /** Set for NestJS: what the application's start-up adds to every route. */
  nest?: { prefix?: string; validation?: Record<string, unknown> };
  /** The HTTP exceptions that the collaborators' methods are seen to throw. */
  failures: { method: string; exception: Reference }[];
}

export interface LifecycleCall {
  member: string;
  /** Its dummy context. */
  args: Value[];
  isAsync: boolean;
}

export interface Lifecycle {
  initialisers: LifecycleCall[];
  finalisers: LifecycleCall[];
}

/** An argument of the step that creates the subject, or an earlier provider, by index. */
export type Supply = { double: number } | { provider: number };

/** A class that runs for real in a container. */
export interface Provider extends Lifecycle {
  reference: Reference;
  args: Supply[];
  properties: [name: string, supply: Supply][];
  /** What `emitDecoratorMetadata` would record, when the container needs it. */
  parameterTypes?: Token[];
}

/** The application's own wiring: a module, a finished container, or a function that fills one. */
export interface RealWiring {
  reference: Reference;
  kind: 'module' | 'container' | 'function';
  /** Everything in it that reaches the outside world. */
  outside: Token[];
}

export interface Container {
  library: ContainerLibrary;
  major: number;
  mode: 'container' | 'wired';
  /** Each after those that it needs, and so the subject last. */
  providers: Provider[];
  /** The token of each argument of the step that creates the subject. */
  doubles: Token[];
  subjectToken: Token;
  isController: boolean;
  /** NestJS makes an instance for each request or consumer. */
  isScoped: boolean;
  real?: RealWiring;
  /** The shared function that builds the real wiring with its overrides. */
  fixture?: Reference;
  extraModules: Reference[];
  extraProviders: Reference[];
  /** False when closing it would run a teardown that the user turned off. */
  closes: boolean;
}

/** How a subject is put together and reached, when that is more than `new` and a call. */
export interface Wiring extends Lifecycle {
  container?: Container;
  web?: Web;
  /** What the user should know about the choices made. */
  notes: string[];
}

/** What the search found out about a test of a subject that has wiring. */
export interface WiredFacts {
  /** The start of its title. */
  outcome?: string;
  /** The guards refuse its request. */
  denied?: boolean;
  /** The project's compiler left out the constructors' parameter types. */
  lacksMetadata?: boolean;
}

export const PARAMETER_TYPES = 'design:paramtypes';

export function exportOf(module: string, name: string): Reference {
  return { module, exported: name, name, path: [] };
}

export const EXPRESS: Reference = { module: 'express', exported: '=', name: 'express', path: [] };
export const NEST_TEST = exportOf('@nestjs/testing', 'Test');
export const VALIDATION_PIPE = exportOf('@nestjs/common', 'ValidationPipe');

export function tokenKey(token: Token): string {
  return token.map((part) => (typeof part === 'string' ? part : [part.module, part.name, ...part.path])).join(' ');
}

export function endpointOf(wiring: Wiring | undefined, step: Step): Endpoint | undefined {
  return step.kind === 'method' ? wiring?.web?.endpoints.find(({ member }) => member === step.member) : undefined;
}

/** A test of an initialiser is the one that does not have it run beforehand. */
export function initialisersBefore({ initialisers }: Lifecycle, steps: readonly Step[]): LifecycleCall[] {
  const first = initialisers.findIndex(({ member }) =>
    steps.some((step) => step.kind === 'method' && step.member === member),
  );
  return first < 0 ? initialisers : [];
}

/** The title of a member's `describe` block. */
export function labelOfMember(wiring: Wiring | undefined, member: string): string {
  return wiring?.web?.endpoints.find((endpoint) => endpoint.member === member)?.label ?? member;
}
