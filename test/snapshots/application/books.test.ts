import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { lend, overdue } from './books';

function queryOf(result?: unknown) {
  return Object.assign(Promise.resolve(result), {
    where: vi.fn().mockReturnThis(),
    limit: vi.fn().mockReturnThis(),
  });
}

vi.mock('./infra/audit', () => ({ stamp: vi.fn() }));

const db = vi.hoisted(() => ({ table: vi.fn(), transaction: vi.fn() }));
vi.mock('./infra/db', () => ({ db }));

const settings = vi.hoisted(() => ({ lendsRareBooks: false, name: 'library' }));
vi.mock('./infra/settings', () => ({ settings }));

describe('lend', () => {
  beforeEach(() => {
    vi.resetAllMocks();
    db.table.mockReturnValue(queryOf([{ title: 'Reminder', isRare: true }]));
  });

  afterEach(() => {
    vi.restoreAllMocks();
  });

  it('lends the title', async () => {
    const query = queryOf([{ title: 'Reminder', isRare: false }]);
    db.table.mockReturnValue(query);

    const result = await lend('Welcome');

    expect(result).toBe('REMINDER from library');
    expect(query.where).toHaveBeenCalledWith({ title: 'Welcome' });
    expect(db.table).toHaveBeenCalledWith('books');
  });

  it('returns "refused" when the first book is rare', async () => {
    expect(await lend('Welcome')).toBe('refused');
  });

  it('returns "REMINDER from library" when the first book is rare and settings.lendsRareBooks returns true', async () => {
    vi.spyOn(settings, 'lendsRareBooks', 'get').mockReturnValue(true);

    expect(await lend('Welcome')).toBe('REMINDER from library');
  });

  it('rejects with "No such book" when there are no books', async () => {
    db.table.mockReturnValue(queryOf([]));

    await expect(lend('Welcome')).rejects.toThrow(new Error('No such book'));
  });
});

describe('overdue', () => {
  beforeEach(() => {
    vi.resetAllMocks();
  });

  it('returns the overdue', async () => {
    const sql = vi.fn().mockResolvedValue([{ id: 42 }, { id: 17 }]);
    db.transaction.mockImplementation((callback: (...results: unknown[]) => unknown) =>
      callback({ sql }),
    );

    const result = await overdue(12);

    expect(result).toBe(2);
    expect(sql).toHaveBeenCalledWith(['select id from loans where days > ', ''], 12);
  });
});
