import { lastValueFrom, of } from 'rxjs';
import { afterEach, beforeEach, describe, expect, it, vi, type Mock } from 'vitest';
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

async function* streamOf<Item>(items: Item[]): AsyncGenerator<Item> {
  yield* items;
}

describe('symbolOf', () => {
  it('returns "s" when unit is "second"', () => {
    expect(symbolOf('second')).toBe('s');
  });

  it('returns "m" when unit is "metre"', () => {
    expect(symbolOf('metre')).toBe('m');
  });

  it('throws "unknown unit" when unit is "invalid"', () => {
    expect(() => symbolOf('invalid' as unknown as Unit)).toThrow(new Error('unknown unit'));
  });
});

describe('announce', () => {
  it('sends', () => {
    const send = vi.fn();

    announce(send);

    expect(send).toHaveBeenCalledExactlyOnceWith({ type: expect.any(String) });
  });
});

describe('countPositive', () => {
  it('counts the positive', async () => {
    expect(await countPositive(streamOf([12, 5, 30]))).toBe(3);
  });

  it('returns 2 when the first number is exactly 0', async () => {
    expect(await countPositive(streamOf([0, 5, 30]))).toBe(2);
  });
});

describe('signs', () => {
  let read: Mock;

  beforeEach(() => {
    read = vi.fn();
  });

  it('signs the read and emits "plus"', async () => {
    read.mockReturnValue(of(12));

    expect(await lastValueFrom(signs(read))).toBe('plus');
  });

  it('still emits "plus" when the observable\'s value is exactly 0', async () => {
    read.mockReturnValue(of(0));

    expect(await lastValueFrom(signs(read))).toBe('plus');
  });

  it('emits "minus" when the observable\'s value is negative', async () => {
    read.mockReturnValue(of(-1));

    expect(await lastValueFrom(signs(read))).toBe('minus');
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
    it('turns "Welcome" into "<h1>WELCOME</h1>"', () => {
      expect(loudPage.render('Welcome')).toBe('<h1>WELCOME</h1>');
    });

    it('returns "<h1>UNTITLED</h1>" when title is empty', () => {
      expect(loudPage.render('')).toBe('<h1>UNTITLED</h1>');
    });
  });
});

describe('headings', () => {
  it('returns a headings with size 0', () => {
    const result = headings();

    expect(result.size).toBe(0);
  });
});

describe('register', () => {
  it('returns true for an ordinary name', async () => {
    vi.resetModules();
    const { register } = await import('./corners');

    expect(register('Ada')).toBe(true);
  });

  it('returns false after an earlier call with the same name', () => {
    register('Ada');

    expect(register('Ada')).toBe(false);
  });
});

describe('countdown', () => {
  it('turns 2 into [2, 1]', () => {
    expect([...countdown(2)]).toEqual([2, 1]);
  });
});

describe('Cloakroom', () => {
  let cloakroom: Cloakroom;

  beforeEach(() => {
    cloakroom = new Cloakroom();
  });

  describe('oldest', () => {
    it('returns the oldest', () => {
      cloakroom.leave('guest-1');

      const oldest = cloakroom.oldest;

      expect(oldest).toEqual({ guest: 'guest-1' });
      expect(cloakroom.oldest).toBe(oldest);
    });
  });

  describe('leave', () => {
    it('leaves the guest', () => {
      cloakroom.leave('guest-1');

      expect(cloakroom.oldest).toEqual({ guest: 'guest-1' });
    });
  });

  describe('fetch', () => {
    it('returns "nothing" for an ordinary ticket', () => {
      expect(cloakroom.fetch({ guest: 'guest-1' })).toBe('nothing');
    });

    it('returns "coat" when the ticket is a long text after leave and oldest', () => {
      cloakroom.leave('guest');
      const oldest = cloakroom.oldest;

      expect(cloakroom.fetch(oldest!)).toBe('coat');
    });
  });
});

describe('Gauge', () => {
  let signal: { connect: Mock };
  let gauge: Gauge;

  beforeEach(() => {
    signal = { connect: vi.fn() };
    gauge = new Gauge();
  });

  describe('watch', () => {
    it('watches the signal', () => {
      gauge.watch(signal);

      expect(signal.connect).toHaveBeenCalledExactlyOnceWith(expect.any(Function), gauge);
    });

    it('becomes high in the callback of connect', () => {
      gauge.watch(signal);
      const callback = signal.connect.mock.calls[0][0];

      callback.call(gauge, 12);

      expect(gauge.isHigh).toBe(true);
    });

    it('is still not high in the callback of connect when level is exactly 10', () => {
      gauge.watch(signal);
      const callback = signal.connect.mock.calls[0][0];

      callback.call(gauge, 10);

      expect(gauge.isHigh).toBe(false);
    });

    it('still becomes high in the callback of connect when level is just above 10', () => {
      gauge.watch(signal);
      const callback = signal.connect.mock.calls[0][0];

      callback.call(gauge, 11);

      expect(gauge.isHigh).toBe(true);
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
    it('calls options.ping after the next tick', async () => {
      const ping = vi.fn().mockResolvedValue(true);

      const heartbeat = new Heartbeat({ ping, onLost: vi.fn() });
      await vi.advanceTimersByTimeAsync(0);

      expect(heartbeat.isWatched).toBe(true);
      expect(ping).toHaveBeenCalled();
    });

    it('calls options.onLost after 1000 ms', async () => {
      const onLost = vi.fn();

      const heartbeat = new Heartbeat({ ping: vi.fn().mockResolvedValue(false), onLost });
      await vi.advanceTimersByTimeAsync(1000);

      expect(onLost).toHaveBeenCalledExactlyOnceWith(Date.parse('2024-01-15T12:00:00.001Z'));
    });

    it('does not call options.onLost when options.ping returns true after 1000 ms', async () => {
      const onLost = vi.fn();

      const heartbeat = new Heartbeat({ ping: vi.fn().mockResolvedValue(true), onLost });
      await vi.advanceTimersByTimeAsync(1000);

      expect(onLost).not.toHaveBeenCalled();
    });

    it('calls options.ping when options.ping fails after the next tick', async () => {
      const ping = vi.fn().mockRejectedValue(new Error('something went wrong'));

      const heartbeat = new Heartbeat({ ping, onLost: vi.fn() });
      await vi.advanceTimersByTimeAsync(0);

      expect(heartbeat.isWatched).toBe(true);
      expect(ping).toHaveBeenCalled();
    });
  });

  describe('isWatched', () => {
    it('returns true when onLost is given', () => {
      const heartbeat = new Heartbeat({ ping: vi.fn(), onLost: vi.fn() });

      expect(heartbeat.isWatched).toBe(true);
    });

    it('returns false when onLost is not given', () => {
      const heartbeat = new Heartbeat({ ping: vi.fn() });

      expect(heartbeat.isWatched).toBe(false);
    });
  });

  describe('label', () => {
    it('returns "heartbeat" as the label', () => {
      const heartbeat = new Heartbeat({ ping: vi.fn(), onLost: vi.fn() });

      expect(heartbeat.label).toBe('heartbeat');
    });
  });
});

describe('outcomeOf', () => {
  let load: Mock;

  beforeEach(() => {
    load = vi.fn();
  });

  it('returns the outcome', async () => {
    load.mockResolvedValue('example');

    expect(await outcomeOf(load)).toBe('example');
  });

  it('passes the error on when load fails', async () => {
    const error = new Error('something went wrong');
    load.mockRejectedValue(error);

    await expect(outcomeOf(load)).rejects.toThrow(error);
  });

  it('passes the error on when load fails with status 200', async () => {
    const error = new Error('something went wrong');
    load.mockRejectedValue(Object.assign(error, { response: { status: 200 } }));

    await expect(outcomeOf(load)).rejects.toThrow(error);
  });

  it('returns "missing" when load fails with code "ENOENT"', async () => {
    load.mockRejectedValue(Object.assign(new Error('something went wrong'), { code: 'ENOENT' }));

    expect(await outcomeOf(load)).toBe('missing');
  });

  it('returns "busy" when load fails with status 429', async () => {
    load.mockRejectedValue(
      Object.assign(new Error('something went wrong'), { response: { status: 429 } }),
    );

    expect(await outcomeOf(load)).toBe('busy');
  });

  it('returns "taken" when load fails', async () => {
    load.mockRejectedValue(new Error('Unique constraint'));

    expect(await outcomeOf(load)).toBe('taken');
  });
});
