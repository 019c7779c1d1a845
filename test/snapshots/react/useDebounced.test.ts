import '@testing-library/jest-dom/vitest';
import { act, cleanup, renderHook } from '@testing-library/react';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { useDebounced } from './useDebounced';

describe('useDebounced', () => {
  beforeEach(() => {
    vi.useFakeTimers({ now: new Date('2024-01-15T12:00:00.000Z') });
  });

  afterEach(() => {
    cleanup();
    vi.useRealTimers();
  });

  it('returns "hello world"', () => {
    const { result } = renderHook(() => useDebounced('hello world'));

    expect(result.current).toBe('hello world');
  });

  it('returns "good morning" after a change of text and then 300 ms', async () => {
    // Given
    const { result, rerender } = renderHook(({ text }) => useDebounced(text), {
      initialProps: { text: 'hello world' },
    });
    rerender({ text: 'good morning' });

    // When
    await act(() => vi.advanceTimersByTimeAsync(300));

    // Then
    expect(result.current).toBe('good morning');
  });

  it('still returns "hello world" after a change of text and then 299 ms', async () => {
    // Given
    const { result, rerender } = renderHook(({ text }) => useDebounced(text), {
      initialProps: { text: 'hello world' },
    });
    rerender({ text: 'good morning' });

    // When
    await act(() => vi.advanceTimersByTimeAsync(299));

    // Then
    expect(result.current).toBe('hello world');
  });

  it('leaves no timer running after unmounting', () => {
    // Given
    const { unmount } = renderHook(() => useDebounced('hello world'));

    // When
    unmount();

    // Then
    expect(vi.getTimerCount()).toBe(0);
  });
});
