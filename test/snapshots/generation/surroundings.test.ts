import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { firstLine, greeting, later, localHour, Session, token, toss } from './surroundings';

vi.mock('node:crypto', { spy: true });
vi.mock('node:fs', { spy: true });

describe('Session', () => {
  let session: Session;

  beforeEach(() => {
    vi.useFakeTimers({ now: new Date('2024-01-15T12:00:00.000Z') });
    session = new Session();
  });

  afterEach(() => {
    vi.useRealTimers();
  });

  describe('isExpired', () => {
    it('returns true after 100000 ms', async () => {
      await vi.advanceTimersByTimeAsync(100000);

      expect(session.isExpired()).toBe(true);
    });

    it('returns false after 60000 ms', async () => {
      await vi.advanceTimersByTimeAsync(60000);

      expect(session.isExpired()).toBe(false);
    });
  });
});

describe('greeting', () => {
  beforeEach(() => {
    vi.stubEnv('GREETING_STYLE', undefined);
  });

  afterEach(() => {
    vi.unstubAllEnvs();
  });

  it('returns "Hi" by default', () => {
    expect(greeting()).toBe('Hi');
  });

  it('returns "Good day" when GREETING_STYLE is "formal"', () => {
    vi.stubEnv('GREETING_STYLE', 'formal');

    expect(greeting()).toBe('Good day');
  });
});

describe('token', () => {
  beforeEach(() => {
    vi.stubEnv('SERVICE_TOKEN', undefined);
    vi.mocked(randomUUID).mockReturnValue('123e4567-e89b-42d3-a456-426614174000');
  });

  afterEach(() => {
    vi.resetAllMocks();
    vi.unstubAllEnvs();
  });

  it('returns the token', () => {
    expect(token()).toBe('none:123e4567-e89b-42d3-a456-426614174000');
  });

  it('writes "test-service-token" when SERVICE_TOKEN is "test-service-token"', () => {
    vi.stubEnv('SERVICE_TOKEN', 'test-service-token');

    expect(token()).toBe('test-service-token:123e4567-e89b-42d3-a456-426614174000');
  });
});

describe('toss', () => {
  beforeEach(() => {
    vi.spyOn(Math, 'random').mockReturnValue(0.5);
  });

  afterEach(() => {
    vi.restoreAllMocks();
  });

  it('returns "tails" by default', () => {
    expect(toss()).toBe('tails');
  });

  it('returns "heads" when Math.random gives 0.25', () => {
    vi.mocked(Math.random).mockReturnValue(0.25);

    expect(toss()).toBe('heads');
  });
});

describe('localHour', () => {
  it('returns the local hour', () => {
    expect(localHour(new Date('2024-01-03T09:00:00.000Z'))).toEqual(expect.any(Number));
  });
});

describe('firstLine', () => {
  afterEach(() => {
    vi.resetAllMocks();
  });

  it('returns the first line', () => {
    vi.mocked(readFileSync).mockReturnValue('hello world');

    const result = firstLine('report.txt');

    expect(result).toBe('hello world');
    expect(readFileSync).toHaveBeenCalledWith('report.txt', 'utf8');
  });
});

describe('later', () => {
  beforeEach(() => {
    vi.useFakeTimers({ now: new Date('2024-01-15T12:00:00.000Z') });
  });

  afterEach(() => {
    vi.useRealTimers();
  });

  it('turns "example" into "EXAMPLE"', async () => {
    const [result] = await Promise.all([later('example'), vi.advanceTimersByTimeAsync(5000)]);

    expect(result).toBe('EXAMPLE');
  });
});
