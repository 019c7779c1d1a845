import type { Primitive } from '../subject/shape';
import { camelCase, nounOf, remembered, singular, wordsOf } from './names';
import { isVerb } from './verbs';
import { isUnusual } from './vocabulary';

/** The moment that generated tests pin the clock to. */
export const PINNED_NOW = Date.UTC(2024, 0, 15, 12);
export const DAY_MS = 86_400_000;

/** The input for a guard that refuses what the types forbid. */
export const WRONG_TEXT = 'invalid';

/** What `Math.random` returns unless a test says otherwise. */
export const PINNED_RANDOM = 0.5;

/** Text of any length can be cut from this. */
export const PROSE =
  'the quick brown fox jumps over the lazy dog and runs back home to rest by the warm fire until the day is over';

export const SAMPLE_DATES = [
  '2024-01-15T12:00:00.000Z',
  '2024-01-15T12:00:05.000Z',
  '2024-01-14T12:00:00.000Z',
  '2024-03-01T08:30:00.000Z',
];

/** Ids in the two formats that databases insist on. */
const HEX_ID = '65a51e400123456789abcdef';
const UUID = '123e4567-e89b-42d3-a456-426614174000';

/** Matched against the end of a name, written as lower-case words with spaces between them. */
const STRINGS: [string, string[]][] = [
  [
    'e ?mail( address)?|recipient|sender|^(reply )?to|^b?cc',
    ['ada@example.com', 'grace@example.com', 'alan@example.com'],
  ],
  ['file ?name|^file', ['report.txt', 'notes.txt']],
  ['dir|directory|folder|cwd|root', ['/data', '/backup']],
  ['base ?url|origin|(frontend|backend) domain', ['https://example.com', 'https://example.org']],
  [
    'url|uri|iri|issuer|.+ endpoint|href|link|website|^redirect( to)?|^location',
    ['https://example.com/docs', 'https://example.org/api?page=2'],
  ],
  ['expires( in)?|expiry|duration|ttl|max age|lifetime', ['15m', '1h', '7d']],
  ['time ?zone|tz', ['UTC', 'Europe/Paris']],
  ['env|environment|stage', ['development', 'production']],
  ['enabled|disabled|^enable .+', ['true', 'false']],
  ['slug', ['hello-world', 'good-morning']],
  ['proxy|dsn|connection string', ['http://proxy.example.com:3128', 'http://ada:secret@proxy.example.com']],
  ['cidr|subnet', ['192.0.2.0/24', '10.0.0.0/8']],
  ['authorization|auth header', ['Bearer token', 'Basic YWRhOnNlY3JldA==']],
  ['header name', ['x-request-id', 'accept']],
  ['cookies?( header)?', ['theme=dark', 'theme=dark; lang=en']],
  ['host ?name|host|domain|authority', ['example.com', 'example.org']],
  ['ip( address)?|forwarded for', ['192.0.2.1', '192.0.2.2']],
  ['endpoint', ['/api/items', '/api/orders']],
  ['path ?name|path|route', ['/docs/intro', '/api/items']],
  ['scheme|protocol', ['https', 'http']],
  ['last name|surname|family name', ['Lovelace', 'Hopper']],
  ['user ?name|login|nickname|handle', ['ada', 'grace']],
  ['^name|(first|given|full|display|person|customer|author|owner|sender) name|author|owner', ['Ada', 'Grace', 'Alan']],
  ['password|secret|passphrase', ['correct-horse', 'Battery-Staple-7']],
  ['uuid|guid', [UUID, '9b2f1c3e-5d4a-4f6b-8c7d-0e1f2a3b4c5d']],
  ['hex|hash|digest|checksum', ['0a1b2c3d', 'deadbeef']],
  ['mime ?type|content type', ['text/plain', 'application/json']],
  ['encoding|charset', ['utf8', 'ascii']],
  ['date|time|timestamp| at', SAMPLE_DATES],
  ['(due|starts|ends|expires|paid|created|updated) on', ['2024-01-20', '2024-01-10', '2024-03-01']],
  ['total|count|amount|price|balance|quantity|limit|page|fee|percent', ['3', '10']],
  ['port', ['8080', '443']],
  ['phone( number)?', ['+1-555-0100', '+1-555-0101']],
  ['version', ['1.2.3', '2.0.0']],
  ['currency', ['EUR', 'USD', 'GBP']],
  ['locale|language|lang', ['en', 'de', 'fr']],
  ['country', ['GB', 'US', 'FR']],
  ['post(al)? ?code|zip( ?code)?', ['10115', '75001', '94103']],
  ['street|^address', ['12 High Street', '3 Mill Lane']],
  ['city', ['London', 'Paris', 'Berlin']],
  ['colou?r', ['red', 'blue', 'green']],
  ['role', ['admin', 'member']],
  ['method', ['GET', 'POST']],
  ['separator|delimiter|sep', [',', ';']],
  ['char|character|letter', ['a', 'b']],
  ['json', ['{"id":1}', '[]']],
  ['html', ['<p>Hello</p>', '<p>Goodbye</p>']],
  ['title|subject|label|heading', ['Welcome', 'Reminder', 'Invoice']],
  ['(error|failure) (message|description|text)', ['something went wrong', 'timed out']],
  [
    'message|msg|text|description|content|body|comment|note|str|string|input|line',
    ['hello world', 'good morning', 'see you soon'],
  ],
  ['reason|error', ['something went wrong', 'timed out']],
  ['^key', ['color', 'size', 'shape']],
  ['^(item|element|entry|array|arr|list)', ['apple', 'banana', 'cherry', 'apricot', 'acorn', 'blueberry']],
  ['^(value|val|data|result|arg|other|object|obj|[a-z])', ['example', 'other', 'sample']],
];

const NUMBERS: [string, number[]][] = [
  ['port', [8080, 443]],
  ['max age|expires in', [3600, 60]],
  ['age', [36, 18, 52]],
  ['year', [2024, 1999]],
  ['error status( code)?', [400, 404, 500]],
  ['status( code)?', [200, 404, 500]],
  ['time ?stamp|deadline|expires|expiry| at|date|now', [PINNED_NOW + 1000, PINNED_NOW - 1000]],
  ['ms|millis|milliseconds|timeout|delay|interval|duration|ttl|time', [1000, 500, 3000]],
  ['seconds', [60, 30, 90]],
  ['cents', [1200, 350, 2500, 80]],
  ['balance|budget|salary', [1000, 450, 2600]],
  ['price|amount|total|cost|fee', [100, 25, 240, 60]],
  ['percent|percentage', [50, 10, 75]],
  ['ratio|rate|probability|fraction|jitter', [0.5, 0.25, 0.8]],
  ['index|idx|offset|position|pos|start|from', [1, 0, 2]],
  ['size|length|limit|capacity|depth|max|end|width|height', [3, 10, 1, 6]],
  ['count|quantity|factor|multiplier|times|retries|attempts|page', [2, 3, 1, 5, 4]],
];

/** Texts in the formats that code parses, by the words with which an error or a validator names each. */
const FORMATS: [RegExp, string[]][] = [
  [/\bur[li]\b/i, ['https://example.com']],
  [/e-?mail/i, ['ada@example.com']],
  [/uuid|guid/i, [UUID]],
  [/object ?id|hex/i, [HEX_ID]],
  [/cuid/i, ['cjld2cjxh0000qzrmn831i7rn']],
  [/time ?zone/i, ['UTC']],
  [/timespan|duration|expir/i, ['15m']],
  [/date|time/i, [SAMPLE_DATES[0]!, '2024-01-15']],
  [/json/i, ['{"id":1}', '[1]']],
  [/\bip(v[46])?\b|address/i, ['192.0.2.1', '2001:db8::1']],
  [/base64/i, ['aGVsbG8=']],
  [/currency/i, ['EUR']],
  [/locale|language/i, ['en-US']],
  [/version/i, ['1.2.3']],
  [/number|integer|bigint/i, ['42']],
];

/** Every sample text, among which a pattern may find one that reads better than what is generated from it. */
export const ALL_TEXTS = [...new Set([...FORMATS, ...STRINGS].flatMap(([, texts]) => texts))];

export const FORMATTED_TEXTS = FORMATS.flatMap(([, texts]) => texts);

/** Texts in the formats that a complaint mentions. */
export function textsAskedBy(complaint: string): string[] {
  return FORMATS.flatMap(([words, texts]) => (words.test(complaint) ? texts : []));
}

function compile<Sample>(table: [string, Sample[]][]): (phrase: string) => Sample[] | undefined {
  const patterns = table.map(([source, samples]) => [new RegExp(`\\b(${source})$`), samples] as const);
  return (phrase) => patterns.find(([pattern]) => pattern.test(phrase))?.[1];
}

const findStrings = compile(STRINGS);
const findNumbers = compile(NUMBERS);

export function phraseOf(name: string): string {
  return wordsOf(name)
    .filter((word) => !/^\d+$/.test(word))
    .join(' ');
}

/** Undefined for a name that says nothing of its values. */
export function knownStrings(name: string): string[] | undefined {
  const phrase = phraseOf(name) || 'value';
  return findStrings(phrase) ?? findStrings(singular(phrase)) ?? findStrings(phrase.replace(/ (str|string)$/, ''));
}

export function knownNumbers(name: string): number[] | undefined {
  return findNumbers(phraseOf(name));
}

/** Plausible strings for something of this name, the plainest first. */
export const sampleStrings = remembered((name: string): string[] => {
  const phrase = phraseOf(name) || 'value';
  const known = knownStrings(name);
  if (known) return known;
  if (phrase.endsWith(' file'))
    return ['', 'other-'].map((prefix) => `${prefix}${phrase.slice(0, -5).replaceAll(' ', '-')}.txt`);
  const stem = phrase.replace(/ (id|name)$/, '').replaceAll(' ', '-');
  return /\bid$/.test(phrase) ? [`${stem}-1`, `${stem}-2`, HEX_ID, UUID] : [stem, `other-${stem}`];
});

/** Two keys for a dictionary of this name. One of texts holds attributes, and any other holds things by their ids. */
export function sampleKeys(name: string, holdsTexts: boolean): string[] {
  const phrase = phraseOf(name);
  if (/\bheaders?$/.test(phrase)) return ['content-type', 'accept-language'];
  const thing = singular(phrase.split(' ').at(-1) || 'key');
  return holdsTexts ? ['color', 'language'] : [`${thing}-a`, `${thing}-b`];
}

/** Plausible paths for something of this name that the code uses as a folder. */
export function sampleFolders(name: string): string[] {
  const stem = phraseOf(name).replace(/ ?\b(location|path|dir|directory|folder|root|base)$/, '');
  return stem === '' ? sampleStrings('folder') : [`/data-${stem.replaceAll(' ', '-')}`];
}

export const sampleNumbers = remembered((name: string): number[] => knownNumbers(name) ?? [1, 2, 3]);

/** What an untyped value of this name most likely is. */
export const likelyKind = remembered(
  (name: string): 'function' | 'object' | 'array' | 'number' | 'boolean' | 'error' | 'string' => {
    const phrase = phraseOf(name);
    if (
      /\b(fn|func|cb|callback|handler|listener|predicate|comparator|iteratee|customizer|next|done)$|^on /.test(phrase)
    )
      return 'function';
    if (
      /\b(options|opts|config|settings|params|props|context|ctx|object|obj|req|res|request|response|user)$/.test(phrase)
    )
      return 'object';
    if (/\b(array|arr|list|items|values|args|elements)$/.test(phrase)) return 'array';
    if (/^(is|has|can|should|use|allow)\b|\b(enabled|disabled|force|strict|loose)$|^\w{4,}ed$/.test(phrase))
      return 'boolean';
    if (/\b(error|err)$/.test(phrase)) return 'error';
    if (findNumbers(phrase) || /^(n|i|num|number)$/.test(phrase)) return 'number';
    return singular(phrase) === phrase ? 'string' : 'array';
  },
);

const CONVERSIONS: [RegExp, string][] = [
  [/^to(Hex)?String$/, 'id'],
  [/^toISOString$/, 'date'],
  [/^(toJson|stringify)$/, 'json'],
];

/** The name to draw samples for what a function gives. `key` is the one setting or header that it is asked for. */
export function answerName(functionName: string, key?: Primitive): string {
  return typeof key === 'string' && /^get(OrThrow|Header|Item)?$/.test(functionName) ? key : resultName(functionName);
}

const resultName = remembered((functionName): string => {
  if (/^(uuid(v\d)?|v[1-7])$/i.test(functionName)) return 'uuid';
  const converted = CONVERSIONS.find(([pattern]) => pattern.test(functionName))?.[1];
  if (converted) return converted;
  const isPlain = /^(value|argument|fn|func|cb|callback|\(\))?$/.test(functionName);
  const itself = /^[a-z]+[^sui]s$|^[a-z]+(?=Of$)/.exec(functionName)?.[0];
  return nounOf(functionName) ?? itself ?? (isPlain ? 'result' : (thingIn(functionName) ?? outcomeOf(functionName)));
});

const WRAPPING_WORD =
  /^(i|dto|public|model|entity|info|options|input|omit|pick|partial|required|readonly|record|result|type|interface|row|rest|payload|data|schema|document|class|props|find|get|create|or|and|by)$/;

/** `CreateUserDto` gives "user". */
const thingOfType = remembered((type): string => wordsOf(type).findLast((word) => !WRAPPING_WORD.test(word)) ?? 'item');

const PERSON = /person|user|customer|author|member|employee|account|contact|student|owner|profile|player|patient/i;

/** The name to draw samples for. An `id`, a `name` or a `value` reads better when it says whose it is. */
export function qualifiedName(owner: string | undefined, key: string): string {
  if (owner === undefined) return key;
  if (/^(getS|s)tatus(Code)?$/.test(key) && /(Error|Exception)$/.test(owner))
    return key.replace(/s(?=tatus)/i, 'ErrorS');
  if (key === 'message' && /^(error|err|\w*(Error|Exception))$/.test(owner)) return 'reason';
  const isOwned = /^(id|value|val|data)$/.test(key) || (key === 'name' && !PERSON.test(owner));
  return isOwned ? `${thingOfType(owner)} ${key}` : key;
}

/** `base64Encode` gives what is encoded, and `get` a value. */
function outcomeOf(functionName: string): string {
  const verb = wordsOf(functionName).findLast(isVerb);
  if (verb === undefined) return `${functionName} result`;
  if (/^(get|read|fetch|load|find)$/.test(verb)) return 'value';
  if (verb === 'request') return 'response';
  // The answer of `remove` is no flag that is mostly off, as `removed` is.
  return verb.endsWith('e') && !isUnusual(`${verb}d`) ? `${verb}d` : `${verb} result`;
}

/** What a verb acts on, which is mostly what it gives: `regenerateSecret` gives a secret. */
function thingIn(functionName: string): string | undefined {
  const [verb = '', ...rest] = wordsOf(functionName);
  const end = rest.findIndex((word) => /^(by|for|from|with|of|to|in|at|and|or|sync|async)$/.test(word));
  const words = rest.slice(0, end < 0 ? undefined : end).slice(-2);
  const acts = [verb, verb.replace(/^(re|un|pre)/, '')].some(isVerb);
  return acts && words.length > 0 ? camelCase(words) : undefined;
}
