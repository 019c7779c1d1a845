import path from 'node:path';
import { wordsOf } from '../../model/words/names';
import { isData } from '../files/jsonc';
import { relativePath } from '../files/paths';
import { nearestPackage, withMonorepo } from '../packages';
import type { Project, RunnerSetup } from '../project';
import { detectRunner } from './detect-runner';
import { readRunnerConfig } from './runner-config';

const IN_ANY_NAME = /^(jest|vite|vitest|mocha|mocharc|config|test|tests|spec|[cm]?[jt]s|json|ya?ml)$/;

/** The runner as each script of the package starts it that names a config of its own, as `test:e2e` does. */
function otherSetups({ root, runner }: Project, file: string): RunnerSetup[] {
  const [own, ...outer] = withMonorepo(nearestPackage(root)!);
  const scripts = isData(own!.manifest.scripts) ? own!.manifest.scripts : {};
  return Object.values(scripts)
    .filter((script) => /\s(--config|-c)[\s=]/.test(String(script)) && String(script).includes(runner.name))
    .map((script) => ({ ...own!, manifest: { ...own!.manifest, scripts: { ...scripts, 'test:unit': script } } }))
    .map((asIfMain) => detectRunner([asIfMain, ...outer], file, runner.name, false))
    .filter(({ configFile }) => configFile !== undefined && configFile !== runner.configFile);
}

/** The project with the config that these test files are meant for: one that is named after them, or that alone picks them up. */
export function withConfigFor(project: Project, files: readonly string[]): Project {
  const takesAll = (runner: RunnerSetup): boolean => files.every(readRunnerConfig(runner).picksUp);
  const wordsIn = (text: string): string[] => text.split(/\W+/).flatMap((part) => [part, ...wordsOf(part)]);
  const isNamedAfter = ({ configFile }: RunnerSetup): boolean =>
    wordsIn(path.basename(configFile!)).some(
      (word) =>
        word.length > 2 &&
        !IN_ANY_NAME.test(word) &&
        files.every((file) => wordsIn(relativePath(project.root, file)).includes(word)),
    );
  const others = files.length > 0 ? otherSetups(project, files[0]!).filter(takesAll) : [];
  const runner = others.find(isNamedAfter) ?? (others.length > 0 && !takesAll(project.runner) ? others[0] : undefined);
  return runner ? { ...project, runner } : project;
}
