import { exportOf, type Reference } from '../../../model/test/reference';
import type { TestCase } from '../../../model/test/test-case';
import type { Container, ContainerTestData, Token } from '../../container/model/container';
import type { Endpoint } from '../../http/model/endpoint';

/** A NestJS controller that tests send requests to. Its data is a {@link NestController}. */
export const NEST_KIND = 'nest';

export const VALIDATION_PIPE = exportOf('@nestjs/common', 'ValidationPipe');

export interface NestEndpoint extends Endpoint {
  guards: Token[];
}

/** What the application's start-up adds to every route. */
export interface StartUp {
  prefix?: string;
  /** The options of the global `ValidationPipe`. */
  validation?: Record<string, unknown>;
  /** The export that holds them, where the application imports them. */
  importedOptions?: Reference;
}

/** An HTTP exception that a collaborator's method is seen to throw. */
export interface ServiceFailure {
  method: string;
  exception: Reference;
}

export interface NestController {
  container: Container;
  endpoints: NestEndpoint[];
  startUp: StartUp;
  failures: ServiceFailure[];
  /** The function that starts a request in a test. */
  supertest: Reference;
}

/** The `kindData` of a controller's test. */
export interface NestTestData extends ContainerTestData {
  /** The guards refuse its request. */
  isDenied?: boolean;
}

export function isDenied({ kindData }: TestCase): boolean {
  return (kindData as NestTestData | undefined)?.isDenied === true;
}
