import * as z from 'zod';

const globs = z.array(z.string().min(1));

export const bulkSchema = z
  .strictObject({
    include: globs.optional().describe('Only the sources that match one of these globs get tests.'),
    exclude: globs.optional().describe('The sources that match one of these globs get no tests.'),
  })
  .optional()
  .describe('Which files of a folder get tests. Globs start at this file.');
