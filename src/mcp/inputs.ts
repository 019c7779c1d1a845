import * as z from 'zod';

export const since = z
  .string()
  .min(1)
  .optional()
  .describe('A git commit or branch, such as HEAD or origin/main. Only the lines that changed since then count.');

export const dryRun = z.boolean().default(false).describe('Return the diff and write nothing.');

export function pathTo(what: string): z.ZodString {
  return z.string().min(1).describe(`${what}, relative to the workspace.`);
}
