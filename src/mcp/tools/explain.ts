import * as z from 'zod';
import { explain } from '../../assistant/explain/explain';
import { pathTo } from '../inputs';
import { few, tool } from '../tool';

export const explainSource = tool({
  name: 'explain',
  title: 'Explain what a unit test should mock',
  description: `Lists the collaborators of a source file, and for each whether a unit test should leave it real, hand \
in a double, stub it or mock its module, with the reason. Use it before you write a test by hand, or to see why \
generate_tests mocked something. "setting" goes into uta.config.json for another decision. It runs no code.`,
  input: z.strictObject({ path: pathTo('The source file') }),
  effect: 'reads',
  async perform({ path }, { workspace, folder, task }) {
    task.progress('Reading types');
    const { collaborators, pinnedVariables, notes } = await explain(workspace, { file: folder.resolve(path) });
    return {
      collaborators:
        few(
          collaborators.map(({ name, line, decision, reason, setting }) => ({ name, line, decision, reason, setting })),
        ) ?? [],
      environmentVariables: few(pinnedVariables.map(({ name }) => name)),
      notes: few(notes),
    };
  },
});
