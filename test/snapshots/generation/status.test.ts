import type { ClientHttp2Stream } from 'node:http2';
import { beforeEach, describe, expect, it, vi, type Mock } from 'vitest';
import { watchStatus } from './status';

describe('watchStatus', () => {
  let seen: string[];

  let stream: ClientHttp2Stream & { on: Mock };

  beforeEach(() => {
    seen = ['seen-1', 'seen-2', 'seen-3'];
    stream = { on: vi.fn() } as unknown as typeof stream;
  });

  it('watches the status and listens for "response"', () => {
    watchStatus(stream, seen);

    expect(stream.on).toHaveBeenCalledExactlyOnceWith('response', expect.any(Function));
  });

  it('returns 4 on "response"', () => {
    watchStatus(stream, seen);
    const onResponse = stream.on.mock.calls[0][1];

    expect(onResponse({ ':status': 200 })).toBe(4);
  });

  it('returns 5 on "response" after "response" with another headers', () => {
    watchStatus(stream, seen);
    const onResponse = stream.on.mock.calls[0][1];
    onResponse({ ':status': 404 });

    expect(onResponse({ ':status': 200 })).toBe(5);
  });
});
