import type { CallExpression } from '@babel/types';
import { applyEdits, type TextEdit } from '../../model/location';
import { loadProject } from '../../project/load-project';
import { joinRecords, runTraced } from '../run/records';
import { withRealPaths } from '../run/run';
import type { Task } from '../task';
import type { Workspace } from '../workspace';
import type { AnswerUse } from './default-answers';
import { calledName, receiverOf, spanOf, type Placed } from './syntax';

export interface AnswerUsesRequest {
  /** The test files to run. */
  files: string[];
  /** Their texts, and those of what they import, where that is not on disk yet. */
  proposed: Record<string, string>;
  overlays?: Record<string, string>;
}

const nameOf = (index: number): string => `utaAnswer${index}`;

/** The tracer follows an answer that is given in a statement of its own, and reports it under the name of its mock. */
function asStatement({ node, parent, start, end }: Placed, index: number): TextEdit[] {
  const call = node as CallExpression;
  const mock = nameOf(index);
  const give = `((${mock}, ...given) => { ${mock}.${calledName(call)}(...given); return ${mock}; })(`;
  return [
    // Without a semicolon above, a parenthesis would go on with the line before.
    { start, end: start, text: parent?.node.type === 'ExpressionStatement' ? `void ${give}` : give },
    { start: receiverOf(call)!.end!, end: call.arguments[0]?.start ?? end - 1, text: ', ' },
  ];
}

/** Runs proposed tests isolated, to learn which of them need each default answer. A test that fails may need any. */
export async function answerUses(workspace: Workspace, request: AnswerUsesRequest, task: Task): Promise<AnswerUse[]> {
  const { defaultAnswersIn } = await import(/* webpackChunkName: "coverage" */ './default-answers');
  const texts = { ...request.overlays, ...request.proposed };
  const uses: AnswerUse[] = [];
  for (const file of request.files) {
    const text = texts[file]!;
    const answers = defaultAnswersIn(text, file);
    const project = loadProject(file);
    if (answers.length === 0 || project.runner.missing) continue;
    task.progress('Finding what each test needs');
    const { settings } = project;
    const job = {
      files: [file],
      overlays: withRealPaths({ ...texts, [file]: applyEdits(text, answers.flatMap(asStatement)) }),
      probes: { calls: true },
      typesChecked: true,
      globalSetup: settings.globalSetup,
      signal: task.signal,
    };
    const options = { isolate: true, allow: settings.allow, track: [], stubFiles: [] };
    const { tests, records } = await runTraced(workspace.runnerFor(project), job, options);
    const ran = joinRecords(tests, records);
    answers.forEach((answer, index) => {
      const users = ran.filter(({ observations, status }) =>
        observations.some(({ name, kind }) => name === nameOf(index) && (kind === 'used-stub' || status === 'failed')),
      );
      uses.push({ file, span: spanOf(answer), users: users.map(({ titles }) => titles) });
    });
  }
  return uses;
}
