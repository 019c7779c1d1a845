import { beforeEach, describe, expect, it, vi } from 'vitest';
import { hasFines, isOpen, Members, shelves } from './origins';

const db = vi.hoisted(() => ({ table: vi.fn() }));
vi.mock('./infra/db', () => ({ db }));

const store = vi.hoisted(() => ({ table: vi.fn() }));
vi.mock('rowstore', () => ({
  Store: function () {
    return store;
  },
}));

describe('Members', () => {
  beforeEach(() => {
    vi.resetAllMocks();
  });

  describe('count', () => {
    it('returns 1', async () => {
      // Given
      const members = new Members();
      store.table.mockResolvedValue([{ name: 'Ada' }]);

      // When
      const result = await members.count();

      // Then
      expect(result).toBe(1);
      expect(store.table).toHaveBeenCalledExactlyOnceWith('members');
    });
  });
});

describe('hasFines', () => {
  beforeEach(() => {
    vi.resetAllMocks();
  });

  it('returns true when where is not empty', async () => {
    // Given
    const query = { where: vi.fn().mockResolvedValue([{ member: 'member' }]) };
    store.table.mockReturnValue(query);

    // When
    const result = await hasFines('member');

    // Then
    expect(result).toBe(true);
    expect(store.table).toHaveBeenCalledExactlyOnceWith('fines');
    expect(query.where).toHaveBeenCalledExactlyOnceWith({ member: 'member' });
  });

  it('returns false when where is empty', async () => {
    store.table.mockReturnValue({ where: vi.fn().mockResolvedValue([]) });

    expect(await hasFines('member')).toBe(false);
  });
});

describe('isOpen', () => {
  beforeEach(() => {
    vi.resetAllMocks();
  });

  it('returns false when the rows have no match', async () => {
    // Given
    store.table.mockResolvedValue([{ open: false }]);

    // When
    const result = await isOpen();

    // Then
    expect(result).toBe(false);
    expect(store.table).toHaveBeenCalledExactlyOnceWith('hours');
  });

  it('returns true when the rows have a match', async () => {
    store.table.mockResolvedValue([{ open: false }, { open: true }]);

    expect(await isOpen()).toBe(true);
  });
});

describe('shelves', () => {
  beforeEach(() => {
    vi.resetAllMocks();
  });

  it('returns 1', async () => {
    // Given
    db.table.mockResolvedValue([{ row: 1 }]);

    // When
    const result = await shelves();

    // Then
    expect(result).toBe(1);
    expect(db.table).toHaveBeenCalledExactlyOnceWith('shelves');
  });
});
