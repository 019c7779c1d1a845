import * as z from 'zod';

const name = z
  .string()
  .regex(/^([^\s.]+\.)?[^\s.]+$/, { error: 'it must be a name such as deposit or Account.deposit' });

export const patternSettings = z
  .strictObject({
    pairs: z
      .array(z.tuple([name, name]))
      .default([])
      .describe('Operations and what undoes them, such as ["deposit", "withdraw"] or ["Door.lock", "Door.unlock"].'),
    repeatCount: z.int().min(1).max(100).default(10).describe('How often an iterator is asked the same question.'),
  })
  .prefault({})
  .describe('Rules that generation checks, beside those that it finds in the source.');
