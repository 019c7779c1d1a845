import { describe, expect, it } from 'vitest';
import { reportOn, type Expense } from './expense-report';

describe('reportOn', () => {
  const expenses: Expense[] = [
    {
      title: 'Reminder',
      category: 'category-2',
      cents: 350,
      spentOn: '2024-01-06',
      approved: true,
    },
    {
      title: 'Invoice',
      category: 'category-3',
      cents: 2500,
      spentOn: '2024-01-09',
      approved: true,
    },
    {
      title: 'Welcome',
      category: 'category-1',
      cents: 1200,
      spentOn: '2024-01-03',
      approved: true,
    },
  ];

  it('reports on the expenses', () => {
    const result = reportOn(expenses);

    expect(result).toEqual({
      from: '2024-01-03',
      until: '2024-01-09',
      titles: ['Welcome', 'Reminder', 'Invoice'],
      totalCents: 4050,
      centsByCategory: { 'category-1': 1200, 'category-2': 350, 'category-3': 2500 },
    });
  });

  it('returns undefined when there are no expenses', () => {
    expect(reportOn([])).toBeUndefined();
  });

  it('leaves out the first expense when it is not approved', () => {
    const result = reportOn([{ ...expenses[0], approved: false }, expenses[1], expenses[2]]);

    expect(result).toEqual({
      from: '2024-01-03',
      until: '2024-01-09',
      titles: ['Welcome', 'Invoice'],
      totalCents: 3700,
      centsByCategory: { 'category-1': 1200, 'category-3': 2500 },
    });
  });

  it('returns 4 titles when expenses hold a duplicate', () => {
    const result = reportOn([expenses[0], expenses[1], expenses[2], expenses[0]]);

    expect(result).toEqual({
      from: '2024-01-03',
      until: '2024-01-09',
      titles: ['Welcome', 'Reminder', 'Reminder', 'Invoice'],
      totalCents: 4400,
      centsByCategory: { 'category-1': 1200, 'category-2': 700, 'category-3': 2500 },
    });
  });
});
