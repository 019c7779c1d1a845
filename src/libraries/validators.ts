import { SAMPLE_DATES, sampleStrings } from '../model/samples';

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
