import { text } from 'node:stream/consumers';
import { beforeEach, describe, expect, it, vi, type Mocked } from 'vitest';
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

function buildMember(overrides: Partial<Member> = {}): Member {
  return {
    id: 'member-1',
    email: 'ada@example.com',
    pinHash: '0a1b2c3d',
    blocked: false,
    ...overrides,
  };
}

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
    it('returns the memberId', async () => {
      // Given
      members.findByEmail.mockResolvedValue(buildMember());
      hasher.compare.mockResolvedValue(true);
      journal.record.mockResolvedValue(undefined);

      // When
      const result = await turnstile.admit('ada@example.com', 'pin');

      // Then
      expect(result).toEqual({ memberId: 'member-1' });
      expect(journal.record).toHaveBeenCalledExactlyOnceWith({
        action: 'admitted',
        memberId: 'member-1',
      });
      expect(members.findByEmail).toHaveBeenCalledWith('ada@example.com');
      expect(hasher.compare).toHaveBeenCalledWith('pin', '0a1b2c3d');
    });

    it('rejects with Refusal when no member is found', async () => {
      members.findByEmail.mockResolvedValue(null);

      await expect(turnstile.admit('ada@example.com', 'pin')).rejects.toMatchObject({
        message: 'Refused',
        errors: { email: 'unknown' },
      });
    });

    it('rejects with Refusal when member.blocked is true', async () => {
      members.findByEmail.mockResolvedValue(buildMember({ blocked: true }));

      await expect(turnstile.admit('ada@example.com', 'pin')).rejects.toMatchObject({
        message: 'Refused',
        errors: { email: 'blocked' },
      });
      expect(journal.record).not.toHaveBeenCalled();
    });

    it('rejects with Refusal when hasher.compare returns false', async () => {
      members.findByEmail.mockResolvedValue(buildMember());
      hasher.compare.mockResolvedValue(false);

      await expect(turnstile.admit('ada@example.com', 'pin')).rejects.toMatchObject({
        message: 'Refused',
        errors: { pin: 'wrong' },
      });
    });
  });
});

describe('basketTotal', () => {
  it('returns 200', () => {
    expect(basketTotal({ lines: [{ price: 100, quantity: 2 }] })).toBe(200);
  });
});

describe('lockerOf', () => {
  it('returns "WELCOME"', () => {
    expect(lockerOf('{"locker":{"label":"Welcome"}}')).toBe('WELCOME');
  });
});

describe('openingHours', () => {
  it('responds 404 when day exceeds 6', async () => {
    const response = openingHours(7);

    expect(response.status).toBe(404);
    expect(await response.json()).toEqual({ error: 'no such day' });
  });

  it('responds 200 when day is exactly 6', async () => {
    const response = openingHours(6);

    expect(response.status).toBe(200);
    expect(response.headers.get('cache-control')).toBe('max-age=60');
    expect(await response.json()).toEqual({ opens: 9 });
  });
});

describe('receipt', () => {
  it('streams "1 x appleThank you"', async () => {
    expect(await text(receipt('apple'))).toBe('1 x appleThank you');
  });
});

describe('notice', () => {
  it('returns the text', () => {
    expect(notice('Welcome')).toEqual(expect.stringMatching(/^Welcome\r?\nClosed today$/));
  });
});

describe('tierOf', () => {
  it.each([
    ['returns "plain" when visits is below 20', 1, 'plain'],
    ['returns "silver" when visits is exactly 20', 20, 'silver'],
    ['returns "gold" when visits is exactly 100', 100, 'gold'],
  ])('%s', (_title, visits, expected) => {
    expect(tierOf(visits)).toBe(expected);
  });
});

describe('nextStop', () => {
  it('returns next.name', () => {
    expect(nextStop({ next: { name: 'stop' } } as Stop)).toBe('stop');
  });
});

describe('cappedApart', () => {
  it('returns 9 when points exceeds 5', () => {
    expect(cappedApart(6)).toBe(9);
  });

  it('returns 5 when points is exactly 5', () => {
    expect(cappedApart(5)).toBe(5);
  });
});

describe('issueTicket', () => {
  describe('isSpent', () => {
    it('returns false when used is below rides', () => {
      const ticket = issueTicket(2);

      expect(ticket.isSpent(1)).toBe(false);
    });

    it('returns true when used equals rides', () => {
      const ticket = issueTicket(1);

      expect(ticket.isSpent(1)).toBe(true);
    });
  });
});

describe('Queue', () => {
  describe('[Symbol.iterator]', () => {
    it('yields ["ADA"]', () => {
      const queue = new Queue(['Ada']);

      expect([...queue]).toEqual(['ADA']);
    });
  });
});

describe('closeForGood', () => {
  it('throws "Not possible: something went wrong"', () => {
    expect(() => closeForGood('something went wrong')).toThrow(
      new Error('Not possible: something went wrong'),
    );
  });
});

describe('serve', () => {
  it('calls handler', async () => {
    // Given
    const handler = vi.fn().mockResolvedValue(undefined);
    const done = vi.fn();

    // When
    await serve(handler, done);

    // Then
    expect(handler).toHaveBeenCalledExactlyOnceWith(done);
  });
});

describe('takings', () => {
  it('returns the data', async () => {
    const result = await takings(vi.fn().mockResolvedValue('read-result'));

    expect(result).toEqual({ data: 'read-result', error: null });
  });

  it('returns the error when read fails', async () => {
    const error = new TillError();

    expect(await takings(vi.fn().mockRejectedValue(error))).toEqual({ data: null, error });
  });

  it('passes the error on when read fails', async () => {
    const error = new Error('something went wrong');

    await expect(takings(vi.fn().mockRejectedValue(error))).rejects.toThrow(error);
  });
});
