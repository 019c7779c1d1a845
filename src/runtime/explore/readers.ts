import { Readable, Writable } from 'node:stream';
import { types } from 'node:util';
import type { Reading } from '../../model/test/scenario';
import { isObject } from '../reflection';
import { Unbuildable } from './world';

const MOST_ITEMS = 50;
/** An observable that has not completed this many promise jobs after its first value is taken never to. */
const JOBS_TO_COMPLETE = 10;
const ROUTINE_HEADER = /^(content-length|x-middleware-set-cookie): |^content-type: (application\/json|text\/plain)/;

/** The content of a result, and the way in which a test reads the same. */
export interface Content {
  /** Settled only once `value` is. */
  as: Reading;
  value: Promise<unknown>;
}

interface Observable {
  subscribe(observer: { next(value: unknown): void; error(error: unknown): void; complete(): void }): {
    unsubscribe(): void;
  };
}

export async function itemsOf(iterable: AsyncIterable<unknown>): Promise<unknown[]> {
  const items: unknown[] = [];
  for await (const item of iterable) if (items.push(item) > MOST_ITEMS) throw new Unbuildable();
  return items;
}

export function spread(iterable: Iterable<unknown>): unknown[] {
  const items: unknown[] = [];
  for (const item of iterable) if (items.push(item) > MOST_ITEMS) throw new Unbuildable();
  return items;
}

function reading(first: Reading, read: (choose: (as: Reading) => void) => Promise<unknown>): Content {
  const content = { as: first };
  return Object.assign(content, { value: read((as) => (content.as = as)) });
}

function emittedBy(observable: Observable): Content {
  return reading(
    'last-value',
    (choose) =>
      new Promise((resolve, reject) => {
        const values: unknown[] = [];
        let hasEnded = false;
        const takeFirst = async (): Promise<void> => {
          for (let jobs = 0; jobs < JOBS_TO_COMPLETE; jobs++) await undefined;
          if (hasEnded) return;
          subscription.unsubscribe();
          choose('first-value');
          resolve(values[0]);
        };
        const subscription = observable.subscribe({
          next: (value) => void (values.push(value) === 1 && takeFirst()),
          error: (error) => ((hasEnded = true), reject(error)),
          complete() {
            hasEnded = true;
            if (values.length !== 1) choose('values');
            resolve(values.length === 1 ? values[0] : values);
          },
        });
      }),
  );
}

function streamedBy(stream: AsyncIterable<unknown>): Content {
  return reading('text', async (choose) => {
    const chunks = await itemsOf(stream);
    const isText = (chunk: unknown): chunk is string | Uint8Array =>
      typeof chunk === 'string' || ArrayBuffer.isView(chunk);
    if (chunks.every(isText)) return chunks.map((chunk) => Buffer.from(chunk).toString()).join('');
    if (!(stream instanceof Readable)) throw new Unbuildable();
    choose('chunks');
    return chunks;
  });
}

function answerIn(response: Response): Content {
  const isJson = /\bjson\b/.test(response.headers.get('content-type') ?? '');
  return reading(isJson ? 'json-response' : 'text-response', async () => {
    const headers = [...response.headers].filter(([name, value]) => !ROUTINE_HEADER.test(`${name}: ${value}`));
    const text = await response.text();
    return {
      status: response.status,
      ...(headers.length > 0 && { headers: Object.fromEntries(headers) }),
      ...(text !== '' && { body: isJson ? (JSON.parse(text) as unknown) : text }),
    };
  });
}

function isInstanceOfGlobal<Instance>(value: unknown, type: (new () => Instance) | undefined): value is Instance {
  return typeof type === 'function' && value instanceof type;
}

/** Starts to read a result whose point is its content. Undefined for any other. */
export function readContent(result: unknown, isObservable: boolean): Content | undefined {
  if (!isObject(result) || types.isProxy(result)) return undefined;
  if (isObservable && 'subscribe' in result) return emittedBy(result as Observable);
  if (result instanceof Readable) return result instanceof Writable ? undefined : streamedBy(result);
  if (isInstanceOfGlobal(result, globalThis.ReadableStream)) return streamedBy(result);
  return isInstanceOfGlobal(result, globalThis.Response) ? answerIn(result) : undefined;
}
