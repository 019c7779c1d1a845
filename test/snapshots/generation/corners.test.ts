import { Readable } from 'node:stream';
import { lastValueFrom, of } from 'rxjs';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import {
  announce,
  Cloakroom,
  countdown,
  countPositive,
  Gauge,
  headings,
  Heartbeat,
  LoudPage,
  outcomeOf,
  plugin,
  register,
  signs,
  symbolOf,
  type Unit,
} from './corners';

describe('symbolOf', () => {
  it('returns "m" when unit is "metre"', () => {
    expect(symbolOf('metre')).toBe('m');
  });

  it('returns "s" when unit is "second"', () => {
    expect(symbolOf('second')).toBe('s');
  });

  it('throws "unknown unit" when unit is anything else', () => {
    expect(() => symbolOf('invalid' as unknown as Unit)).toThrow(new Error('unknown unit'));
  });
});

describe('announce', () => {
  it('calls send', () => {
    // Given
    const send = vi.fn();

    // When
    announce(send);

    // Then
    expect(send).toHaveBeenCalledExactlyOnceWith({ type: expect.any(String) });
  });
});

describe('countPositive', () => {
  it('returns 1 when the number is positive', async () => {
    expect(await countPositive(Readable.from([1]))).toBe(1);
  });

  it('returns 0 when the number is exactly 0', async () => {
    expect(await countPositive(Readable.from([0]))).toBe(0);
  });
});

describe('signs', () => {
  it('emits "minus" when the number is negative', async () => {
    expect(await lastValueFrom(signs(vi.fn().mockReturnValue(of(-1))))).toBe('minus');
  });

  it('emits "plus" when the number is exactly 0', async () => {
    expect(await lastValueFrom(signs(vi.fn().mockReturnValue(of(0))))).toBe('plus');
  });
});

describe('plugin', () => {
  describe('onStart', () => {
    it('returns "plain" when port is not 443', () => {
      const otherPlugin = plugin();

      expect(otherPlugin.onStart!(8080)).toBe('plain');
    });

    it('returns "secure" when port is 443', () => {
      const otherPlugin = plugin();

      expect(otherPlugin.onStart!(443)).toBe('secure');
    });
  });
});

describe('LoudPage', () => {
  let loudPage: LoudPage;

  beforeEach(() => {
    loudPage = new LoudPage();
  });

  describe('render', () => {
    it('returns "<h1>WELCOME</h1>" when title is not empty', () => {
      expect(loudPage.render('Welcome')).toBe('<h1>WELCOME</h1>');
    });

    it('returns "<h1>UNTITLED</h1>" when title is empty', () => {
      expect(loudPage.render('')).toBe('<h1>UNTITLED</h1>');
    });
  });
});

describe('headings', () => {
  it('returns a Headings with size 0', () => {
    const result = headings();

    expect(result.size).toBe(0);
  });
});

describe('register', () => {
  it('returns true when names does not contain name', async () => {
    vi.resetModules();
    const { register } = await import('./corners');

    expect(register('Ada')).toBe(true);
  });

  it('returns false when names contains name', () => {
    register('Ada');

    expect(register('Ada')).toBe(false);
  });
});

describe('countdown', () => {
  it('yields an empty list', () => {
    expect([...countdown(-1)]).toEqual([]);
  });

  it('yields [1] when from is 1', () => {
    expect([...countdown(1)]).toEqual([1]);
  });
});

describe('Cloakroom', () => {
  let cloakroom: Cloakroom;

  beforeEach(() => {
    cloakroom = new Cloakroom();
  });

  describe('oldest', () => {
    it('returns the ticket after leave', () => {
      cloakroom.leave('guest');

      expect(cloakroom.oldest).toEqual({ guest: 'guest' });
    });
  });

  describe('leave', () => {
    it('updates oldest', () => {
      cloakroom.leave('guest');

      expect(cloakroom.oldest).toEqual({ guest: 'guest' });
    });
  });

  describe('fetch', () => {
    it('returns "nothing" when the tickets do not contain ticket', () => {
      expect(cloakroom.fetch({ guest: 'guest' })).toBe('nothing');
    });

    it('returns "coat" when the tickets contain ticket', () => {
      cloakroom.leave('guest');
      const oldest = cloakroom.oldest;

      expect(cloakroom.fetch(oldest!)).toBe('coat');
    });
  });
});

describe('Gauge', () => {
  let gauge: Gauge;

  beforeEach(() => {
    gauge = new Gauge();
  });

  describe('watch', () => {
    it('sets isHigh to true when level exceeds 10', () => {
      // Given
      const connect = vi.fn();
      gauge.watch({ connect });
      const callback = connect.mock.calls[0][0];

      // When
      callback.call(gauge, 50);

      // Then
      expect(gauge.isHigh).toBe(true);
    });

    it('calls signal.connect', () => {
      // Given
      const connect = vi.fn();

      // When
      gauge.watch({ connect });

      // Then
      expect(connect).toHaveBeenCalledExactlyOnceWith(expect.any(Function), gauge);
    });

    it('leaves isHigh at false when level is exactly 10', () => {
      // Given
      const connect = vi.fn();
      gauge.watch({ connect });
      const callback = connect.mock.calls[0][0];

      // When
      callback.call(gauge, 10);

      // Then
      expect(gauge.isHigh).toBe(false);
    });
  });
});

describe('Heartbeat', () => {
  beforeEach(() => {
    vi.useFakeTimers({ now: new Date('2024-01-15T12:00:00.000Z') });
  });

  afterEach(() => {
    vi.useRealTimers();
  });

  describe('constructor', () => {
    it('starts with isWatched true', async () => {
      // Given
      const ping = vi.fn().mockResolvedValue(true);
      const onLost = vi.fn();

      // When
      const heartbeat = new Heartbeat({ ping, onLost });
      await vi.advanceTimersByTimeAsync(1000);

      // Then
      expect(heartbeat.isWatched).toBe(true);
      expect(ping).toHaveBeenCalledTimes(1);
      expect(onLost).not.toHaveBeenCalled();
    });

    it('starts with isWatched true when options.ping fails', async () => {
      // Given
      const onLost = vi.fn();
      const options = {
        ping: vi.fn().mockRejectedValue(new Error('something went wrong')),
        onLost,
      };

      // When
      const heartbeat = new Heartbeat(options);
      await vi.advanceTimersByTimeAsync(1000);

      // Then
      expect(heartbeat.isWatched).toBe(true);
      expect(onLost).toHaveBeenCalledExactlyOnceWith(1705320000001);
    });
  });

  describe('isWatched', () => {
    it('returns false when options.onLost is undefined', () => {
      const heartbeat = new Heartbeat({ ping: vi.fn() });

      expect(heartbeat.isWatched).toBe(false);
    });

    it('returns true when options.onLost is set', () => {
      const heartbeat = new Heartbeat({ ping: vi.fn(), onLost: vi.fn() });

      expect(heartbeat.isWatched).toBe(true);
    });
  });

  describe('label', () => {
    it('returns "heartbeat"', () => {
      const heartbeat = new Heartbeat({ ping: vi.fn() });

      expect(heartbeat.label).toBe('heartbeat');
    });
  });
});

describe('outcomeOf', () => {
  it('returns the result of load', async () => {
    expect(await outcomeOf(vi.fn().mockResolvedValue('load-result'))).toBe('load-result');
  });

  it('returns "taken" when load fails and error.message contains "Unique constraint"', async () => {
    const result = await outcomeOf(vi.fn().mockRejectedValue(new Error('Unique constraint')));

    expect(result).toBe('taken');
  });

  it('returns "missing" when load fails and error.code is "ENOENT"', async () => {
    const load = vi
      .fn()
      .mockRejectedValue(Object.assign(new Error('something went wrong'), { code: 'ENOENT' }));

    expect(await outcomeOf(load)).toBe('missing');
  });

  it('returns "busy" when load fails', async () => {
    const load = vi
      .fn()
      .mockRejectedValue(
        Object.assign(new Error('something went wrong'), { response: { status: 429 } }),
      );

    expect(await outcomeOf(load)).toBe('busy');
  });

  it('passes the error on when load fails', async () => {
    const error = new Error('something went wrong');

    await expect(outcomeOf(vi.fn().mockRejectedValue(error))).rejects.toThrow(error);
  });
});
