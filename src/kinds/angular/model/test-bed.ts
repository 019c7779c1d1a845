import { exportOf, type Reference } from '../../../model/test/reference';
import type { Token } from '../../container/model/container';

export const TEST_BED = exportOf('@angular/core/testing', 'TestBed');
export const ROUTER = exportOf('@angular/router', 'Router');
export const HTTP = {
  client: exportOf('@angular/common/http', 'HttpClient'),
  backend: exportOf('@angular/common/http', 'HttpBackend'),
  provide: exportOf('@angular/common/http', 'provideHttpClient'),
  provideTesting: exportOf('@angular/common/http/testing', 'provideHttpClientTesting'),
  controller: exportOf('@angular/common/http/testing', 'HttpTestingController'),
  withFunctions: exportOf('@angular/common/http', 'withInterceptors'),
  withClasses: exportOf('@angular/common/http', 'withInterceptorsFromDi'),
  classes: exportOf('@angular/common/http', 'HTTP_INTERCEPTORS'),
};

/** The double that stands for the other end of `HttpClient`. It has a method for each verb, and no test declares it. */
export const SERVER = 'server';

/** A place in the code that sends a request. */
export interface RequestSite {
  method: string;
  /** What its URL matches. */
  pattern: string;
  /** The member that holds it. */
  member: string | undefined;
}

/** An injected value that a test replaces. */
export interface Double {
  token: Token;
  /** The real one is needed, as to build a `UrlTree`, so only these of its methods are replaced. */
  laidOver?: string[];
}

/** How TestBed is set up for one subject. */
export interface Bed {
  /** One for each of the first arguments of the step that creates the subject. The server's follows, if there are `requests`. */
  doubles: Double[];
  /** Classes that run for real and that nothing else provides. */
  provided: Reference[];
  /** Set where `HttpClient` is injected. A site's index is the `statement` of its signature. */
  requests?: RequestSite[];
  /** Code that runs for real may send requests of its own, which stay unanswered. */
  blocksHttp?: boolean;
  /** The module and the platform that each test file must start TestBed with, where the project's set-up does not. */
  environment?: [module: Reference, platform: Reference];
  /** The modules that such a file must load for their effect. */
  preloaded: string[];
  /** Without the runner's globals, TestBed cannot reset itself after each test. */
  resetsByHand: boolean;
  /** The areas of storage that the code may leave something in. */
  storage: string[];
  /** The method of TestBed that runs effects, where the subject has any. */
  runsEffects?: 'tick' | 'flushEffects';
  /** Angular reads the clock and draws random numbers for itself, so only the source's text tells what a test must pin. */
  uses: { clock: boolean; random: boolean };
}

/** One request of a test, and how it is answered. */
export interface Exchange {
  /** The index of the step that led to it. */
  step: number;
  method: string;
  url: string;
  headers: [name: string, value: string][];
  /** The id of the server's method, and which of its calls this is. */
  mock: number;
  turn: number;
  /** Set where the server fails. 0 stands for a failure of the network. */
  status?: number;
  /** Set where it is sent only after promises, or this many milliseconds, have passed. */
  afterMs?: number;
}

export interface Traffic {
  exchanges: Exchange[];
  /** Some request was given up before it was answered. */
  hasCancelled: boolean;
}

export function referencesOfBed({ doubles, provided, requests, blocksHttp, environment, preloaded }: Bed): Reference[] {
  const tokens = doubles.flatMap(({ token }) => token.filter((part) => typeof part === 'object'));
  return [
    ...preloaded.map((module) => exportOf(module, '*')),
    TEST_BED,
    ...tokens,
    ...provided,
    ...(environment ?? []),
    ...(requests || blocksHttp ? Object.values(HTTP) : []),
  ];
}
