import type { ParsedFiles } from '../analysis/compiler/parsed-files';
import type { Program } from '../analysis/compiler/program';
import { Secrets } from '../model/words/secrets';
import type { Project } from '../project/project';
import type { Runner } from '../runners/runner';
import { startRunner } from '../runners/start-runner';
import { SecretGate } from './secret-gate';

/** What stays warm between commands: the parsed files and a runner for each project. */
export class Workspace {
  private readonly runners = new Map<string, Runner>();
  private parsed = new Map<string, ParsedFiles>();

  constructor(readonly secrets: Secrets = new Secrets()) {}

  /** A workspace with the same parsed files and secrets, and runners of its own, so that it can work beside this one. */
  sibling(): Workspace {
    const sibling = new Workspace(this.secrets);
    sibling.parsed = this.parsed;
    return sibling;
  }

  /** Every file that was parsed is kept until now. Work under way goes on with those it has. */
  forgetParsedFiles(): void {
    this.parsed.clear();
  }

  /** Returns at once; the runner starts in its own process. */
  runnerFor(project: Project): Runner {
    const key = JSON.stringify([project.root, project.runner]);
    const runner = this.runners.get(key) ?? new SecretGate(startRunner(project), project, this.secrets);
    this.runners.set(key, runner);
    return runner;
  }

  /** The compiler is loaded on first use, so that commands without it start quickly and a runner can start beside it. */
  async programFor(project: Project, overlays?: Record<string, string>): Promise<Program> {
    const { Program } = await import(/* webpackChunkName: "compiler" */ '../analysis/compiler/program');
    const { ParsedFiles } = await import(/* webpackChunkName: "compiler" */ '../analysis/compiler/parsed-files');
    const key = project.tsconfig ?? project.root;
    const files = this.parsed.get(key) ?? new ParsedFiles(project);
    this.parsed.set(key, files);
    return new Program(files, overlays);
  }

  /** Ends the runners. Later work starts new ones. */
  async close(): Promise<void> {
    const runners = [...this.runners.values()];
    this.runners.clear();
    await Promise.all(runners.map((runner) => runner.close()));
  }
}
