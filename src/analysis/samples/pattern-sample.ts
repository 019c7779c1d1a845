import RandExp from 'randexp';

/** Always the same text for a pattern and a turn, and one that needs no escaping where the pattern allows that. */
export function sampleOf(pattern: RegExp, turn = 1): string {
  const sample = (isPlain: boolean): string => {
    const generator = new RandExp(pattern.source);
    if (isPlain) generator.defaultRange.subtract(32, 126).add(97, 122).add(48, 57);
    generator.max = 2;
    generator.randInt = (lowest, highest): number => Math.min(highest, lowest + turn);
    return generator.gen();
  };
  try {
    // A set of characters gives only those that are also in the range.
    return new RegExp(pattern.source).test(sample(true)) ? sample(true) : sample(false);
  } catch {
    // The library lacks some syntax, such as lookbehind.
    return 'a';
  }
}
