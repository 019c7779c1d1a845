import fs from 'node:fs';
import path from 'node:path';
import { ts } from 'ts-morph';
import { installCommand, installedPackage } from '../../../project/packages';
import type { Project } from '../../../project/project';
import { readRunnerConfig } from '../../../project/runner/runner-config';
import { TESTING_LIBRARY, USER_EVENT, type TestSetUp } from '../model/view';
import { setUpFiles } from './project-files';

const DOM = '@testing-library/dom';
const MATCHERS = '@testing-library/jest-dom';
/** By runner: the name of each DOM environment, and the package behind it. */
const ENVIRONMENTS: Record<string, [name: string, packageName: string][]> = {
  vitest: [
    ['jsdom', 'jsdom'],
    ['happy-dom', 'happy-dom'],
  ],
  jest: [
    ['jsdom', 'jest-environment-jsdom'],
    ['@happy-dom/jest-environment', '@happy-dom/jest-environment'],
  ],
};

function configText({ runner }: Project): string {
  return `${runner.configFile ? fs.readFileSync(runner.configFile, 'utf8') : ''}\n${runner.command.join(' ')}`;
}

function configuredEnvironment(project: Project): [name: string, packageName: string] | undefined {
  const [, name] =
    /\b(?:environment|testEnvironment|env)['"]?[\s:=]+['"]?\S*?(jsdom|happy-dom)/.exec(configText(project)) ?? [];
  return ENVIRONMENTS[project.runner.name]?.find(([each]) => name !== undefined && each.includes(name));
}

function installedEnvironment({ root, runner }: Project): [name: string, packageName: string] | undefined {
  return ENVIRONMENTS[runner.name]?.find(([, packageName]) => installedPackage(root, packageName));
}

/** Before version 16, React Testing Library brought its own. */
function domLibraryOf(root: string): string | undefined {
  return installedPackage(installedPackage(root, TESTING_LIBRARY)?.folder ?? root, DOM)?.folder;
}

/** The environment that a test file must ask for, unless the config gives every file a DOM. */
export function environmentToAskFor(project: Project): string | undefined {
  const configured = configuredEnvironment(project);
  if (configured && !/\b(projects|workspace)['"]?\s*:/.test(configText(project))) return undefined;
  return (configured ?? installedEnvironment(project))?.[0];
}

/** The cause and the remedy, if the project cannot run tests of components and hooks. */
export function whatIsLacking(project: Project, needsUser: boolean): [cause: string, remedy: string] | undefined {
  const { root, runner } = project;
  const environments = ENVIRONMENTS[runner.name];
  if (!environments)
    return [
      'Tests of React components and hooks need Vitest or Jest.',
      'Set "runner" in uta.config.json to one of them.',
    ];
  const [, environment] = configuredEnvironment(project) ?? installedEnvironment(project) ?? environments[0]!;
  const wanted = ['react-dom', TESTING_LIBRARY, ...(needsUser ? [USER_EVENT.module!] : []), environment];
  const lacking = [
    ...(runner.missing ? [runner.name] : []),
    ...wanted.filter((name) => !installedPackage(root, name)),
    ...(domLibraryOf(root) ? [] : [DOM]),
  ];
  if (lacking.length === 0) return undefined;
  return [
    `Tests of React components and hooks need ${new Intl.ListFormat('en-GB').format(lacking)}.`,
    `Install what is missing: ${installCommand(root, lacking)}`,
  ];
}

function matchersOf({ root, runner, conventions }: Project, setUp: string): TestSetUp['matchers'] {
  if (!installedPackage(root, MATCHERS) || conventions.assertions !== 'expect') return undefined;
  if (setUp.includes(MATCHERS)) return {};
  const forJest = conventions.globals ? MATCHERS : `${MATCHERS}/jest-globals`;
  return { importFrom: runner.name === 'vitest' ? `${MATCHERS}/vitest` : forJest };
}

export function testSetUpOf(project: Project, { jsx }: ts.CompilerOptions, source: string): TestSetUp {
  const setUp = setUpFiles(project)
    .map((file) => fs.readFileSync(file, 'utf8'))
    .join('\n');
  const isAutomatic = jsx === ts.JsxEmit.ReactJSX || jsx === ts.JsxEmit.ReactJSXDev;
  const { folder, manifest } = installedPackage(domLibraryOf(project.root)!, 'dom-accessibility-api')!;
  return {
    matchers: matchersOf(project, setUp),
    cleansUp: readRunnerConfig(project.runner).globals || /\bcleanup\b/.test(setUp),
    hasUser: installedPackage(project.root, USER_EVENT.module!) !== undefined,
    // Where the compiler leaves JSX to another tool, the source shows what that tool needs.
    needsReactInScope: jsx === ts.JsxEmit.React || (!isAutomatic && /^import (\* as )?React\b/m.test(source)),
    accessibility: path.join(folder, String(manifest.main)),
  };
}
