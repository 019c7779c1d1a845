import path from 'node:path';
import { analyze } from '../../analysis/analyze';
import { holdsTests, type TestFile } from '../../analysis/boundary/habits';
import { policyOf } from '../../analysis/boundary/tools';
import type { Program } from '../../analysis/compiler/program';
import { handedIn } from '../../analysis/subjects/handed-in';
import { Mentions } from '../../analysis/syntax/mentions';
import { ANALYSES } from '../../kinds/engine';
import { decide, type Policy } from '../../model/boundary/decision';
import type { Collaborator, SubjectFile } from '../../model/subject/subject';
import { relativePath } from '../../project/files/paths';
import type { Project } from '../../project/project';
import { whyNoModuleMocks } from '../../project/runner/fixed-exports';
import type { ExplainedCollaborator, ExplainResult } from './explain-types';

/** The replaced modules that no call of the file accounts for, such as one that only its imports load. */
function uncalledModules({ moduleMocks, collaborators }: SubjectFile, root: string, policy: Policy): Collaborator[] {
  const isCalled = (module: string): boolean =>
    collaborators.some((each) => each.module === module && each.decision.treatment === 'module-mock');
  return moduleMocks
    .filter(({ module }) => !isCalled(module))
    .map(({ module, reason }) => {
      const origin = { from: 'export', module, name: '*', path: [] } as const;
      const decision = decide({ origin, names: [], replacedBecause: reason }, policy);
      return { name: path.isAbsolute(module) ? relativePath(root, module) : module, module, decision, ranges: [] };
    });
}

/** Why generation may replace less than it could, or more than is listed. */
function notesOn({ runner, root }: Project, test: TestFile, imported: readonly Collaborator[]): string[] {
  const notes: string[] = [];
  if (imported.some(({ decision }) => decision.treatment === 'real'))
    notes.push('No code was run. Generation replaces more where it sees a call reach outside or an import fail.');
  if (!runner.replacesModules) notes.push(`Every import loads. ${whyNoModuleMocks(runner)}`);
  if (holdsTests(test))
    notes.push(
      `New tests join those in ${relativePath(root, test.file)} and keep to its mocks and environment, unless the source cannot load that way.`,
    );
  return notes;
}

/** The part of `explain` that needs the compiler. */
export function explainSource(program: Program, project: Project, file: string, test: TestFile): ExplainResult {
  const analysed = analyze(program, project, file, { test }, ANALYSES);
  const { compiler } = program;
  const source = compiler.getSourceFile(file)!;
  const mentions = new Mentions(compiler.getTypeChecker(), source);
  const policy = policyOf(project, file, []);
  const imported = [...analysed.collaborators, ...uncalledModules(analysed, project.root, policy)].map((each) => {
    const isReplaced = each.decision.treatment === 'module-mock';
    const specifiers = each.module !== undefined && isReplaced ? mentions.importsOf(each.module) : [];
    return { ...each, ranges: [...each.ranges, ...mentions.declarationsBehind(each.ranges), ...specifiers] };
  });

  const all: (Collaborator & { type?: string })[] = [...handedIn(analysed, mentions, policy), ...imported];
  const collaborators = all.map(({ name, decision, module, type, ranges }): ExplainedCollaborator => {
    const { treatment, reason, setting } = decision;
    const line = ranges[0] && source.getLineAndCharacterOfPosition(ranges[0][0]).line + 1;
    return { name, decision: treatment, reason, setting, module, type, line, ranges };
  });
  return {
    collaborators: collaborators.toSorted((a, b) => (a.line ?? source.end) - (b.line ?? source.end)),
    pinnedVariables: analysed.pinnedVariables.map(({ name, value }) => ({ name, isSet: value !== undefined })),
    notes: notesOn(project, test, imported),
  };
}
