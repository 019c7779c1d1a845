import type { ClientHttp2Stream } from 'node:http2';
import { describe, expect, it, vi } from 'vitest';
import { watchStatus } from './status';

describe('watchStatus', () => {
  it('updates seen when headers[":status"] is not 200', () => {
    // Given
    const stream = {
      on: vi
        .fn()
        .mockImplementation((...args: unknown[]) =>
          (args[args.length - 1] as (...results: unknown[]) => unknown)({}),
        ),
    };
    const seen: string[] = ['seen'];

    // When
    watchStatus(stream as unknown as ClientHttp2Stream, seen);

    // Then
    expect(stream.on).toHaveBeenCalledExactlyOnceWith('response', expect.any(Function));
    expect(seen).toEqual(['seen', 'failed']);
  });

  it('updates seen when headers[":status"] is 200', () => {
    // Given
    const stream = {
      on: vi
        .fn()
        .mockImplementation((...args: unknown[]) =>
          (args[args.length - 1] as (...results: unknown[]) => unknown)({ ':status': 200 }),
        ),
    };
    const seen: string[] = ['seen'];

    // When
    watchStatus(stream as unknown as ClientHttp2Stream, seen);

    // Then
    expect(stream.on).toHaveBeenCalledExactlyOnceWith('response', expect.any(Function));
    expect(seen).toEqual(['seen', 'ok']);
  });
});
