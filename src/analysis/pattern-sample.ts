import RandExp from 'randexp';

/** Always the same text for a pattern, and one that needs no escaping where the pattern allows that. */
export function sampleOf(pattern: RegExp): string {
  try {
    const generator = new RandExp(pattern.source);
    generator.defaultRange.subtract(32, 126).add(97, 122).add(48, 57);
    generator.max = 2;
    generator.randInt = (lowest, highest): number => Math.min(highest, lowest + 1);
    return generator.gen();
  } catch {
    // The library lacks some syntax, such as lookbehind.
    return 'a';
  }
}
