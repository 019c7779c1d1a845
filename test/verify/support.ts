export const FEE = `export function fee(cents: number): number {
  if (cents > 1000) return Math.round(cents * 0.02);
  return cents < 100 ? 0 : 5;
}
`;

export const HEADER = "import { describe, expect, it, vi } from 'vitest';\nimport { fee } from './fee';\n";

/** Together they reach every branch of `FEE`, and kill every mutant. */
export const FEE_TESTS = {
  large: "it('takes 2% of a large amount', () => expect(fee(2000)).toBe(40));",
  limit: "it('takes the flat fee at 1000', () => expect(fee(1000)).toBe(5));",
  least: "it('takes the flat fee at 100', () => expect(fee(100)).toBe(5));",
  small: "it('takes nothing below 100', () => expect(fee(99)).toBe(0));",
};

/** The first test stands on line 3, and each on a line of its own. */
export function feeTests(...tests: string[]): string {
  return `${HEADER}${tests.join('\n')}\n`;
}

export const ALL_FEE_TESTS = feeTests(...Object.values(FEE_TESTS));
