import { ts } from 'ts-morph';
import { validSamplesFor } from '../../libraries/validators';
import type { Primitive } from '../../model/subject/shape';
import { declarationOf, specifierOf, visitAll } from '../compiler/symbols';
import { literalOf } from '../syntax/literals';
import { isWord, matchesOf } from './spelled-texts';

const FORMATS = ['IsUUID', 'IsEmail', 'IsStrongPassword', 'IsPhoneNumber', 'IsUrl', 'IsISO4217CurrencyCode'];
const LONGEST_TEXT = 40;

/** Values that may pass the rules of a class: matches of its file's patterns, its limits and its words. */
export function ruleSamplesOf(symbol: ts.Symbol): Primitive[] {
  const [matches, words, limits]: [string[], string[], number[]] = [[], [], []];
  visitAll(declarationOf(symbol)!.getSourceFile(), (node) => {
    matches.push(...matchesOf(node, 3));
    const { value } = (node.parent && !specifierOf(node.parent) && literalOf(node)) || {};
    if (typeof value === 'number') limits.push(value + 1, value - 1, value);
    else if (typeof value === 'string' && isWord(value)) words.push(value);
  });
  const lengths = limits.filter((limit) => Number.isInteger(limit) && limit > 1 && limit <= LONGEST_TEXT);
  const ofLength = (text: string): string[] => lengths.map((length) => text.padEnd(length, text).slice(0, length));
  const formats = FORMATS.flatMap((rule) => validSamplesFor(rule)!.slice(0, 3));
  return [
    ...new Set([...formats, ...matches, ...words, ...ofLength('1234567890'), ...ofLength('abcdefgh'), ...limits]),
  ];
}
