import { beforeEach, describe, expect, it, vi, type Mock } from 'vitest';
import { Accounts, type DbClient } from './accounts';

describe('Accounts', () => {
  let dbClient: { post: { count: Mock }; user: { find: Mock } };
  let accounts: Accounts;

  beforeEach(() => {
    dbClient = { post: { count: vi.fn() }, user: { find: vi.fn() } };
    accounts = new Accounts(dbClient as unknown as DbClient);
  });

  describe('isAdmin', () => {
    it('returns true when the user\'s role is "admin"', async () => {
      dbClient.user.find.mockResolvedValue({ role: 'admin' });

      const result = await accounts.isAdmin(42);

      expect(result).toBe(true);
      expect(dbClient.user.find).toHaveBeenCalledWith(42);
    });

    it('returns false when the user\'s role is not "admin"', async () => {
      dbClient.user.find.mockResolvedValue({ role: 'member' });

      expect(await accounts.isAdmin(42)).toBe(false);
    });

    it('returns false when the user is not found', async () => {
      dbClient.user.find.mockResolvedValue(null);

      expect(await accounts.isAdmin(42)).toBe(false);
    });
  });

  describe('hasPosts', () => {
    it('returns true when the count is above 0', async () => {
      dbClient.post.count.mockResolvedValue(2);

      expect(await accounts.hasPosts()).toBe(true);
    });

    it('returns false when the count is exactly 0', async () => {
      dbClient.post.count.mockResolvedValue(0);

      expect(await accounts.hasPosts()).toBe(false);
    });
  });
});
