import { observe } from '../../../search/oracle/observe';
import type { SubjectDriver } from '../../../search/kind-driver';
import type { Endpoint } from '../model/endpoint';
import { RequestTests } from './request-tests';
import { withResponse } from './responses';

/** The part of a driver that adds the tests which every route deserves, and completes each with its response. */
export function routeTests(endpoints: readonly Endpoint[]): Pick<SubjectDriver, 'addTests' | 'complete'> {
  return {
    addTests: (search, subject, found) => new RequestTests(search, endpoints, found).all(subject),
    complete: async (search, test) => withResponse(endpoints, test, await observe(search, test.scenario, true)),
  };
}
