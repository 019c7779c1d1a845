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
    it('returns "## Report" when level is not High', () => {
      expect(report.heading(Level.Low)).toBe('## Report');
    });

    it('returns "# Report" when level is High', () => {
      expect(report.heading(Level.High)).toBe('# Report');
    });
  });

  describe('render', () => {
    it('returns the text when rows is not empty', () => {
      report.rows.mockReturnValue(['row', 'row']);

      expect(report.render()).toBe('row\nrow');
    });

    it('returns "empty" when rows is empty', () => {
      report.rows.mockReturnValue([]);

      expect(report.render()).toBe('empty');
    });
  });
});

describe('Temperature', () => {
  let temperature: Temperature;

  beforeEach(() => {
    temperature = Temperature.of(1);
  });

  describe('of', () => {
    it('returns a Temperature with isFreezing false', () => {
      const result = Temperature.of(1);

      expect(result.isFreezing).toBe(false);
    });
  });

  describe('isFreezing', () => {
    it('returns false when celsius is positive', () => {
      expect(temperature.isFreezing).toBe(false);
    });

    it('returns true when celsius is exactly 0', () => {
      temperature = Temperature.of(0);

      expect(temperature.isFreezing).toBe(true);
    });
  });

  describe('warmed', () => {
    it('returns 2', () => {
      expect(temperature.warmed(1)).toBe(2);
    });
  });
});

describe('Names', () => {
  describe('pathOf', () => {
    it('returns "/users/id-1/tab-1"', () => {
      const result = Names.pathOf('id-1' as Parameters<typeof Names.pathOf>[0], 'tab-1');

      expect(result).toBe('/users/id-1/tab-1');
    });
  });
});

describe('depthOf', () => {
  it('returns 1 when node.next is missing', () => {
    expect(depthOf({ value: 1 })).toBe(1);
  });

  it('returns 2 when node.next is set', () => {
    expect(depthOf({ value: 1, next: { value: [] } })).toBe(2);
  });
});

describe('upTo', () => {
  it('yields [1, 2, 3]', () => {
    expect([...upTo(10)]).toEqual([1, 2, 3]);
  });
});

describe('twice', () => {
  it('returns "exampleexample" when value is a string', () => {
    expect(twice('example')).toBe('exampleexample');
  });

  it('returns 2 when value is 1', () => {
    expect(twice(1)).toBe(2);
  });
});

describe('relabelled', () => {
  it('returns label "Welcome"', () => {
    expect(relabelled({ label: 'Welcome\n' })).toEqual({ label: 'Welcome' });
  });
});
