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
    it('returns false when no user is found', async () => {
      users.find.mockResolvedValue(null);

      expect(await login.admits('Ada', 'correct-horse')).toBe(false);
    });

    it('returns true when the user is found', async () => {
      // Given
      vi.mocked(compare).mockResolvedValue(true);
      users.find.mockResolvedValue(new User('Ada', '0a1b2c3d', 1));

      // When
      const result = await login.admits('Ada', 'correct-horse');

      // Then
      expect(result).toBe(true);
      expect(compare).toHaveBeenCalledWith('correct-horse', '0a1b2c3d');
      expect(users.find).toHaveBeenCalledWith('Ada');
    });
  });

  describe('isAdmin', () => {
    it('returns true when verify.role is "admin"', () => {
      // Given
      vi.mocked(verify).mockReturnValue({ role: 'admin' });

      // When
      const result = login.isAdmin('token');

      // Then
      expect(result).toBe(true);
      expect(verify).toHaveBeenCalledWith('token');
    });

    it('returns false when verify.role is not "admin"', () => {
      // Given
      vi.mocked(verify).mockReturnValue({ role: 'member' });

      // When
      const result = login.isAdmin('token');

      // Then
      expect(result).toBe(false);
      expect(verify).toHaveBeenCalledWith('token');
    });
  });
});
