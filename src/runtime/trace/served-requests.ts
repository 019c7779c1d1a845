import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import type { IncomingMessage, ServerResponse } from 'node:http';

interface Exchange {
  request: IncomingMessage;
  response: ServerResponse;
}

const START = 'http.server.request.start';
const FINISH = 'http.server.response.finish';

/**
 * Tells of each request that a server in this process gets, just before its handler runs. `onRequest` returns what
 * hears the response's status. Returns a function that ends the watch.
 */
export function watchRequests(onRequest: (line: string) => (status: number) => void): () => void {
  const open = new WeakMap<ServerResponse, (status: number) => void>();
  const start = (message: unknown): void => {
    const { request, response } = message as Exchange;
    open.set(response, onRequest(`${request.method} ${request.url}`));
  };
  const finish = (message: unknown): void => {
    const { response } = message as Exchange;
    open.get(response)?.(response.statusCode);
  };
  subscribe(START, start);
  subscribe(FINISH, finish);
  return () => {
    unsubscribe(START, start);
    unsubscribe(FINISH, finish);
  };
}
