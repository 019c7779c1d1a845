import { capitalize } from '../model/words/names';
import { SAMPLE_DATES, sampleStrings, textsAskedBy } from '../model/words/samples';

/** Values that pass class-validator's decorators and NestJS's pipes, by their names. */
const FORMATS: [RegExp, string[]][] = [
  [/^IsEmail$/, sampleStrings('email')],
  [/^(IsUUID|ParseUUIDPipe)$/, sampleStrings('uuid')],
  [/^IsUrl$/, sampleStrings('url')],
  [/^(IsDateString|IsISO8601|IsDate|ParseDatePipe)$/, SAMPLE_DATES],
  [/^IsMongoId$|ObjectIdPipe$/, ['507f1f77bcf86cd799439011']],
  [/^(IsPhoneNumber|IsMobilePhone)$/, ['+447400123456']],
  [/^IsNumberString$/, ['1', '10']],
  [/^IsBooleanString$/, ['true', 'false']],
  [/^(IsAlpha|IsAlphanumeric|IsLowercase)$/, ['apple', 'banana']],
  [/^IsUppercase$/, ['APPLE']],
  [/^IsCuid$/, textsAskedBy('cuid')],
  [/^IsIP$/, sampleStrings('ip')],
  [/^IsJSON$/, sampleStrings('json')],
  [/^IsHexColor$/, ['#ff0000']],
  [/^IsStrongPassword$/, ['Correct-Horse-7']],
  [/^IsISO4217CurrencyCode$/, sampleStrings('currency')],
  [/^IsISO31661Alpha2$/, sampleStrings('country')],
];

export function validSamplesFor(rule: string): string[] | undefined {
  return FORMATS.find(([pattern]) => pattern.test(rule))?.[1];
}

/** The methods of zod, yup and Joi, by the decorator that says the same. */
const SCHEMA_RULES = new Map(
  Object.entries({
    email: 'IsEmail',
    uuid: 'IsUUID',
    url: 'IsUrl',
    uri: 'IsUrl',
    datetime: 'IsISO8601',
    ip: 'IsIP',
    cuid: 'IsCuid',
    regex: 'Matches',
    matches: 'Matches',
    pattern: 'Matches',
    positive: 'IsPositive',
    negative: 'IsNegative',
    gte: 'Min',
    lte: 'Max',
  }),
);

export function ruleOfSchemaMethod(method: string, isNumber: boolean): string | undefined {
  if (method === 'length') return 'MinLength';
  return /^(min|max)$/.test(method) ? capitalize(method) + (isNumber ? '' : 'Length') : SCHEMA_RULES.get(method);
}

/** The property of a schema whose type is what it accepts. */
export const SCHEMA_INPUT = '_input';

/** The property of a schema whose type is what this method of it accepts. */
export function inputPropertyOf(method: string): string | undefined {
  return /^(parse|safeParse)(Async)?$/.test(method) ? SCHEMA_INPUT : undefined;
}
