import fs from 'node:fs';
import { existingTests, sampleTests } from '../../project/conventions/existing-tests';
import { formatterOf } from '../../project/conventions/format';
import { testFileFor } from '../../project/conventions/test-location';
import { relativePath } from '../../project/files/paths';
import { installCommand, installedPackage } from '../../project/packages';
import type { Project } from '../../project/project';
import { runnerTitle } from '../../project/runner/detect-runner';
import { readRunnerConfig } from '../../project/runner/runner-config';
import { unfollowedWrapper, WRAPPER_REMEDY } from '../../project/runner/wrappers';
import { settingsFilesOf } from '../../project/settings/settings';
import type { Check } from './doctor-types';

const ENDINGS = { none: 'no file endings', js: '.js endings', ts: '.ts endings' };

function runnerCheck({ root, runner }: Project): Check {
  const config = runner.configFile ? relativePath(root, runner.configFile) : 'no config file';
  const parts = [
    `${runnerTitle(runner.name)} ${runner.version}`,
    config,
    ...(runner.nativeEsm ? ['native ES modules'] : []),
    ...(runner.compiler
      ? [runner.compiler === 'node' ? 'types stripped by Node' : `compiled by ${runner.compiler}`]
      : []),
  ];
  const command = runner.command.length > 0 ? `; the test script runs "${runner.command.join(' ')}"` : '';
  const wrapper = unfollowedWrapper(runner);
  const remedy = wrapper && `Tests run here without "${wrapper}", so no changed result is accepted. ${WRAPPER_REMEDY}`;
  return { label: 'Runner', text: parts.join(', ') + command, ok: true, remedy };
}

function mocksCheck({ root, runner, conventions, tsconfig }: Project): Check {
  if (conventions.mocks === 'native') {
    const library = { vitest: 'vi', jest: 'jest', mocha: 'Sinon', 'node:test': 'mock from node:test' }[runner.name];
    return { label: 'Mocks', text: [library, conventions.mockExtended].filter(Boolean).join(' and '), ok: true };
  }
  const missing = ['sinon', ...(tsconfig ? ['@types/sinon'] : [])].filter((name) => !installedPackage(root, name));
  if (missing.length === 0) return { label: 'Mocks', text: 'Sinon', ok: true };
  const remedy = `Run: ${installCommand(root, missing)}`;
  return { label: 'Mocks', text: `Sinon, but without ${missing.join(' and ')} installed`, ok: false, remedy };
}

function conventionsCheck({ root, conventions }: Project, file: string): Check {
  const { testFunction, globals, runnerModule, assertions, importEnding, aliases } = conventions;
  const parts = [
    `${testFunction}() ${globals ? 'as a global' : `from ${runnerModule}`}`,
    `assertions with ${assertions}`,
    `imports with ${ENDINGS[importEnding]}`,
    ...aliases.map(({ prefix }) => `the alias ${prefix}`),
  ];
  const count = sampleTests(existingTests(root, file)).length;
  const source =
    count === 0 ? 'no tests to learn from yet' : `learned from ${count} test file${count === 1 ? '' : 's'}`;
  return { label: 'Conventions', text: `${parts.join(', ')} (${source})`, ok: true };
}

function locationCheck(project: Project, source: string): Check {
  const testFile = testFileFor(project, source);
  const text = `the test of ${relativePath(project.root, source)} is ${relativePath(project.root, testFile)}`;
  const isRun = fs.existsSync(testFile) || readRunnerConfig(project.runner).picksUp(testFile);
  const remedy = 'The test command may not pick that up. If it does not, set conventions.testFile in uta.config.json.';
  return { label: 'Location', text, ok: true, ...(!isRun && { remedy }) };
}

/** What was detected in a project, for a source file that need not exist. */
export async function findings(project: Project, source: string): Promise<Check[]> {
  const { root, tsconfig, settings } = project;
  const fact = (label: string, text: string): Check => ({ label, text, ok: true });
  const settingsFiles = settingsFilesOf(root).map((file) => relativePath(root, file));
  return [
    fact('Package', root),
    fact('Settings', settingsFiles.join(', then ') || 'the defaults, since there is no uta.config.json'),
    fact('Types', tsconfig ? relativePath(root, tsconfig) : 'no tsconfig.json or jsconfig.json, so the defaults apply'),
    runnerCheck(project),
    mocksCheck(project),
    conventionsCheck(project, source),
    locationCheck(project, source),
    fact('Formatter', await formatterOf(project, source)),
    fact('Global set-up', settings.globalSetup ? 'also runs during generation' : 'never runs during generation'),
  ];
}
