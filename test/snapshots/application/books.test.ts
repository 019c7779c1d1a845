import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { lend, overdue } from './books';

vi.mock('./infra/audit', () => ({ stamp: vi.fn() }));

const db = vi.hoisted(() => ({ table: vi.fn(), transaction: vi.fn() }));
vi.mock('./infra/db', () => ({ db }));

const settings = vi.hoisted(() => ({ lendsRareBooks: false, name: 'library' }));
vi.mock('./infra/settings', () => ({ settings }));

describe('lend', () => {
  beforeEach(() => {
    vi.resetAllMocks();
  });

  afterEach(() => {
    vi.restoreAllMocks();
  });

  it('returns "refused" when book.isRare is true and settings.lendsRareBooks is missing', async () => {
    // Given
    const query = {
      where: vi.fn().mockReturnThis(),
      limit: vi.fn().mockResolvedValue([{ title: 'Welcome', isRare: true }]),
    };
    db.table.mockReturnValue(query);

    // When
    const result = await lend('Welcome');

    // Then
    expect(result).toBe('refused');
    expect(db.table).toHaveBeenCalledExactlyOnceWith('books');
    expect(query.where).toHaveBeenCalledExactlyOnceWith({ title: 'Welcome' });
    expect(query.limit).toHaveBeenCalledExactlyOnceWith(1);
  });

  it('returns "WELCOME from library" when settings.lendsRareBooks is true', async () => {
    const query = {
      where: vi.fn().mockReturnThis(),
      limit: vi.fn().mockResolvedValue([{ title: 'Welcome', isRare: true }]),
    };
    db.table.mockReturnValue(query);
    vi.spyOn(settings, 'lendsRareBooks', 'get').mockReturnValue(true);

    expect(await lend('Welcome')).toBe('WELCOME from library');
  });

  it('rejects with "No such book" when the book is missing', async () => {
    const query = { where: vi.fn().mockReturnThis(), limit: vi.fn().mockResolvedValue([]) };
    db.table.mockReturnValue(query);

    await expect(lend('Welcome')).rejects.toThrow(new Error('No such book'));
  });
});

describe('overdue', () => {
  beforeEach(() => {
    vi.resetAllMocks();
  });

  it('returns 1', async () => {
    // Given
    const sql = vi.fn().mockResolvedValue([{ id: 2 }]);
    db.transaction.mockImplementation((callback: (...results: unknown[]) => unknown) =>
      callback({ sql }),
    );

    // When
    const result = await overdue(1);

    // Then
    expect(result).toBe(1);
    expect(sql).toHaveBeenCalledExactlyOnceWith(['select id from loans where days > ', ''], 1);
  });
});
