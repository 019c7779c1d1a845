import { parse, printParseErrorCode, type ParseError } from 'jsonc-parser';
import { UserError } from '../../model/errors';

export type Data = Record<string, unknown>;

export function isData(value: unknown): value is Data {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The strings of a setting that may be one string or a list. */
export function stringsOf(value: unknown): string[] {
  return [value].flat().filter((item) => typeof item === 'string');
}

export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split(/\r\n?|\n/).length;
}

/** Reads a JSON object that may have comments and trailing commas. An empty file is an empty object. */
export function parseJsonc(text: string, file: string): Data {
  const errors: ParseError[] = [];
  const data: unknown = parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true }) ?? {};
  if (errors[0]) {
    const problem = printParseErrorCode(errors[0].error).replace(/\B(?=[A-Z])/g, ' ');
    const place = `${file}:${lineAt(text, errors[0].offset)}`;
    throw new UserError(`${place} is not valid JSON: ${problem.toLowerCase()}.`, 'Correct it and try again.');
  }
  if (!isData(data)) throw new UserError(`${file} does not hold a JSON object.`, 'Correct it and try again.');
  return data;
}
