import type { DomElement } from '../../dom/drive/dom';

/** The little of Angular that the drivers use. It is the project's own, so its types are not at hand. */
export interface TestBedApi {
  initTestEnvironment(module: unknown, platform: unknown): void;
  platform: unknown;
  configureTestingModule(definition: object): void;
  resetTestingModule(): void;
  overrideComponent(component: unknown, change: object): void;
  overrideTemplate(component: unknown, template: string): void;
  createComponent(component: unknown): Fixture;
  inject<Value = Record<string, unknown>>(token: unknown): Value;
  runInInjectionContext<Result>(work: () => Result): Result;
  tick(): void;
  flushEffects(): void;
}

export interface Fixture {
  nativeElement: DomElement;
  componentInstance: Record<string, Observable | undefined>;
  componentRef: { setInput(name: string, value: unknown): void };
  detectChanges(): void;
  destroy(): void;
}

export interface Observable {
  subscribe(next?: (value: unknown) => void, error?: (error: unknown) => void): { unsubscribe(): void };
}

export interface HttpRequest {
  method: string;
  url: string;
  urlWithParams: string;
  body: unknown;
  headers: { keys(): string[]; get(name: string): string };
}

export interface TestRequest {
  request: HttpRequest;
  cancelled: boolean;
  flush(body: unknown, options?: { status: number; statusText: string }): void;
  error(event: unknown): void;
}

export interface TestingBackend {
  handle(request: HttpRequest): unknown;
  match(isWanted: () => boolean): TestRequest[];
}

export type Callable = (...args: unknown[]) => unknown;

export function isObservable(value: unknown): value is Observable {
  return typeof value === 'object' && value !== null && 'subscribe' in value && 'pipe' in value;
}
