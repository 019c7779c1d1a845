import * as z from 'zod';
import { generate } from '../../assistant/generation/generate';
import { gotNoTests } from '../../assistant/generation/generation-types';
import { dryRun, pathTo } from '../inputs';
import { delivered, suspectedBugs } from '../results';
import { few, titleOf, tool } from '../tool';

export const generateTests = tool({
  name: 'generate_tests',
  title: 'Generate tests',
  description: `Writes unit tests for one source file, in the project's style and with collaborators mocked. Use it in \
place of writing them yourself: each test has compiled and passed. An existing test file only gains tests, for code \
that it misses. The tests record what the code does now, so read the titles for behaviour that is not meant. \
"findings" are suspected bugs, each with the input that shows it.`,
  input: z.strictObject({
    path: pathTo('The source file'),
    subject: z.string().optional().describe('Only this export: "Class", "Class.method" or "function".'),
    dryRun,
  }),
  effect: 'adds',
  async perform(input, call) {
    const { workspace, task, folder } = call;
    const request = { file: folder.resolve(input.path), subject: input.subject, write: false };
    const result = await generate(workspace, request, task);
    const { testFile, previousText, text, fixture, measures } = result;
    const changes =
      result.status === 'unchanged' ? [] : [...(fixture ? [fixture] : []), { file: testFile, previousText, text }];
    return {
      status: gotNoTests(result) ? 'failed' : result.status,
      testFile: folder.name(testFile),
      ...delivered(call, changes, input.dryRun),
      tests: few(result.tests.map(titleOf)),
      branches: measures?.branches,
      unreached: few(measures?.unreached.map((each) => `${folder.place(each)} ${each.condition}`) ?? []),
      findings: suspectedBugs(call, result.findings),
      notes: few(result.notes),
      installCommand: result.installCommand,
    };
  },
});
