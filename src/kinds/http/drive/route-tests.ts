import { observe } from '../../../search/candidate';
import type { SubjectDriver } from '../../../search/kind-driver';
import type { Endpoint } from '../model/endpoint';
import { RequestTests } from './request-tests';
import { withResponse } from './responses';

/** The part of a driver that adds the tests which every route deserves, and completes each with its response. */
export function routeTests(endpoints: readonly Endpoint[]): Pick<SubjectDriver, 'addTests' | 'complete'> {
  return {
    addTests: (lab, subject, found) => new RequestTests(lab, endpoints, found).all(subject),
    complete: async (lab, test) => withResponse(endpoints, test, await observe(lab, test.scenario, true)),
  };
}
