import { uniformFloat32 } from 'pure-rand/distribution/uniformFloat32';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';

/** The only source of chance in the search, so that the same seed gives the same file. */
export class Random {
  private readonly generator: ReturnType<typeof xoroshiro128plus>;

  constructor(seed: number) {
    this.generator = xoroshiro128plus(seed);
    // The first numbers from a small seed are far from even.
    this.generator.jump();
  }

  chance(probability: number): boolean {
    return uniformFloat32(this.generator) < probability;
  }

  /** Both ends included. */
  between(lowest: number, highest: number): number {
    return lowest + Math.floor(uniformFloat32(this.generator) * (highest - lowest + 1));
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.between(0, items.length - 1)]!;
  }

  /** Favours the first items. */
  early<Item>(items: readonly Item[]): Item {
    return items[Math.min(this.between(0, items.length - 1), this.between(0, items.length - 1))]!;
  }

  /** Runs one of the choices, each as likely as its weight. */
  weighted<Result>(choices: readonly (readonly [weight: number, choose: () => Result])[]): Result {
    let left = uniformFloat32(this.generator) * choices.reduce((sum, [weight]) => sum + weight, 0);
    return (choices.find(([weight]) => (left -= weight) < 0) ?? choices[0]!)[1]();
  }

  shuffled<Item>(items: readonly Item[]): Item[] {
    const left = [...items];
    return items.map(() => left.splice(this.between(0, left.length - 1), 1)[0]!);
  }
}
