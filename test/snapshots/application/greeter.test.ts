import { expect, it, vitest, afterEach, describe } from 'vitest';
import { vi } from './lang';
import { greet } from './greeter';
import { store } from './lib/disk';

vitest.mock('./lib/disk', { spy: true });

it('knows a greeting in Vietnamese', () => {
  expect(vi.hello).toBe('xin chào');
});

describe('greet', () => {
  afterEach(() => {
    vitest.resetAllMocks();
  });

  it('returns "hello" when store exceeds 3', () => {
    // Given
    vitest.mocked(store).mockReturnValue(4);

    // When
    const result = greet('Ada');

    // Then
    expect(result).toBe('hello');
    expect(store).toHaveBeenCalledExactlyOnceWith('Ada');
  });

  it('returns "hi" when store is exactly 3', () => {
    // Given
    vitest.mocked(store).mockReturnValue(3);

    // When
    const result = greet('Ada');

    // Then
    expect(result).toBe('hi');
    expect(store).toHaveBeenCalledExactlyOnceWith('Ada');
  });
});
