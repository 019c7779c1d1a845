import RandExp from 'randexp';
import type { Primitive } from '../../model/subject/shape';
import type { SubjectFile } from '../../model/subject/subject';
import { ALL_TEXTS, FORMATTED_TEXTS, PINNED_NOW, sampleNumbers, sampleStrings } from '../../model/words/samples';
import { jsonWithoutOneKey } from './json-text';
import type { Random } from './random';

const MOST_MATCHING_SAMPLES = 4;
const LONGEST_TEXT = 120;
const MOST_LEARNED = 300;
const CHARACTERS = [...'aabbzAZ0019    ..--__//::,,\n\t"\'\\()[]{}<>=*+?#@!|&%$~^;', 'é', '😀'];
const ODD_TEXTS = [
  '',
  '',
  '',
  ' ',
  ' padded ',
  'UPPER',
  'Two Words',
  'camelCase',
  'kebab-case',
  'snake_case',
  '0',
  '1',
  '42',
  '-1',
  '1.5',
  'true',
  'a',
  'a.b',
  'a/b',
  'a,b',
  'one\ntwo',
  'é',
  'a😀b',
];
const COMPOUND_TEXTS = ['http://ada:secret@example.com:8080/docs?page=2#top', 'key=value'];
const ROUND_NUMBERS = [5, 10, 60, 100, 255, 256, 1000, 1500, 60_000, 86_400_000, 1e9];

const ALPHABET = 'abcdefghijklmnopqrstuvwxyz';

function inCaseOf(model: string, text: string): string {
  return model === model.toUpperCase() ? text.toUpperCase() : text;
}

/** Makes and varies strings and numbers, drawing on the file's literals and on what the runs have shown. */
export class Primitives {
  private readonly texts: string[];
  private readonly numbers: number[];
  private readonly readable = new Map<string, string[]>();
  private readonly patterns = new Map<string, RandExp | undefined>();

  constructor(
    file: SubjectFile,
    private readonly random: Random,
  ) {
    this.texts = file.literals.filter((value) => typeof value === 'string');
    this.numbers = file.literals.filter((value) => typeof value === 'number');
    for (const pattern of file.patterns) this.generatorFor(pattern);
  }

  learn(value: unknown): void {
    const isNewText = typeof value === 'string' && value.length <= LONGEST_TEXT && !this.texts.includes(value);
    if (isNewText && this.texts.length < MOST_LEARNED) this.texts.push(value);
  }

  matching(pattern: { source: string; flags: string }): string {
    return this.generatorFor(pattern)?.gen().slice(0, LONGEST_TEXT) ?? '';
  }

  /** Texts that match, with letters and digits in a plain order. Each takes the pattern's options and repeats differently. */
  readableMatches(pattern: RegExp): string[] {
    const key = String(pattern);
    const generator = this.generatorFor(pattern);
    if (!generator || this.readable.has(key)) return this.readable.get(key) ?? [];
    const { randInt } = generator;
    const texts = [1, 0, 0.5, 0.3, 0.8].map((share, turn) => {
      generator.randInt = (lowest, highest): number =>
        lowest +
        Math.round((highest - lowest) * (highest - lowest < 4 && highest > 1 && lowest > 0 ? 1 - share : share));
      const raw = generator.gen().slice(0, LONGEST_TEXT);
      let digit = turn * 2;
      const plain = raw
        .replace(/[a-z]{2,}|[A-Z]{2,}/g, (run) =>
          pattern.source.includes(run) ? run : inCaseOf(run, ALPHABET.repeat(5).slice(0, run.length)),
        )
        .replace(/\d+/g, (run) =>
          pattern.source.includes(run + run) ? run : [...run].map(() => (digit += 2) % 9 || 9).join(''),
        );
      return plain.search(pattern) >= 0 ? plain : raw;
    });
    generator.randInt = randInt;
    this.readable.set(
      key,
      [...new Set([...samplesMatching(pattern), ...texts])].filter((text) => text.search(pattern) >= 0),
    );
    return this.readable.get(key)!;
  }

  plainText(name: string, examples: readonly Primitive[] = []): string {
    const shown = examples.filter((example) => typeof example === 'string');
    return this.random.early(shown.length > 0 ? shown : sampleStrings(name));
  }

  plainNumber(name: string, examples: readonly Primitive[] = []): number {
    const shown = examples.filter((example) => typeof example === 'number');
    return this.random.early(shown.length > 0 ? shown : sampleNumbers(name));
  }

  text(name: string, examples: readonly Primitive[] = []): string {
    const { random } = this;
    const shown = examples.filter((example) => typeof example === 'string');
    return random.weighted<string>([
      [5, () => random.early(sampleStrings(name))],
      [shown.length > 0 ? 3 : 0, () => random.pick(shown)],
      [2, () => random.pick(ODD_TEXTS)],
      [0.7, () => random.pick(FORMATTED_TEXTS)],
      [0.2, () => random.pick(COMPOUND_TEXTS)],
      [3, () => this.fragment()],
      [
        2,
        () =>
          Array.from({ length: random.between(2, 4) }, () =>
            random.chance(0.4) ? random.pick(['a', 'b', '1', '2', ...sampleStrings(name)]) : this.fragment(),
          )
            .join('')
            .slice(0, LONGEST_TEXT),
      ],
    ]);
  }

  variedText(text: string): string {
    const { random } = this;
    const lacking = text.startsWith('{') && random.chance(0.5) ? jsonWithoutOneKey(text) : [];
    if (lacking.length > 0) return random.pick(lacking);
    const characters = [...text];
    const at = random.between(0, characters.length);
    const spliced = (count: number, insertion: string): string => characters.toSpliced(at, count, insertion).join('');
    const varied = random.weighted<string>([
      [2, () => spliced(0, random.pick(CHARACTERS))],
      [2, () => spliced(1, random.pick(CHARACTERS))],
      [2, () => spliced(random.between(1, 3), '')],
      [2, () => spliced(0, this.fragment())],
      [1, () => spliced(random.between(1, 4), this.fragment())],
      [3, () => text + this.fragment()],
      [3, () => this.fragment() + text],
      [1, () => (random.chance(0.5) ? characters.slice(0, at) : characters.slice(at)).join('')],
      [1, () => text + random.pick(['', ' ', '\n', this.fragment()]) + text],
      [
        1,
        () =>
          text.replace(/\d+/g, (digits) =>
            random.chance(0.5) ? String(Math.abs(this.variedNumber(Number(digits)))) : digits,
          ),
      ],
      [0.5, () => text.toUpperCase()],
      [0.5, () => random.pick([` ${text}`, `${text} `])],
    ]);
    return varied.length > LONGEST_TEXT ? text : varied;
  }

  number(name: string, examples: readonly Primitive[] = []): number {
    const { random } = this;
    const shown = examples.filter((example) => typeof example === 'number');
    return random.weighted<number>([
      [4, () => random.early(sampleNumbers(name))],
      [shown.length > 0 ? 2 : 0, () => random.pick(shown)],
      [5, () => random.between(0, 6)],
      [1.5, () => -random.between(1, 4)],
      [this.numbers.length > 0 ? 3 : 0, () => random.pick(this.numbers) + random.pick([0, 0, 1, -1])],
      [1, () => random.pick(ROUND_NUMBERS)],
      [0.4, () => random.pick([0.5, 1.5, -0.5])],
      [0.2, () => PINNED_NOW + random.pick([0, 1, -1, 1000, 60_000])],
      [0.3, () => random.pick([Infinity, -Infinity, NaN])],
    ]);
  }

  variedNumber(value: number): number {
    const { random } = this;
    return random.weighted<number>([
      [5, () => value + random.pick([1, -1])],
      [2, () => value + random.between(-10, 10)],
      [1, () => value + random.pick([1, -1]) * 10 ** random.between(1, 9)],
      [1, () => value * random.pick([2, 10, 1000])],
      [1, () => Math.trunc(value / random.pick([2, 10]))],
      [0.5, () => 0 - value],
    ]);
  }

  private fragment(): string {
    const { random } = this;
    const generators = [...this.patterns.values()].filter((generator) => generator !== undefined);
    return random.weighted<string>([
      [1, () => random.pick(CHARACTERS)],
      [this.texts.length > 0 ? 3 : 0, () => random.pick(this.texts)],
      [generators.length > 0 ? 2 : 0, () => random.pick(generators).gen().slice(0, LONGEST_TEXT)],
      [this.numbers.length > 0 ? 0.4 : 0, () => String(random.pick(this.numbers))],
    ]);
  }

  /** Undefined for a pattern with syntax that the library lacks. */
  private generatorFor({ source, flags }: { source: string; flags: string }): RandExp | undefined {
    if (this.patterns.has(source)) return this.patterns.get(source);
    let generator: RandExp | undefined;
    try {
      // Letters in mixed case match as well, but read worse.
      generator = new RandExp(source, flags.replace('i', ''));
      generator.max = 2;
      generator.randInt = (lowest, highest): number => this.random.between(lowest, highest);
      // "Any character" reads best as a letter.
      generator.defaultRange.subtract(32, 96).subtract(123, 126).add(48, 57).add(32, 32);
      generator.gen();
    } catch {
      generator = undefined;
    }
    this.patterns.set(source, generator);
    return generator;
  }
}

/** The samples that a pattern takes whole, unless it takes most of them. */
function samplesMatching(pattern: RegExp): string[] {
  const taken = ALL_TEXTS.filter(
    (text) => text.match(new RegExp(pattern.source, pattern.flags.replace('g', '')))?.[0] === text,
  );
  return taken.length <= MOST_MATCHING_SAMPLES ? taken.slice(0, 2) : [];
}
