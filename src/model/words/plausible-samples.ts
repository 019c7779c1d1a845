import { remembered } from './names';
import { DAY_MS, knownNumbers, knownStrings, phraseOf, PINNED_NOW, SAMPLE_DATES, sampleStrings } from './samples';

const MOST_TURNS = 40;

/** The first three of each list are in no order, so that sorting them shows. */
const ANY_NUMBERS = [12, 5, 30, 8, 20, 7, 45, 16, 60, 9, 25, 14];
const NUMERIC_IDS = [42, 17, 63, 28, 91, 35, 74, 56];

/** In days from now, and none a whole number of days from another, so that rounding shows. */
const PAST = [-12.125, -8.875, -5.75, -3.0625, -1.5625];
const FUTURE = [7.25, 14.875, 30.125, 45.75, 60.5];

const LATER = /\b(expir\w*|due|until|deadline|ends?|ending|next|valid to|scheduled|renew\w*|check ?out)\b/;
const UPPER = /^(end|to|max|maximum|last|upper|high|limit)\b.|.\b(limit|max)$/;

function momentsFor(phrase: string): number[] {
  if (/\b(birth\w*|born|dob)\b/.test(phrase))
    return [Date.UTC(1990, 4, 20), Date.UTC(1985, 10, 3), Date.UTC(2001, 1, 9)];
  const days = [...(/^(now|today)$/.test(phrase) ? [0] : []), ...(LATER.test(phrase) ? FUTURE : PAST)];
  const further = Array.from(
    { length: MOST_TURNS },
    (_, turn) => days.at(-1)! + (turn + 1) * Math.sign(days.at(-1)!) * 20,
  );
  return [...days, ...further].map((each) => PINNED_NOW + each * DAY_MS);
}

/** Moments that suit the name, in milliseconds: what has happened lies in the past, and what is due in the future. */
export const plausibleMoments = remembered((name: string): number[] => momentsFor(phraseOf(name)));

/** Another text of the same format: `1.2.3` becomes `1.2.5`, and `ada` becomes `ada-3`. */
function numbered(text: string, number: number): string {
  if (text.includes('@')) return text.replace('@', `${number}@`);
  if (/^[\w.-]+\.[a-z]{2,4}$/.test(text)) return text.replace('.', `-${number}.`);
  return /\d$/.test(text) ? text.replace(/\d$/, String(number)) : `${text}${text.includes(' ') ? ' ' : '-'}${number}`;
}

/** A uuid whose last digits come from its name, so that a user's differs from an order's. */
function withOwnEnd(uuid: string, phrase: string): string {
  const sum = [...phrase].reduce((total, letter) => (total * 31 + letter.charCodeAt(0)) % 1000, 0);
  return uuid.slice(0, -3) + String(sum).padStart(3, '0');
}

/** Whether values of this name point to one thing, so that equal names should hold equal values. */
export function identifies(name: string): boolean {
  return /\b(id|uuid)$/.test(phraseOf(name));
}

/** Many unlike texts that suit the name, the likeliest first. */
export const plausibleTexts = remembered((name: string): string[] => {
  const phrase = phraseOf(name);
  const isDay = /\b(\w+ed|spent|paid|due|born|sent) on$|\b(day|birthday|dob)$/.test(phrase);
  const samples = sampleStrings(name);
  if (isDay || samples === SAMPLE_DATES)
    return plausibleMoments(name).map((moment) => new Date(moment).toISOString().slice(0, isDay ? 10 : undefined));
  const known = (knownStrings(name) ?? []).map((text) =>
    / (uuid|guid)$/.test(phrase) ? withOwnEnd(text, phrase) : text,
  );
  const stem = known[0] ?? samples[0]!.replace(/-1$/, '');
  return [...known, ...Array.from({ length: MOST_TURNS }, (_, turn) => numbered(stem, known.length + turn + 1))];
});

/** Many unlike numbers that suit the name. None is 0 or 1, which would hide a lost term or factor. */
export const plausibleNumbers = remembered((name: string): number[] => {
  const phrase = phraseOf(name);
  if (identifies(name)) return [...NUMERIC_IDS, ...Array.from({ length: MOST_TURNS }, (_, turn) => 101 + turn)];
  const known = knownNumbers(name) ?? knownNumbers(phrase.replace(/ per .*/, ''));
  if (known?.some((each) => each > PINNED_NOW / 2)) return plausibleMoments(name);
  const scale =
    UPPER.test(phrase) &&
    !/\b(size|length|count|retries|attempts|age|percent|rate|ratio|status|year|port)\b/.test(phrase)
      ? 10
      : 1;
  const own = (known ?? ANY_NUMBERS).filter((each) => each > 0 && each !== 1);
  const isFraction = own.every((each) => each < 1);
  const unit = 10 ** Math.max(0, String(Math.min(...own)).length - 2);
  const further = Array.from({ length: MOST_TURNS }, (_, turn) =>
    isFraction ? (turn + 11) / 100 : own[0]! + (turn + 1) * unit,
  );
  return [...own, ...further].map((each) => each * scale);
});
