import type { KindDriver } from '../../search/kind-driver';
import { answerOf, type HttpAnswer } from '../http/drive/answer';
import { runCreation, runRequest, type RouteReply, type Sending } from '../http/drive/request-step';
import { routeTests } from '../http/drive/route-tests';
import { sendJson } from '../http/drive/send-json';
import type { Endpoint, ExportedRoutes } from '../http/model/endpoint';
import { urlOf } from '../http/model/request';
import { matchRoute } from '../http/model/route-variants';
import { HONO_KIND } from './model';

interface HonoApp {
  request(url: string, options: RequestInit): Response | Promise<Response>;
  /** What `onError` set, or the default. */
  errorHandler(error: unknown, context: unknown): unknown;
}

/** What a request weighs against a plain execution. */
const REQUEST_WORK = 2;

/** Whether a route that was declared earlier takes the request. */
function isShadowed(endpoints: readonly Endpoint[], { endpoint, request }: Sending): boolean {
  return endpoints
    .slice(0, endpoints.indexOf(endpoint))
    .some(
      ({ method, variants }) =>
        method === endpoint.method && variants.some(({ parts }) => matchRoute(parts, request.path)),
    );
}

async function answerFrom(response: Response): Promise<HttpAnswer> {
  const cookies = response.headers.getSetCookie();
  const headers = { ...Object.fromEntries(response.headers), ...(cookies.length > 0 && { 'set-cookie': cookies }) };
  return answerOf(response.status, headers, await response.text());
}

async function send(endpoints: readonly Endpoint[], sending: Sending): Promise<RouteReply> {
  const { subject, endpoint, request } = sending;
  if (isShadowed(endpoints, sending)) return { isElsewhere: true };
  const app = subject as HonoApp;
  const { errorHandler } = app;
  const reply: RouteReply = { isElsewhere: false };
  app.errorHandler = (error, context): unknown => errorHandler((reply.error = error), context);
  try {
    const method = endpoint.method.toUpperCase();
    reply.answer = await sendJson(sending, async (content) =>
      answerFrom(await app.request(urlOf(request), { method, ...content })),
    );
    return reply;
  } finally {
    app.errorHandler = errorHandler;
  }
}

export const honoDriver: KindDriver<ExportedRoutes> = {
  name: HONO_KIND,
  async start({ endpoints, isFactory }) {
    // Node loads these classes on first use, which must not happen under the pinned clock.
    await new Response('').text();
    return {
      ...routeTests(endpoints),
      run(step, context) {
        if (context.world.step === 0) return runCreation(isFactory, step, context);
        context.addWork(REQUEST_WORK);
        return runRequest(endpoints, step, context, (sending) => send(endpoints, sending));
      },
    };
  },
};
