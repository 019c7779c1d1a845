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

  it('stores the name and returns "hello"', () => {
    vitest.mocked(store).mockReturnValue(12);

    const result = greet('Ada');

    expect(result).toBe('hello');
    expect(store).toHaveBeenCalledExactlyOnceWith('Ada');
  });

  it('returns "hi" when the result of store is exactly 3', () => {
    vitest.mocked(store).mockReturnValue(3);

    expect(greet('Ada')).toBe('hi');
  });

  it('still returns "hello" when the result of store is just above 3', () => {
    vitest.mocked(store).mockReturnValue(4);

    expect(greet('Ada')).toBe('hello');
  });
});
