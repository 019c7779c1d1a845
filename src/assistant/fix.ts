import { turnOff } from '../fixes/edit-settings';
import { loadProject } from '../project/load-project';
import { realPath } from '../project/paths';
import type { Conventions, Project } from '../project/project';
import { readTextFile } from '../project/text-file';
import type { FixRequest, FixResult } from './fix-types';
import { run, withRealPaths } from './run';
import type { Task } from './task';
import type { Workspace } from './workspace';

/** A fix writes in the libraries that its test file uses, whatever the rest of the project does. */
function conventionsOf({ conventions, runner }: Project, text: string): Conventions {
  const loads = (module: string): boolean => new RegExp(`(from\\s*|require\\(\\s*)['"]${module}['"]`).test(text);
  const usesNative = runner.name !== 'mocha' && /\b(vi|jest)\.(fn|spyOn)\(/.test(text);
  const usesExpect = runner.name !== 'mocha' && /\bexpect\(/.test(text);
  const usesNodeAssert = loads('(node:)?assert(/strict)?') && !/\bexpect\(/.test(text);
  const mocks = usesNative ? 'native' : conventions.mocks;
  const assertions = usesExpect ? 'expect' : conventions.assertions;
  const withoutChai = usesNodeAssert ? 'node:assert' : assertions;
  return {
    ...conventions,
    mocks: loads('sinon') ? 'sinon' : mocks,
    assertions: loads('chai') ? 'chai' : withoutChai,
    // Some transforms hoist `jest.mock` only when `jest` is the global.
    globals: conventions.globals && (runner.name === 'jest' || !loads(conventions.runnerModule)),
  };
}

/** Computes a fix on the current text. It writes nothing; a fix that would not compile or do its job is withheld with the reason. */
export async function fix(workspace: Workspace, request: FixRequest, task: Task): Promise<FixResult> {
  const { fix: name, target } = request;
  const file = realPath(request.file);
  const overlays = withRealPaths(request.overlays);
  const project = loadProject(file);
  if (name === 'turn-off') return turnOff(project, overlays, target);

  task.progress('Working out the fix');
  workspace.runnerFor(project);
  const text = overlays[file] ?? readTextFile(file).text;
  const [program, { CODE_FIXES }] = await Promise.all([
    workspace.programFor(project, overlays),
    import(/* webpackChunkName: "fixes" */ '../fixes/code-fixes'),
  ]);
  const calls = [target.call ?? [], target.below ?? []].flat();
  for (const place of [...calls.flatMap(({ site, declaration }) => [site, declaration]), target.site])
    if (place) program.open(place.file);
  const { fileName } = program.open(file, text).compilerNode;
  const { compiler } = program;
  const result = await CODE_FIXES[name]({
    project: { ...project, conventions: conventionsOf(project, text) },
    program,
    compiler,
    checker: compiler.getTypeChecker(),
    file: compiler.getSourceFile(fileName)!,
    target,
    overlays,
    trial: ({ texts, ...options }) =>
      run(
        workspace,
        { ...options, files: [file], isolate: true, isTrial: true, overlays: { ...overlays, ...texts } },
        { ...task, progress: () => task.progress('Checking the fix') },
      ),
  });
  return { test: target.test, ...result };
}
