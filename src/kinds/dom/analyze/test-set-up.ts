import fs from 'node:fs';
import { installCommand, installedPackage } from '../../../project/packages';
import type { Project } from '../../../project/project';
import { readRunnerConfig } from '../../../project/runner/runner-config';
import { USER_EVENT, type TestSetUp } from '../model/view';
import { setUpFiles } from './project-files';

/** Among missing packages, it stands for that of the project's DOM environment, if that is not installed. */
export const DOM_ENVIRONMENT = 'a DOM environment';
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

/** The environment that a test file must ask for, unless the config gives every file a DOM. */
export function environmentToAskFor(project: Project): string | undefined {
  const configured = configuredEnvironment(project);
  if (configured && !/\b(projects|workspace)['"]?\s*:/.test(configText(project))) return undefined;
  return (configured ?? installedEnvironment(project))?.[0];
}

/** The cause and the remedy, if the project cannot run tests of `what`, given the packages that it is `missing`. */
export function whatIsLacking(
  project: Project,
  what: string,
  missing: readonly string[],
): [cause: string, remedy: string] | undefined {
  const { root, runner } = project;
  const environments = ENVIRONMENTS[runner.name];
  if (!environments)
    return [`Tests of ${what} need Vitest or Jest.`, 'Set "runner" in uta.config.json to one of them.'];
  const [, environment] = configuredEnvironment(project) ?? installedEnvironment(project) ?? environments[0]!;
  const lacking = [
    ...(runner.missing ? [runner.name] : []),
    ...missing.flatMap((name) =>
      name === DOM_ENVIRONMENT ? [environment].filter((each) => !installedPackage(root, each)) : [name],
    ),
  ];
  if (lacking.length === 0) return undefined;
  return [
    `Tests of ${what} need ${new Intl.ListFormat('en-GB').format(lacking)}.`,
    `Install what is missing: ${installCommand(root, lacking)}`,
  ];
}

function matchersOf({ root, runner, conventions }: Project, setUp: string): TestSetUp['matchers'] {
  // A fork of it, with the same matchers.
  if (setUp.includes('vitest-dom')) return {};
  if (!installedPackage(root, MATCHERS) || conventions.assertions !== 'expect') return undefined;
  if (setUp.includes(MATCHERS)) return {};
  const forJest = conventions.globals ? MATCHERS : `${MATCHERS}/jest-globals`;
  return { importFrom: runner.name === 'vitest' ? `${MATCHERS}/vitest` : forJest };
}

export function testSetUpOf(project: Project): TestSetUp {
  const setUp = setUpFiles(project)
    .map((file) => fs.readFileSync(file, 'utf8'))
    .join('\n');
  return {
    matchers: matchersOf(project, setUp),
    cleansUp: readRunnerConfig(project.runner).globals || /\bcleanup\b/.test(setUp),
    hasUser: installedPackage(project.root, USER_EVENT.module!) !== undefined,
  };
}
