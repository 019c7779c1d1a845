import { IncomingMessage, ServerResponse } from 'node:http';
import { Socket } from 'node:net';
import { answerOf, type HttpAnswer } from '../../http/drive/answer';
import { awaitFramework } from '../../http/drive/await-framework';
import type { Sending } from '../../http/drive/request-step';
import { urlOf, type HttpRequest } from '../../http/model/request';

/** An Express application. `done` hears of a request that nothing answered. */
export type Application = (request: IncomingMessage, response: ServerResponse, done: (error?: unknown) => void) => void;

export interface Dispatched {
  /** Absent when no response came. */
  answer?: HttpAnswer;
  /** The error that no handler took. */
  error?: unknown;
  /** The path of the route that Express chose, as it was registered. */
  route?: unknown;
}

function incoming(method: string, request: HttpRequest, socket: Socket): IncomingMessage {
  return Object.assign(new IncomingMessage(socket), {
    method: method.toUpperCase(),
    url: urlOf(request),
    headers: {
      host: '127.0.0.1',
      ...Object.fromEntries(request.headers.map(([name, value]) => [name.toLowerCase(), value])),
    },
  });
}

/** The status that Express's last handler would send. Its page is left out, as it holds a stack trace. */
function statusOf(error: unknown): number {
  if (!error) return 404;
  const { status, statusCode } = error as { status?: unknown; statusCode?: unknown };
  return (
    [status, statusCode].find((code): code is number => typeof code === 'number' && code >= 400 && code < 600) ?? 500
  );
}

/** Sends requests through the real framework in memory, which is far quicker than through a socket. */
export class Dispatcher {
  private readonly socket = new Socket();

  async send(application: Application, { endpoint: { method }, request, fields }: Sending): Promise<Dispatched> {
    const message = Object.assign(incoming(method, request, this.socket), fields);
    if (request.body) message.headers['content-type'] ??= 'application/json';
    const dispatched: Dispatched = {};
    const response = new ServerResponse(message);
    const chunks: Buffer[] = [];
    const write = (chunk: unknown): boolean => {
      if (!response.headersSent) response.writeHead(response.statusCode);
      if (typeof chunk === 'string' || ArrayBuffer.isView(chunk)) chunks.push(Buffer.from(chunk as string));
      return true;
    };
    const end = (chunk: unknown): ServerResponse => {
      write(chunk);
      dispatched.answer ??= answerOf(
        response.statusCode,
        response.getHeaders(),
        method === 'head' ? '' : Buffer.concat(chunks).toString(),
      );
      return response;
    };
    Object.assign(response, { write, end, sendDate: false });
    const done = (error: unknown): void => {
      dispatched.error = error;
      if (!response.headersSent) dispatched.answer = { status: statusOf(error) };
    };
    await awaitFramework(
      () => application(message, response, done),
      () => dispatched.answer !== undefined,
    );
    return { ...dispatched, route: (message as { route?: { path: unknown } }).route?.path };
  }
}
