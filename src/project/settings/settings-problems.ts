import { closest, distance } from 'fastest-levenshtein';
import { findNodeAtLocation, parseTree, type JSONPath } from 'jsonc-parser';
import type * as z from 'zod';
import { UserError } from '../../model/errors';
import { lineAt } from '../files/jsonc';
import { settingsJsonSchema } from './settings-schema';

type JsonSchema = z.core.JSONSchema.BaseSchema;

const TYPE_NAMES: Record<string, string> = {
  array: 'a list',
  boolean: 'true or false',
  number: 'a number',
  object: 'an object',
  string: 'a string',
};

function settingPaths(schema: JsonSchema): string[][] {
  return Object.entries(schema.properties ?? {}).flatMap(([key, child]) => [
    [key],
    ...settingPaths(child as JsonSchema).map((below) => [key, ...below]),
  ]);
}

function likely(word: string, choices: string[]): string | undefined {
  const best = closest(word, choices);
  const [typed, known] = [word.toLowerCase(), best.toLowerCase()];
  if (distance(typed, known) <= Math.max(2, word.length / 3)) return best;
  return choices.find((choice) => typed.length > 3 && choice.toLowerCase().includes(typed));
}

/** A slip of one letter is likeliest, then a right name in the wrong section, and then any near one. */
function likelySetting(typed: JSONPath): string | undefined {
  const section = typed.slice(0, -1).filter((part) => typeof part === 'string');
  const all = settingPaths(settingsJsonSchema());
  const siblings = all.filter((path) => path.slice(0, -1).join() === section.join());
  const among = (paths: string[][]): string | undefined => {
    const names = paths.map((path) => path.at(-1)!);
    const name = names.length > 0 ? likely(String(typed.at(-1)), names) : undefined;
    return paths.find((path) => path.at(-1) === name)?.join('.');
  };
  const within = (edits: number, paths: string[][]): string[][] =>
    paths.filter((path) => distance(path.at(-1)!, String(typed.at(-1))) <= edits);
  return among(within(1, siblings)) ?? among(within(0, all)) ?? among(siblings) ?? among(all);
}

function explain(issue: z.core.$ZodIssue, path: JSONPath): string {
  const name = `"${path.filter((part) => typeof part === 'string').join('.')}"`;
  if (issue.code === 'unrecognized_keys') {
    const meant = likelySetting(path);
    return `${name} is not a setting.${meant ? ` Did you mean "${meant}"?` : ''}`;
  }
  const subject = typeof path.at(-1) === 'number' ? `each item of ${name}` : name;
  if (issue.code === 'invalid_type') return `${subject} must be ${TYPE_NAMES[issue.expected] ?? issue.expected}.`;
  if (issue.code !== 'invalid_value') return `${subject} is not valid: ${issue.message}.`;
  const meant = typeof issue.input === 'string' && likely(issue.input, issue.values.map(String));
  const choices = issue.values.map((value) => JSON.stringify(value)).join(' or ');
  return `${subject} cannot be ${JSON.stringify(issue.input)}. ${meant ? `Did you mean "${meant}"?` : `Use ${choices}.`}`;
}

/** Names each wrong setting with its line and, where one is near, what was probably meant. */
export function settingsError(file: string, text: string, issues: z.core.$ZodIssue[]): UserError {
  const tree = parseTree(text, [], { allowTrailingComma: true });
  const problems = issues.flatMap((issue) => {
    const at = issue.path as JSONPath;
    const paths = issue.code === 'unrecognized_keys' ? issue.keys.map((key) => [...at, key]) : [at];
    return paths.map((path) => {
      const offset = (tree && findNodeAtLocation(tree, path)?.offset) ?? 0;
      return `${file}:${lineAt(text, offset)}: ${explain(issue, path)}`;
    });
  });
  return new UserError(problems.join('\n'), 'Correct the file and try again.');
}
