import fs from 'node:fs';
import path from 'node:path';
import { ImportGraph } from '../../analysis/compiler/import-graph';
import { UserError } from '../../model/errors';
import { existingTests, sampleTests } from '../../project/conventions/existing-tests';
import { isInside, realPath, SOURCE_EXTENSION } from '../../project/files/paths';
import { loadProject, packageOf } from '../../project/load-project';
import { nearestPackage } from '../../project/packages';
import type { Project } from '../../project/project';
import { readRunnerConfig } from '../../project/runner/runner-config';
import { baseOf, changedFiles, lastCommitOf, textAt, type Base } from '../../report/git';
import { findSources, isSourceIn } from '../bulk/sources';
import { currentText } from '../edits/files';
import { hunksBetween, linesOf } from '../edits/line-diff';
import { sourcesWithTests } from '../run/in-source-tests';
import type { ScopeRequest } from '../update/update-types';
import type { Workspace } from '../workspace';
import { moveFinder } from './moves';

export interface ScopedSource {
  file: string;
  /** Undefined for one that was deleted. */
  text: string | undefined;
  /** It was named itself, or differs from the base, and is not just in a named folder. */
  isSingledOut: boolean;
  /** The lines, from 1, that the work is about. Undefined for all. */
  lines?: Set<number>;
  /** The test files that load it, those that import it themselves first. */
  testFiles: string[];
  /** The sources whose own tests load it. They can be run, but are never edited. */
  inSourceTests: string[];
}

/** The sources of one package that a request is about, with their tests. */
export interface Scope {
  project: Project;
  sources: ScopedSource[];
  testFiles: string[];
  /** The files that tests share, each with the test files that load it. */
  helpers: Map<string, string[]>;
  /** Every source of the package that differs from the base, with its text there. Undefined without a base. */
  before?: Map<string, string | undefined>;
}

function isFolder(target: string): boolean {
  return fs.statSync(target, { throwIfNoEntry: false })?.isDirectory() ?? false;
}

function rootOf(file: string): string | undefined {
  return nearestPackage(path.dirname(file))?.folder;
}

/** A removal changes the lines on both its sides. */
function changedLines(before: string, after: string): Set<number> {
  const trimmed = (text: string): string[] => linesOf(text).map((line) => line.trim());
  const lines = new Set<number>();
  for (const { start, end } of hunksBetween(trimmed(after), trimmed(before))) {
    const [first, last] = start === end ? [start, start + 1] : [start + 1, end];
    for (let line = first; line <= last; line++) lines.add(line);
  }
  return lines;
}

function changedSources(base: Base, overlays: Record<string, string>): Map<string, string | undefined> {
  const files = [...new Set([...changedFiles(base), ...Object.keys(overlays)])].filter((file) => {
    const root = SOURCE_EXTENSION.test(file) && isInside(base.top, file) && rootOf(file);
    return root && !file.split(path.sep).includes('node_modules') && isSourceIn(root, file);
  });
  return new Map(files.map((file) => [file, textAt(base, file)]));
}

interface Selection {
  /** Sources, and test files that stand for theirs. */
  files: Set<string>;
  named: Set<string>;
  before?: Map<string, string | undefined>;
}

function select({ targets, since, overlays = {} }: ScopeRequest): Map<string, Selection> {
  const selections = new Map<string, Selection>();
  const known = new Map<string, Selection['before']>();
  for (const target of targets.map(realPath)) {
    if (!fs.existsSync(target)) throw new UserError(`${target} does not exist.`, 'Check the path.');
    if (!isFolder(target) && !SOURCE_EXTENSION.test(target))
      throw new UserError(`${target} holds no TypeScript or JavaScript code.`, 'Name a source, a test or a folder.');
    const folder = isFolder(target) ? target : path.dirname(target);
    const base = since === undefined ? lastCommitOf(folder) : baseOf(folder, since, '--since');
    if (base && !known.has(base.top)) known.set(base.top, changedSources(base, overlays));
    const before = base && known.get(base.top);
    const changed = [...(before?.keys() ?? [])].filter((file) => isInside(target, file));
    const all = (): string[] => findSources({ targets: [target], cwd: target }).map(({ file }) => file);
    const inFolder = (): string[] => (since === undefined ? [...all(), ...changed] : changed);
    for (const file of isFolder(target) ? inFolder() : [target]) {
      const { folder: root } = packageOf(file);
      const selection = selections.get(root) ?? { files: new Set(), named: new Set(), before };
      selections.set(root, selection);
      selection.files.add(file);
      if (file === target) selection.named.add(file);
    }
  }
  return selections;
}

async function scopeOf(
  workspace: Workspace,
  root: string,
  selection: Selection,
  { since, overlays = {} }: ScopeRequest,
): Promise<Scope> {
  const { files, named } = selection;
  const project = loadProject([...files].find((file) => fs.existsSync(file)) ?? root);
  const before = selection.before && new Map([...selection.before].filter(([file]) => rootOf(file) === root));
  const deleted = [...(before ?? [])].filter(([file]) => currentText(file, overlays) === undefined);
  const graph = new ImportGraph(await workspace.programFor(project, overlays), {
    ...Object.fromEntries(deleted.map(([file, text]) => [file, text ?? ''])),
    ...overlays,
  });
  const textBeforeMove = moveFinder(
    new Map(
      [...(selection.before ?? [])].flatMap(([file, text]) => (text && !fs.existsSync(file) ? [[file, text]] : [])),
    ),
  );
  const candidates = existingTests(root, root);
  const withTests = candidates.filter((file) => sampleTests([file]).length > 0).sort();
  const { picksUp } = readRunnerConfig(project.runner);
  // A config that picks up none of the tests was not understood.
  const tests = withTests.some(picksUp) ? withTests.filter(picksUp) : withTests;
  const reached = new Map(tests.map((test) => [test, graph.reachedFrom(test)]));
  const loading = (file: string, among = tests): string[] => among.filter((test) => reached.get(test)!.has(file));

  const sourcesFor = (file: string): string[] =>
    withTests.includes(file) ? graph.importsOf(file).filter((each) => isSourceIn(root, each)) : [file];
  const chosen = new Set([...files].flatMap(sourcesFor).filter((file) => since === undefined || before?.has(file)));
  const inSource = sourcesWithTests(project, overlays);
  const sources = [...chosen].sort().map((file): ScopedSource => {
    const text = currentText(file, overlays);
    const earlier = since === undefined ? undefined : (before?.get(file) ?? textBeforeMove(file, text ?? ''));
    const isDirect = (test: string): number => Number(graph.importsOf(test).includes(file));
    return {
      file,
      text,
      isSingledOut: named.has(file) || (before?.has(file) ?? false),
      lines: earlier === undefined ? undefined : changedLines(earlier, text ?? ''),
      testFiles: loading(file).sort((a, b) => isDirect(b) - isDirect(a)),
      inSourceTests: inSource.filter((each) => each === file || graph.reachedFrom(each).has(file)),
    };
  });
  const testFiles = tests.filter((test) => sources.some((source) => source.testFiles.includes(test)));
  const helpers = candidates
    .filter((file) => !withTests.includes(file) && !chosen.has(file))
    .map((file): [string, string[]] => [file, loading(file, testFiles)]);
  return { project, sources, testFiles, before, helpers: new Map(helpers.filter(([, users]) => users.length > 0)) };
}

/** What a request is about, package by package. The base is `since`, or else the last commit if there is one. */
export async function scopesFor(workspace: Workspace, request: ScopeRequest): Promise<Scope[]> {
  const scopes: Scope[] = [];
  for (const [root, selection] of select(request)) scopes.push(await scopeOf(workspace, root, selection, request));
  return scopes.filter(({ sources }) => sources.length > 0);
}
