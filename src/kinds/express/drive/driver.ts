import type { Modules } from '../../../runtime/explore/modules';
import type { KindDriver, SubjectDriver } from '../../../search/kind-driver';
import { runCreation, runRequest, type RouteReply, type Sending } from '../../http/drive/request-step';
import { routeTests } from '../../http/drive/route-tests';
import { EXPRESS, EXPRESS_KIND, type ExpressEndpoint, type ExpressRouter } from '../model/router';
import { directDriver } from './direct-calls';
import { Dispatcher, type Application } from './dispatch';

/** What a request weighs against a plain execution. */
const REQUEST_WORK = 2;

/** Drives a router by requests, through one application that hands each to the router of the current scenario. */
function requestDriver({ endpoints, isFactory }: ExpressRouter, modules: Modules): SubjectDriver {
  const dispatcher = new Dispatcher();
  let application: Application | undefined;
  let router: Application;
  const send = async (sending: Sending<ExpressEndpoint>): Promise<RouteReply> => {
    const express = modules.resolve(EXPRESS) as () => { use(handler: Application): Application };
    application ??= express().use((...args) => router(...args));
    router = sending.subject as Application;
    const { answer, error, route } = await dispatcher.send(application, sending);
    const { registered } = sending.endpoint;
    // Middleware may answer before any route is chosen.
    const isElsewhere =
      route === undefined ? answer?.status === 404 : registered !== undefined && String(route) !== String(registered);
    return { answer, error, isElsewhere };
  };
  return {
    ...routeTests(endpoints),
    run(step, context) {
      if (context.world.step === 0) return runCreation(isFactory, step, context);
      return runRequest(endpoints, step, context, (sending) => {
        context.addWork(REQUEST_WORK);
        return send(sending);
      });
    },
  };
}

export const expressDriver: KindDriver<ExpressRouter> = {
  name: EXPRESS_KIND,
  references: ({ supertest }) => (supertest ? [EXPRESS] : []),
  start: (router, _subject, modules) => (router.supertest ? requestDriver(router, modules) : directDriver(router)),
};
