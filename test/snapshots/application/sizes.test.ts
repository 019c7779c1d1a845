import { afterEach, describe, expect, it, vi } from 'vitest';
import { store as keep } from './lib/disk';
import { first, Form, initialOf, second } from './sizes';

vi.mock('./lib/disk', { spy: true });

describe('first', () => {
  afterEach(() => {
    vi.resetAllMocks();
  });

  it('returns "long" when the result of keep is above 3', () => {
    vi.mocked(keep).mockReturnValue(12);

    const result = first('hello world');

    expect(result).toBe('long');
    expect(keep).toHaveBeenCalledWith('hello world');
  });

  it('returns "short" when the result of keep is exactly 3', () => {
    vi.mocked(keep).mockReturnValue(3);

    expect(first('hello world')).toBe('short');
  });

  it('still returns "long" when the result of keep is just above 3', () => {
    vi.mocked(keep).mockReturnValue(4);

    expect(first('hello world')).toBe('long');
  });
});

describe('second', () => {
  afterEach(() => {
    vi.resetAllMocks();
  });

  it('returns "long" when the result of keep is above 3', () => {
    vi.mocked(keep).mockReturnValue(12);

    const result = second('hello world');

    expect(result).toBe('long');
    expect(keep).toHaveBeenCalledWith('hello world');
  });

  it('returns "short" when the result of keep is exactly 3', () => {
    vi.mocked(keep).mockReturnValue(3);

    expect(second('hello world')).toBe('short');
  });

  it('still returns "long" when the result of keep is just above 3', () => {
    vi.mocked(keep).mockReturnValue(4);

    expect(second('hello world')).toBe('long');
  });
});

describe('Form', () => {
  describe('constructor', () => {
    it('sets its copies', () => {
      const form = new Form(12);

      expect(form).toMatchObject({ copies: 12 });
    });
  });
});

describe('initialOf', () => {
  it('returns the initial', () => {
    const form = new Form(12);
    form.name = 'Ada';

    expect(initialOf(form)).toBe('A');
  });
});
