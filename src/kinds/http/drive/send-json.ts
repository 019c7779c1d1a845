import { Unbuildable } from '../../../runtime/explore/world';
import { awaitFramework } from './await-framework';
import type { Sending } from './request-step';

/** What a client sends beside the method and the URL. */
export interface JsonContent {
  headers: Record<string, string>;
  body?: string;
}

/** As `awaitFramework`, for work that ends in a promise. Rejects the scenario if that does not settle in time. */
export async function settleInFramework<Result>(work: () => Promise<Result>): Promise<Result> {
  let settled: Promise<Result> | undefined;
  const start = (): void => {
    const promise = work();
    const note = (): void => void (settled = promise);
    promise.then(note, note);
  };
  await awaitFramework(start, () => settled !== undefined);
  return settled ?? Promise.reject(new Unbuildable());
}

/**
 * Sends a request through a framework that parses the body itself. Meanwhile, parsing the body's text gives the live
 * body and not a copy, since the search fills in a field only when it sees the handler read it.
 */
export async function sendJson<Result>(
  { request, fields }: Sending,
  send: (content: JsonContent) => Promise<Result>,
): Promise<Result> {
  const headers = Object.fromEntries(request.headers);
  if (!request.body) return settleInFramework(() => send({ headers }));
  const body = JSON.stringify(fields.body);
  const { parse } = JSON;
  JSON.parse = (text, reviver): unknown => (text === body && !reviver ? fields.body : parse(text, reviver));
  try {
    return await settleInFramework(() => send({ headers: { 'content-type': 'application/json', ...headers }, body }));
  } finally {
    JSON.parse = parse;
  }
}
