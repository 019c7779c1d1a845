import { isSeenAs, withValuesReplaced, type RecordedCall } from '../../model/exchange/examples';
import { wordsOf } from '../../model/words/names';

/** The domains that are set aside for examples belong to nobody. */
const OF_NOBODY = /[@.](example\.(com|org|net)|example|test|invalid|localhost)$/i;
const FORMS: [what: string, form: RegExp][] = [
  ['an email address', /^[^\s@]+@[^\s@]+\.[a-z]{2,}$/i],
  ['a phone number', /^\+\d[\d ()-]{7,}$/],
  ['a bank account', /^[A-Z]{2}\d\d( ?[A-Z\d]{4}){3,7}( ?[A-Z\d]{1,3})?$/],
  ['a card number', /^[3-6]\d{3}([ -]?\d{4}){3}$/],
  ['an IP address', /^(?!127\.|10\.|0\.|192\.168\.)(\d{1,3}\.){3}\d{1,3}$/],
];
const NAMES: [what: string, name: RegExp][] = [
  ['a name', /(^|(first|last|full|given|family|middle|display|customer|user|holder|contact) )name$|surname$/],
  ['a phone number', /\b(phone|mobile|telephone)( number)?$/],
  ['an address', /\b(address( line ?\d)?|street|postcode|(postal|zip) code|zip)$/],
  ['a date of birth', /\b(birth|birthday|birthdate|dob|born)\b/],
  ['an identity number', /\b(ssn|passport|(tax|national) (id|number))\b/],
];
/** A bare `name` is as often a product's. */
const FULL_NAME = /^\p{Lu}[\p{L}'’.-]+( \p{L}[\p{L}'’.-]*){0,2} \p{Lu}[\p{L}'’-]+$/u;

function kindOf(value: string, name: string): string | undefined {
  const words = wordsOf(name).join(' ').toLowerCase();
  if (OF_NOBODY.test(value) || value.length < 2) return undefined;
  const byName = words === 'name' && !FULL_NAME.test(value) ? undefined : NAMES.find(([, each]) => each.test(words));
  return (FORMS.find(([, form]) => form.test(value)) ?? byName)?.[0];
}

/** The recorded values that look personal and are new in the text, each with its first line and what it looks like. */
export function personalValuesIn(
  text: string,
  previousText: string,
  calls: readonly RecordedCall[],
): { value: string; line: number; what: string }[] {
  const kinds = new Map<string, string>();
  for (const call of calls)
    withValuesReplaced(call, (seen, name) => {
      const value = isSeenAs(seen, 'date') ? new Date(seen.time).toISOString() : seen;
      const kind = typeof value === 'string' && kindOf(value, name);
      if (kind) kinds.set(value, kind);
      return seen;
    });
  const lines = text.split('\n').map((line) => line.replaceAll('\\', ''));
  const places = [...kinds].flatMap(([value, what]) => {
    const isThere = (line: string): boolean => [`'${value}'`, `"${value}"`].some((each) => line.includes(each));
    const index = isThere(previousText) ? -1 : lines.findIndex(isThere);
    return index < 0 ? [] : { value, line: index + 1, what };
  });
  return places.toSorted((a, b) => a.line - b.line);
}
