import { text } from 'node:stream/consumers';
import { beforeEach, describe, expect, it, vi, type Mock, type Mocked } from 'vitest';
import {
  basketTotal,
  cappedApart,
  closeForGood,
  issueTicket,
  lockerOf,
  nextStop,
  notice,
  openingHours,
  Queue,
  receipt,
  serve,
  takings,
  tierOf,
  TillError,
  Turnstile,
  type Hasher,
  type Journal,
  type Member,
  type Members,
  type Stop,
} from './kiosk';

describe('Turnstile', () => {
  let members: Mocked<Pick<Members, 'findByEmail'>>;
  let hasher: Mocked<Pick<Hasher, 'compare'>>;
  let journal: Mocked<Pick<Journal, 'record'>>;
  let turnstile: Turnstile;

  beforeEach(() => {
    members = { findByEmail: vi.fn() };
    hasher = { compare: vi.fn() };
    journal = { record: vi.fn() };
    turnstile = new Turnstile(members, hasher, journal);
  });

  describe('admit', () => {
    const member: Member = {
      id: 'member-1',
      email: 'ada@example.com',
      pinHash: '0a1b2c3d',
      blocked: false,
    };

    beforeEach(() => {
      members.findByEmail.mockResolvedValue(member);
    });

    it('records in the journal and returns the memberId', async () => {
      hasher.compare.mockResolvedValue(true);

      const result = await turnstile.admit('ada@example.com', 'pin-1');

      expect(result).toEqual({ memberId: 'member-1' });
      expect(members.findByEmail).toHaveBeenCalledWith('ada@example.com');
      expect(hasher.compare).toHaveBeenCalledWith('pin-1', '0a1b2c3d');
      expect(journal.record).toHaveBeenCalledExactlyOnceWith({
        action: 'admitted',
        memberId: 'member-1',
      });
    });

    it('rejects with Refusal and does not record in the journal when the member is not found', async () => {
      members.findByEmail.mockResolvedValue(null);

      await expect(turnstile.admit('ada@example.com', 'pin-1')).rejects.toMatchObject({
        message: 'Refused',
        errors: { email: 'unknown' },
      });
      expect(journal.record).not.toHaveBeenCalled();
    });

    it('rejects with Refusal and does not record in the journal when the member is blocked', async () => {
      members.findByEmail.mockResolvedValue({ ...member, blocked: true });

      await expect(turnstile.admit('ada@example.com', 'pin-1')).rejects.toMatchObject({
        message: 'Refused',
        errors: { email: 'blocked' },
      });
      expect(journal.record).not.toHaveBeenCalled();
    });

    it('rejects with Refusal and does not record in the journal when hasher.compare returns false', async () => {
      hasher.compare.mockResolvedValue(false);

      await expect(turnstile.admit('ada@example.com', 'pin-1')).rejects.toMatchObject({
        message: 'Refused',
        errors: { pin: 'wrong' },
      });
      expect(journal.record).not.toHaveBeenCalled();
    });
  });
});

describe('basketTotal', () => {
  it('returns the basket total', () => {
    const basket = {
      lines: [
        { price: 100, quantity: 2 },
        { price: 25, quantity: 3 },
      ],
    };

    expect(basketTotal(basket)).toBe(275);
  });
});

describe('lockerOf', () => {
  it('returns the locker', () => {
    expect(lockerOf('{"locker":{"label":"Welcome"}}')).toBe('WELCOME');
  });
});

describe('openingHours', () => {
  it('responds 200', async () => {
    const response = openingHours(3);

    expect(response.status).toBe(200);
    expect(response.headers.get('cache-control')).toBe('max-age=60');
    expect(await response.json()).toEqual({ opens: 9 });
  });

  it('still responds 200 when day is exactly 6', () => {
    const response = openingHours(6);

    expect(response.status).toBe(200);
  });

  it('responds 404 when day is just above 6', async () => {
    const response = openingHours(7);

    expect(response.status).toBe(404);
    expect(await response.json()).toEqual({ error: 'no such day' });
  });
});

describe('receipt', () => {
  it('turns "apple" into "1 x appleThank you"', async () => {
    expect(await text(receipt('apple'))).toBe('1 x appleThank you');
  });
});

describe('notice', () => {
  it('returns the notice', () => {
    expect(notice('Welcome')).toEqual(expect.stringMatching(/^Welcome\r?\nClosed today$/));
  });
});

describe('tierOf', () => {
  it('returns "plain" when visits is below 20', () => {
    expect(tierOf(12)).toBe('plain');
  });

  it.each([
    ['returns "gold" when visits is exactly 100', 100, 'gold'],
    ['returns "silver" when visits is just below 100', 99, 'silver'],
    ['returns "silver" when visits is exactly 20', 20, 'silver'],
    ['still returns "plain" when visits is just below 20', 19, 'plain'],
  ])('%s', (_, visits, expected) => {
    expect(tierOf(visits)).toBe(expected);
  });
});

describe('nextStop', () => {
  it('returns the next stop', () => {
    expect(nextStop({ next: { name: 'stop-1' } } as Stop)).toBe('stop-1');
  });
});

describe('cappedApart', () => {
  it('returns the capped apart', () => {
    expect(cappedApart(12)).toBe(9);
  });

  it('returns 5 when points is exactly 5', () => {
    expect(cappedApart(5)).toBe(5);
  });

  it('still returns 9 when points is just above 5', () => {
    expect(cappedApart(6)).toBe(9);
  });
});

describe('issueTicket', () => {
  describe('isSpent', () => {
    it('returns true when used is above 5', () => {
      const ticket = issueTicket(5);

      expect(ticket.isSpent(12)).toBe(true);
    });

    it('returns false when used is just below 5', () => {
      const ticket = issueTicket(5);

      expect(ticket.isSpent(4)).toBe(false);
    });

    it('still returns true when used is exactly 5', () => {
      const ticket = issueTicket(5);

      expect(ticket.isSpent(5)).toBe(true);
    });
  });
});

describe('Queue', () => {
  describe('[Symbol.iterator]', () => {
    it('yields the items', () => {
      const queue = new Queue(['Ada', 'Grace', 'Alan']);

      expect([...queue]).toEqual(['ADA', 'GRACE', 'ALAN']);
    });
  });
});

describe('closeForGood', () => {
  it('throws "Not possible"', () => {
    expect(() => closeForGood('something went wrong')).toThrow(
      new Error('Not possible: something went wrong'),
    );
  });
});

describe('serve', () => {
  it('calls handler', async () => {
    const handler = vi.fn().mockResolvedValue(undefined);
    const done = vi.fn();

    await serve(handler, done);

    expect(handler).toHaveBeenCalledWith(done);
  });
});

describe('takings', () => {
  let read: Mock;

  beforeEach(() => {
    read = vi.fn();
  });

  it('returns the takings', async () => {
    read.mockResolvedValue('example');

    expect(await takings(read)).toEqual({ data: 'example', error: null });
  });

  it('passes the error on when read fails', async () => {
    const error = new Error('something went wrong');
    read.mockRejectedValue(error);

    await expect(takings(read)).rejects.toThrow(error);
  });

  it('fails when read fails with a TillError', async () => {
    const error = new TillError();
    read.mockRejectedValue(error);

    expect(await takings(read)).toEqual({ data: null, error });
  });
});
