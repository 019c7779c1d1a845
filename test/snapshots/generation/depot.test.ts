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

function buildParcel(overrides: Partial<Parcel> = {}): Parcel {
  return { id: 'parcel-1', label: { city: 'London', scans: 1 }, notes: [], ...overrides };
}

describe('scan', () => {
  it('sets scans to 2', () => {
    // Given
    const label = { city: 'London', scans: 1 };
    const notes: string[] = [];

    // When
    scan(buildParcel({ label, notes }), 'hello world');

    // Then
    expect(label.scans).toBe(2);
    expect(notes).toEqual(['hello world']);
  });
});

describe('postpone', () => {
  it('updates due', () => {
    // Given
    const due = new Date('2024-01-15T12:00:00.000Z');

    // When
    postpone(due, 1);

    // Then
    expect(due).toEqual(new Date('2024-01-16T12:00:00.000Z'));
  });
});

describe('printLabel', () => {
  afterEach(() => {
    vi.restoreAllMocks();
  });

  it('prints a line', () => {
    // Given
    const log = vi.spyOn(console, 'log').mockReturnValue(undefined);

    // When
    printLabel(buildParcel());

    // Then
    expect(log).toHaveBeenCalledExactlyOnceWith('parcel-1 to London');
  });
});

describe('cityOf', () => {
  it('returns the given entered when entered is not blank', () => {
    expect(cityOf('entered')).toBe('entered');
  });

  it('returns "unknown" when entered is blank', () => {
    expect(cityOf(' ')).toBe('unknown');
  });
});

describe('Scale', () => {
  let scale: Scale;

  beforeEach(() => {
    scale = new Scale();
  });

  describe('weigh', () => {
    it('emits "overweight" when kilos exceeds 30', () => {
      // Given
      const onOverweight = vi.fn();
      scale.on('overweight', onOverweight);

      // When
      scale.weigh(50);

      // Then
      expect(onOverweight).toHaveBeenCalledExactlyOnceWith(20);
    });

    it('does not emit "overweight" when kilos is exactly 30', () => {
      // Given
      const onOverweight = vi.fn();
      scale.on('overweight', onOverweight);

      // When
      scale.weigh(30);

      // Then
      expect(onOverweight).not.toHaveBeenCalled();
    });
  });
});

describe('Lockers', () => {
  let lockers: Lockers;

  beforeEach(() => {
    lockers = new Lockers();
  });

  describe('assign', () => {
    it('makes describe() return the given owner', () => {
      lockers.assign('locker', 'Ada');

      expect(lockers.describe('locker')).toBe('Ada');
    });
  });

  describe('release', () => {
    it('makes describe() return "free" after assign', () => {
      // Given
      lockers.assign('locker', 'Ada');

      // When
      lockers.release('locker');

      // Then
      expect(lockers.describe('locker')).toBe('free');
    });
  });

  describe('describe', () => {
    it('returns "free" when there is no entry for locker', () => {
      expect(lockers.describe('locker')).toBe('free');
    });

    it('returns the owner when there is an entry for locker', () => {
      lockers.assign('locker', 'Ada');

      expect(lockers.describe('locker')).toBe('Ada');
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
    it('saves the parcel when the parcel is found', async () => {
      // Given
      const label = { city: 'London', scans: 1 };
      ledger.findParcel.mockResolvedValue(buildParcel({ label }));
      ledger.saveParcel.mockResolvedValue(undefined);

      // When
      await returns.sendBack('id-1');

      // Then
      expect(ledger.saveParcel).toHaveBeenCalledExactlyOnceWith({
        id: 'parcel-1',
        label,
        notes: ['returned'],
      });
      expect(ledger.findParcel).toHaveBeenCalledWith('id-1');
    });

    it('does not save the parcel when no parcel is found', async () => {
      // Given
      ledger.findParcel.mockResolvedValue(undefined);

      // When
      await returns.sendBack('id-1');

      // Then
      expect(ledger.saveParcel).not.toHaveBeenCalled();
    });

    it('passes the error on when ledger.saveParcel fails', async () => {
      ledger.findParcel.mockResolvedValue(buildParcel());
      const error = new Error('something went wrong');
      ledger.saveParcel.mockRejectedValue(error);
      ledger.rollBack.mockResolvedValue(undefined);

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
    belt.subscribe.mockImplementation((...args: unknown[]) =>
      (args[args.length - 1] as (...results: unknown[]) => unknown)(),
    );
    counter = new Counter(belt);
  });

  describe('constructor', () => {
    it('sets heavy to 1 when kilos exceeds 20', () => {
      // Given
      const callback = belt.subscribe.mock.calls[0][0];

      // When
      callback(50);

      // Then
      expect(counter.heavy).toBe(1);
    });

    it('leaves heavy at 0 when kilos is exactly 20', () => {
      // Given
      const callback = belt.subscribe.mock.calls[0][0];

      // When
      callback(20);

      // Then
      expect(counter.heavy).toBe(0);
    });
  });
});

describe('nextTicket', () => {
  it('returns "T1"', async () => {
    vi.resetModules();
    const { nextTicket } = await import('./depot');

    expect(nextTicket()).toBe('T1');
  });
});

describe('isBlocked', () => {
  it('returns false when blocked does not contain city', async () => {
    vi.resetModules();
    const { isBlocked } = await import('./depot');

    expect(isBlocked('London')).toBe(false);
  });

  it('returns true when blocked contains city', () => {
    block('London');

    expect(isBlocked('London')).toBe(true);
  });
});
