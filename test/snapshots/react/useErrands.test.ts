/** @vitest-environment jsdom */
import '@testing-library/jest-dom/vitest';
import { act, cleanup, renderHook } from '@testing-library/react';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { useErrands, type Errand } from './useErrands';

describe('useErrands', () => {
  const errands: Errand[] = [
    { id: 'errand-1', title: 'Welcome', done: false },
    { id: 'errand-2', title: 'Reminder', done: false },
    { id: 'errand-3', title: 'Invoice', done: true },
  ];

  beforeEach(() => {
    sessionStorage.clear();
    sessionStorage.setItem('errands:list-1', JSON.stringify(errands));
  });

  afterEach(() => {
    cleanup();
  });

  it('starts from what is stored', () => {
    const { result } = renderHook(() => useErrands('list-1'));

    expect(result.current.open).toEqual(['Welcome', 'Reminder']);
  });

  it('leaves open empty when storage has no errands', () => {
    // Given
    sessionStorage.removeItem('errands:list-1');

    // When
    const { result } = renderHook(() => useErrands('list-1'));

    // Then
    expect(result.current.open).toEqual([]);
  });

  it('leaves open empty when the stored errands entry is not JSON', () => {
    // Given
    sessionStorage.setItem('errands:list-1', 'not JSON');

    // When
    const { result } = renderHook(() => useErrands('list-1'));

    // Then
    expect(result.current.open).toEqual([]);
  });

  it('returns "Welcome" as open when done of the second errand is true', () => {
    // Given
    sessionStorage.setItem(
      'errands:list-1',
      JSON.stringify([errands[0], { ...errands[1], done: true }, errands[2]]),
    );

    // When
    const { result } = renderHook(() => useErrands('list-1'));

    // Then
    expect(result.current.open).toEqual(['Welcome']);
  });

  it('removes "Reminder" from open after setDone("errand-2", true)', () => {
    // Given
    const { result } = renderHook(() => useErrands('list-1'));

    // When
    act(() => {
      result.current.setDone('errand-2', true);
    });

    // Then
    expect(result.current.open).toEqual(['Welcome']);
    expect(JSON.parse(sessionStorage.getItem('errands:list-1') ?? 'null')).toEqual([
      { id: 'errand-1', title: 'Welcome', done: false },
      { id: 'errand-2', title: 'Reminder', done: true },
      { id: 'errand-3', title: 'Invoice', done: true },
    ]);
  });

  it('adds "Invoice" to open after setDone("errand-3", false)', () => {
    // Given
    const { result } = renderHook(() => useErrands('list-1'));

    // When
    act(() => {
      result.current.setDone('errand-3', false);
    });

    // Then
    expect(result.current.open).toEqual(['Welcome', 'Reminder', 'Invoice']);
    expect(JSON.parse(sessionStorage.getItem('errands:list-1') ?? 'null')).toEqual([
      { id: 'errand-1', title: 'Welcome', done: false },
      { id: 'errand-2', title: 'Reminder', done: false },
      { id: 'errand-3', title: 'Invoice', done: false },
    ]);
  });
});
