import { compare } from 'bcrypt';
import { verify } from 'tokens';
import { afterEach, beforeEach, describe, expect, it, vi, type Mocked } from 'vitest';
import { Login, User, type UserRepository } from './login';

vi.mock('bcrypt', { spy: true });
vi.mock('tokens', { spy: true });

describe('Login', () => {
  let users: Mocked<Pick<UserRepository, 'find'>>;
  let login: Login;

  beforeEach(() => {
    users = { find: vi.fn() };
    login = new Login(users);
  });

  afterEach(() => {
    vi.resetAllMocks();
  });

  describe('admits', () => {
    let user: User;

    beforeEach(() => {
      user = new User('Grace', '0a1b2c3d', 12);
      users.find.mockResolvedValue(user);
    });

    it('returns true when compare returns true and the user is found', async () => {
      vi.mocked(compare).mockResolvedValue(true);

      const result = await login.admits('Ada', 'correct-horse');

      expect(result).toBe(true);
      expect(users.find).toHaveBeenCalledWith('Ada');
      expect(compare).toHaveBeenCalledWith('correct-horse', '0a1b2c3d');
    });

    it('returns false when compare returns false', async () => {
      vi.mocked(compare).mockResolvedValue(false);

      expect(await login.admits('Ada', 'correct-horse')).toBe(false);
    });

    it('returns false when the user is not found', async () => {
      users.find.mockResolvedValue(null);

      expect(await login.admits('Ada', 'correct-horse')).toBe(false);
    });
  });

  describe('isAdmin', () => {
    it('returns true when role is "admin"', () => {
      vi.mocked(verify).mockReturnValue({ role: 'admin' });

      const result = login.isAdmin('token-1');

      expect(result).toBe(true);
      expect(verify).toHaveBeenCalledWith('token-1');
    });

    it('returns false when role is not "admin"', () => {
      vi.mocked(verify).mockReturnValue({ role: 'member' });

      expect(login.isAdmin('token-1')).toBe(false);
    });
  });
});
