import { beforeEach, describe, expect, it, vi } from 'vitest';
import { hasFines, isOpen, Members, shelves } from './origins';

function queryOf(result?: unknown) {
  return Object.assign(Promise.resolve(result), { where: vi.fn().mockReturnThis() });
}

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
    it('counts the member', async () => {
      const members = new Members();
      store.table.mockResolvedValue([{ name: 'table-1' }, { name: 'table-2' }]);

      const count = await members.count();

      expect(count).toBe(2);
      expect(store.table).toHaveBeenCalledWith('members');
    });
  });
});

describe('hasFines', () => {
  beforeEach(() => {
    vi.resetAllMocks();
  });

  it('returns true when the result of store.table has 2 items', async () => {
    const query = queryOf([{ member: 'member-2' }, { member: 'member-3' }]);
    store.table.mockReturnValue(query);

    const result = await hasFines('member-1');

    expect(result).toBe(true);
    expect(query.where).toHaveBeenCalledWith({ member: 'member-1' });
    expect(store.table).toHaveBeenCalledWith('fines');
  });

  it('returns false when store.table returns an empty list', async () => {
    store.table.mockReturnValue(queryOf([]));

    expect(await hasFines('member-1')).toBe(false);
  });
});

describe('isOpen', () => {
  beforeEach(() => {
    vi.resetAllMocks();
  });

  it('returns true when the result of store.table has 2 items', async () => {
    store.table.mockResolvedValue([{ open: true }, { open: true }]);

    const result = await isOpen();

    expect(result).toBe(true);
    expect(store.table).toHaveBeenCalledWith('hours');
  });

  it('returns false when store.table returns an empty list', async () => {
    store.table.mockResolvedValue([]);

    expect(await isOpen()).toBe(false);
  });
});

describe('shelves', () => {
  beforeEach(() => {
    vi.resetAllMocks();
  });

  it('returns the shelves', async () => {
    db.table.mockResolvedValue([{ row: 12 }, { row: 5 }]);

    const result = await shelves();

    expect(result).toBe(2);
    expect(db.table).toHaveBeenCalledWith('shelves');
  });
});
