import { afterEach, describe, expect, it, vi } from 'vitest';
import { store as keep } from './lib/disk';
import { first, Form, initialOf, second } from './sizes';

vi.mock('./lib/disk', { spy: true });

describe('first', () => {
  afterEach(() => {
    vi.resetAllMocks();
  });

  it('returns "long" when keep exceeds 3', () => {
    // Given
    vi.mocked(keep).mockReturnValue(4);

    // When
    const result = first('hello world');

    // Then
    expect(result).toBe('long');
    expect(keep).toHaveBeenCalledExactlyOnceWith('hello world');
  });

  it('returns "short" when keep is exactly 3', () => {
    // Given
    vi.mocked(keep).mockReturnValue(3);

    // When
    const result = first('hello world');

    // Then
    expect(result).toBe('short');
    expect(keep).toHaveBeenCalledExactlyOnceWith('hello world');
  });
});

describe('second', () => {
  afterEach(() => {
    vi.resetAllMocks();
  });

  it('returns "long" when disk.store exceeds 3', () => {
    // Given
    vi.mocked(keep).mockReturnValue(4);

    // When
    const result = second('hello world');

    // Then
    expect(result).toBe('long');
    expect(keep).toHaveBeenCalledExactlyOnceWith('hello world');
  });

  it('returns "short" when disk.store is exactly 3', () => {
    // Given
    vi.mocked(keep).mockReturnValue(3);

    // When
    const result = second('hello world');

    // Then
    expect(result).toBe('short');
    expect(keep).toHaveBeenCalledExactlyOnceWith('hello world');
  });
});

describe('Form', () => {
  describe('constructor', () => {
    it('starts with copies 1', () => {
      const form = new Form(1);

      expect(form).toMatchObject({ copies: 1 });
    });
  });
});

describe('initialOf', () => {
  it('returns "A"', () => {
    const form = new Form(1);
    form.name = 'Ada';

    expect(initialOf(form)).toBe('A');
  });
});
