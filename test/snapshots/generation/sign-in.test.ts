import { beforeEach, describe, expect, it, vi, type Mocked } from 'vitest';
import { SignInService, type Account, type Accounts, type Passwords } from './sign-in';

describe('SignInService', () => {
  let accounts: Mocked<Pick<Accounts, 'findByEmail'>>;
  let passwords: Mocked<Pick<Passwords, 'matches'>>;
  let service: SignInService;

  beforeEach(() => {
    accounts = { findByEmail: vi.fn() };
    passwords = { matches: vi.fn() };
    service = new SignInService(accounts, passwords);
  });

  describe('signIn', () => {
    const account: Account = {
      id: 'account-1',
      passwordHash: '0a1b2c3d',
      closed: false,
      blocked: false,
      twoFactor: true,
      nickname: 'ada',
      firstName: 'Ada',
    };

    beforeEach(() => {
      accounts.findByEmail.mockResolvedValue(account);
      passwords.matches.mockResolvedValue(true);
    });

    it('signs in and returns status "signed-in"', async () => {
      const result = await service.signIn('ada@example.com', 'correct-horse', true);

      expect(result).toEqual({
        status: 'signed-in',
        accountId: 'account-1',
        greeting: 'Hello, ada',
      });
      expect(accounts.findByEmail).toHaveBeenCalledWith('ada@example.com');
      expect(passwords.matches).toHaveBeenCalledWith('correct-horse', '0a1b2c3d');
    });

    it('returns status "code-required" when trustedDevice is false', async () => {
      const result = await service.signIn('ada@example.com', 'correct-horse', false);

      expect(result).toMatchObject({ status: 'code-required' });
    });

    it('returns status "wrong-credentials" when the account is not found', async () => {
      accounts.findByEmail.mockResolvedValue(undefined);

      const result = await service.signIn('ada@example.com', 'correct-horse', true);

      expect(result).toEqual({ status: 'wrong-credentials' });
    });

    it('returns greeting "Hello, Ada" when the account has no nickname', async () => {
      accounts.findByEmail.mockResolvedValue({ ...account, nickname: undefined });

      const result = await service.signIn('ada@example.com', 'correct-horse', true);

      expect(result).toMatchObject({ greeting: 'Hello, Ada' });
    });

    it.each<[string, Account | undefined]>([
      ['closed', { ...account, closed: true }],
      ['blocked', { ...account, blocked: true }],
    ])('returns status "locked" when the account is %s', async (_, givenAccount) => {
      accounts.findByEmail.mockResolvedValue(givenAccount);

      const result = await service.signIn('ada@example.com', 'correct-horse', true);

      expect(result).toEqual({ status: 'locked' });
    });

    it('returns status "wrong-credentials" when passwords.matches returns false', async () => {
      passwords.matches.mockResolvedValue(false);

      const result = await service.signIn('ada@example.com', 'correct-horse', true);

      expect(result).toEqual({ status: 'wrong-credentials' });
    });

    it('still signs in and returns status "signed-in" when twoFactor is false', async () => {
      accounts.findByEmail.mockResolvedValue({ ...account, twoFactor: false });

      const result = await service.signIn('ada@example.com', 'correct-horse', true);

      expect(result).toEqual({
        status: 'signed-in',
        accountId: 'account-1',
        greeting: 'Hello, ada',
      });
    });

    it('returns greeting "Hello, there" when the account has no nickname and no first name', async () => {
      accounts.findByEmail.mockResolvedValue({
        ...account,
        nickname: undefined,
        firstName: undefined,
      });

      const result = await service.signIn('ada@example.com', 'correct-horse', true);

      expect(result).toMatchObject({ greeting: 'Hello, there' });
    });

    it('returns status "signed-in" when trustedDevice is false and twoFactor is false', async () => {
      accounts.findByEmail.mockResolvedValue({ ...account, twoFactor: false });

      const result = await service.signIn('ada@example.com', 'correct-horse', false);

      expect(result).toMatchObject({ status: 'signed-in' });
    });
  });
});
