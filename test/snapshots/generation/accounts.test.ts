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
    it('returns false when user.role is not "admin"', async () => {
      dbClient.user.find.mockResolvedValue({});

      expect(await accounts.isAdmin(1)).toBe(false);
    });

    it('returns false when no user is found', async () => {
      dbClient.user.find.mockResolvedValue(null);

      expect(await accounts.isAdmin(1)).toBe(false);
    });

    it('returns true when user.role is "admin"', async () => {
      // Given
      dbClient.user.find.mockResolvedValue({ role: 'admin' });

      // When
      const result = await accounts.isAdmin(1);

      // Then
      expect(result).toBe(true);
      expect(dbClient.user.find).toHaveBeenCalledWith(1);
    });
  });

  describe('hasPosts', () => {
    it('returns true when post.count is positive', async () => {
      dbClient.post.count.mockResolvedValue(2);

      expect(await accounts.hasPosts()).toBe(true);
    });

    it('returns false when post.count is exactly 0', async () => {
      dbClient.post.count.mockResolvedValue(0);

      expect(await accounts.hasPosts()).toBe(false);
    });
  });
});
