import fs from 'node:fs';
import path from 'node:path';
import { Secrets } from '../../model/words/secrets';
import { runGit } from '../../project/files/git';
import { ancestors, isInside, relativePath } from '../../project/files/paths';
import { keysSpelledIn } from '../../project/files/secret-files';
import type { Project } from '../../project/project';
import { repositoryOf } from '../../report/git';
import { secretsAtRest } from '../secret-gate';

/** Decides what may go to a model, and takes the secrets out of it. */
export class Outbound {
  /** Unlike the workspace's, these stay secret even where the user's own text spells them out. */
  private readonly strict = new Secrets();
  private readonly top: string;

  constructor(
    private readonly project: Project,
    private readonly seenInRuns: Secrets,
  ) {
    this.strict.learn(secretsAtRest(project));
    this.top = repositoryOf(project.root) ?? project.root;
  }

  /** Undefined where git cannot tell, though there are rules: without a repository, or without git. */
  isIgnored(file: string): boolean | undefined {
    const folders = ancestors(path.dirname(file)).filter((each) => fs.existsSync(each));
    const { status } = runGit(folders[0]!, ['check-ignore', '--quiet', '--', `./${relativePath(folders[0]!, file)}`]);
    if (status === 0 || status === 1) return status === 0;
    return folders.some((folder) => fs.existsSync(path.join(folder, '.gitignore'))) ? undefined : false;
  }

  mayGo(file: string): boolean {
    return isInside(this.top, file) && this.isIgnored(file) === false;
  }

  /** A key that a source spells out is hidden from then on, wherever it turns up. */
  noteKeysIn(code: string): void {
    this.strict.learn(keysSpelledIn(code));
  }

  readonly name = (file: string): string => relativePath(this.project.root, file);

  hide(text: string): string {
    return this.seenInRuns.hide(this.strict.hide(text));
  }

  /** For what the engine and the runner say, which names places on this machine. */
  hideInReport(text: string): string {
    return this.hide(text).replaceAll(this.project.root + path.sep, '');
  }

  /** Puts back each line of `original` that went out with a secret hidden, and came back as it went. */
  restored(answer: string, original: string): string {
    const lines = original.split('\n').map((line) => line.trim());
    const twinsOf = (line: string): string[] => [...new Set(lines.filter((each) => shown.get(each) === line))];
    const shown = new Map(lines.map((line) => [line, this.hide(line)]));
    return answer.replace(/\S.*\[hidden\].*/g, (line) => {
      const twins = twinsOf(line.trim());
      return twins.length === 1 ? twins[0]! : line;
    });
  }
}
