import { afterEach, beforeEach, describe, expect, it, vi, type Mock, type Mocked } from 'vitest';
import {
  block,
  cityOf,
  Counter,
  isBlocked,
  Lockers,
  nextTicket,
  postpone,
  printLabel,
  Returns,
  Scale,
  scan,
  type Ledger,
  type Parcel,
} from './depot';

const parcel: Parcel = {
  id: 'parcel-1',
  label: { city: 'London', scans: 12 },
  notes: ['hello world', 'good morning'],
};

describe('scan', () => {
  it('scans the parcel', () => {
    const otherParcel: Parcel = {
      id: 'parcel-1',
      label: { city: 'London', scans: 12 },
      notes: ['hello world', 'good morning'],
    };

    scan(otherParcel, 'see you soon');

    expect(otherParcel).toEqual({
      id: 'parcel-1',
      label: { city: 'London', scans: 13 },
      notes: ['hello world', 'good morning', 'see you soon'],
    });
  });
});

describe('postpone', () => {
  it('updates the due', () => {
    const due = new Date('2024-01-22T18:00:00.000Z');

    postpone(due, 12);

    expect(due).toEqual(new Date('2024-02-03T18:00:00.000Z'));
  });
});

describe('printLabel', () => {
  afterEach(() => {
    vi.restoreAllMocks();
  });

  it('prints the label', () => {
    const log = vi.spyOn(console, 'log').mockReturnValue(undefined);

    printLabel(parcel);

    expect(log).toHaveBeenCalledExactlyOnceWith('parcel-1 to London');
  });
});

describe('cityOf', () => {
  it('returns "entered-1" as it is', () => {
    expect(cityOf('entered-1')).toBe('entered-1');
  });

  it('returns "unknown" when entered is empty', () => {
    expect(cityOf('')).toBe('unknown');
  });

  it('ignores spaces around entered', () => {
    expect(cityOf(' entered-1 ')).toBe('entered-1');
  });
});

describe('Scale', () => {
  let scale: Scale;

  beforeEach(() => {
    scale = new Scale();
  });

  describe('weigh', () => {
    it('emits "overweight"', () => {
      const onOverweight = vi.fn();
      scale.on('overweight', onOverweight);

      scale.weigh(60);

      expect(onOverweight).toHaveBeenCalledWith(30);
    });

    it('does not emit "overweight" when kilos is exactly 30', () => {
      const onOverweight = vi.fn();
      scale.on('overweight', onOverweight);

      scale.weigh(30);

      expect(onOverweight).not.toHaveBeenCalled();
    });

    it('emits "overweight" with 1 when kilos is just above 30', () => {
      const onOverweight = vi.fn();
      scale.on('overweight', onOverweight);

      scale.weigh(31);

      expect(onOverweight).toHaveBeenCalledWith(1);
    });
  });
});

describe('Lockers', () => {
  let lockers: Lockers;

  beforeEach(() => {
    lockers = new Lockers();
  });

  describe('assign', () => {
    it('assigns the locker', () => {
      lockers.assign('locker-1', 'Ada');

      expect(lockers.describe('locker-1')).toBe('Ada');
    });
  });

  describe('release', () => {
    it('releases the locker', () => {
      lockers.assign('locker-1', 'Ada');

      lockers.release('locker-1');

      expect(lockers.describe('locker-1')).toBe('free');
    });
  });

  describe('describe', () => {
    it('returns "free" for an ordinary locker', () => {
      expect(lockers.describe('locker-1')).toBe('free');
    });

    it('returns the owner after assign with the same locker', () => {
      lockers.assign('locker-1', 'Ada');

      expect(lockers.describe('locker-1')).toBe('Ada');
    });
  });
});

describe('Returns', () => {
  let ledger: Mocked<Pick<Ledger, 'findParcel' | 'rollBack' | 'saveParcel'>>;
  let returns: Returns;

  beforeEach(() => {
    ledger = { findParcel: vi.fn(), rollBack: vi.fn(), saveParcel: vi.fn() };
    returns = new Returns(ledger);
  });

  describe('sendBack', () => {
    beforeEach(() => {
      ledger.findParcel.mockResolvedValue({ ...parcel, id: 'id-1' });
    });

    it('sends back and saves the parcel', async () => {
      await returns.sendBack('id-1');

      expect(ledger.findParcel).toHaveBeenCalledWith('id-1');
      expect(ledger.saveParcel).toHaveBeenCalledExactlyOnceWith({
        id: 'id-1',
        label: parcel.label,
        notes: ['returned'],
      });
    });

    it('does not save the parcel when the parcel is not found', async () => {
      ledger.findParcel.mockResolvedValue(undefined);

      await returns.sendBack('id-1');

      expect(ledger.saveParcel).not.toHaveBeenCalled();
    });

    it('passes the error on and calls ledger.rollBack when ledger.saveParcel fails', async () => {
      const error = new Error('something went wrong');
      ledger.saveParcel.mockRejectedValue(error);

      await expect(returns.sendBack('id-1')).rejects.toThrow(error);
      expect(ledger.rollBack).toHaveBeenCalledTimes(1);
    });
  });
});

describe('Counter', () => {
  let belt: { subscribe: Mock };
  let counter: Counter;

  beforeEach(() => {
    belt = { subscribe: vi.fn() };
    counter = new Counter(belt);
  });

  describe('constructor', () => {
    it('sets heavy to 1 in the callback of subscribe', () => {
      const callback = belt.subscribe.mock.calls[0][0];

      callback(40);

      expect(counter.heavy).toBe(1);
    });

    it('leaves heavy at 0 in the callback of subscribe when kilos is exactly 20', () => {
      const callback = belt.subscribe.mock.calls[0][0];

      callback(20);

      expect(counter.heavy).toBe(0);
    });

    it('still sets heavy to 1 in the callback of subscribe when kilos is just above 20', () => {
      const callback = belt.subscribe.mock.calls[0][0];

      callback(21);

      expect(counter.heavy).toBe(1);
    });
  });
});

describe('nextTicket', () => {
  it('returns the next ticket', async () => {
    vi.resetModules();
    const { nextTicket } = await import('./depot');

    expect(nextTicket()).toBe('T1');
  });
});

describe('block', () => {
  it('blocks the city', () => {
    expect(() => block('London')).not.toThrow();
  });
});

describe('isBlocked', () => {
  it('returns true after block with the same city', () => {
    block('London');

    expect(isBlocked('London')).toBe(true);
  });

  it('returns false when city differs from the earlier city', () => {
    block('London');

    expect(isBlocked('Paris')).toBe(false);
  });
});
