import { beforeEach, describe, expect, it, vi } from 'vitest';
import twice, { depthOf, Level, Names, relabelled, Report, Temperature, upTo } from './shapes';

class TestReport extends Report {
  rows = vi.fn();
  declare heading: Report['heading'];
}

describe('Report', () => {
  let report: TestReport;

  beforeEach(() => {
    report = new TestReport();
  });

  describe('heading', () => {
    it('returns "## Report" when level is Low', () => {
      expect(report.heading(Level.Low)).toBe('## Report');
    });

    it('returns "# Report" when level is High', () => {
      expect(report.heading(Level.High)).toBe('# Report');
    });
  });

  describe('render', () => {
    it('renders the report', () => {
      report.rows.mockReturnValue(['row-1', 'row-2']);

      expect(report.render()).toBe('row-1\nrow-2');
    });

    it('returns "empty" when rows returns an empty list', () => {
      report.rows.mockReturnValue([]);

      expect(report.render()).toBe('empty');
    });
  });
});

describe('Temperature', () => {
  describe('of', () => {
    it('returns the temperature', () => {
      expect(Temperature.of(12)).toMatchObject({ isFreezing: false });
    });
  });

  describe('isFreezing', () => {
    it('returns true when celsius is 0', () => {
      const temperature = Temperature.of(0);

      expect(temperature.isFreezing).toBe(true);
    });

    it('returns false when celsius is above 0', () => {
      const temperature = Temperature.of(1);

      expect(temperature.isFreezing).toBe(false);
    });
  });

  describe('warmed', () => {
    it('returns the warmed', () => {
      const temperature = Temperature.of(12);

      expect(temperature.warmed(5)).toBe(17);
    });
  });
});

describe('Names', () => {
  describe('pathOf', () => {
    it('returns the path', () => {
      const result = Names.pathOf('user-1' as Parameters<typeof Names.pathOf>[0], 'tab-1');

      expect(result).toBe('/users/user-1/tab-1');
    });
  });
});

describe('depthOf', () => {
  it('returns the depth', () => {
    const node: Parameters<typeof depthOf>[0] = {
      value: 12,
      next: { value: [5, 30], next: { value: [[]], next: { value: [] } } },
    };

    expect(depthOf(node)).toBe(2);
  });

  it('returns 1 when the node has no next', () => {
    expect(depthOf({ value: 12 })).toBe(1);
  });
});

describe('upTo', () => {
  it('turns 3 into [1, 2, 3]', () => {
    expect([...upTo(3)]).toEqual([1, 2, 3]);
  });

  it('yields an empty list when limit is 0', () => {
    expect([...upTo(0)]).toEqual([]);
  });
});

describe('twice', () => {
  it('turns "example" into "exampleexample"', () => {
    expect(twice('example')).toBe('exampleexample');
  });

  it('returns the twice', () => {
    expect(twice(12)).toBe(24);
  });
});

describe('relabelled', () => {
  it('returns the relabelled', () => {
    expect(relabelled({ label: 'Welcome' })).toEqual({ label: 'Welcome' });
  });

  it("ignores spaces around the item's label", () => {
    expect(relabelled({ label: ' Welcome ' })).toEqual({ label: 'Welcome' });
  });
});
