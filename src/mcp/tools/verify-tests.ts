import fs from 'node:fs';
import * as z from 'zod';
import { verify } from '../../assistant/verify/verify';
import { pathTo } from '../inputs';
import { placed } from '../results';
import { few, tool } from '../tool';

export const verifyTests = tool({
  name: 'verify_tests',
  title: 'Verify a test file',
  description: `The gate for a test file that you wrote or changed. It writes nothing. The file must compile, pass \
in any order, assert something in each test, stay away from the network and the disk, and lose no branch and no killed \
mutant of its earlier version. Mend each of "problems" and "warnings", and call it again until "verified" is true. \
"gaps" are the branches and mutants that are still open.`,
  input: z.strictObject({
    path: pathTo('The test file'),
    text: z.string().optional().describe('The whole file, in place of what is on disk. The file need not exist.'),
    since: z.string().min(1).optional().describe('The git commit or branch that has the earlier version.'),
    against: z
      .string()
      .min(1)
      .optional()
      .describe(
        'A file that holds the earlier version. By default that is the saved file if you pass text, and else the file in HEAD.',
      ),
  }),
  effect: 'reads',
  async perform({ path, text, since, against }, call) {
    const { workspace, task, folder } = call;
    const file = folder.resolve(path);
    const saved = text !== undefined && since === undefined && fs.existsSync(file) ? file : undefined;
    const request = {
      files: [file],
      since,
      against: against === undefined ? saved : folder.resolve(against),
      overlays: text === undefined ? {} : { [file]: text },
    };
    const { problems, warnings, gaps, files, score, branches, mutants, results, notes } = await verify(
      workspace,
      request,
      task,
    );
    const { earlier } = files[0]!;
    return {
      verified: problems.length === 0,
      problems:
        few(problems.map(({ kind, file, line, message }) => ({ kind, file: folder.name(file), line, message }))) ?? [],
      warnings: placed(call, warnings),
      comparedWith: request.against ? folder.name(request.against) : earlier,
      passed: results.passed,
      ...(score !== undefined && { score, branches, mutants }),
      gaps: placed(call, gaps),
      notes: few(notes),
    };
  },
});
