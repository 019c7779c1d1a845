import fs from 'node:fs';
import path from 'node:path';
import { UserError } from '../model/errors';
import { ENVIRONMENT_FOLDER_VARIABLE, secretsOf, type Secrets } from '../model/words/secrets';
import { secretsInFiles } from '../project/files/secret-files';
import { environmentPrefixOf, makeTemporaryFolder, removeTemporaryFolder } from '../project/files/temporary-folder';
import type { Project } from '../project/project';
import type { Runner, RunOutcome, ScriptJob, TestJob } from '../runners/runner';
import { builtFile } from './built-file';
import { currentText } from './edits/files';

const OF_THE_RUNNER = /^(UTA|VITEST|JEST|NODE|TS_NODE|TSX)_/;

/** A value that the terminal gave counts only by its name: many of those look like keys. */
function secretsAmong(variables: NodeJS.ProcessEnv, { env = {} }: Pick<TestJob, 'env'>): string[] {
  return Object.entries(variables)
    .filter(([name]) => !(name in env))
    .flatMap(([name, value = '']) => secretsOf(name, value, value !== process.env[name] && !OF_THE_RUNNER.test(name)));
}

/** The secrets that are known before any code has run: those of the terminal, and those in the project's files. */
export function secretsAtRest({ root }: Project, job: Pick<TestJob, 'env'> = {}): string[] {
  return [...secretsAmong(process.env, job), ...secretsInFiles(root)];
}

function notedIn(folder: string): NodeJS.ProcessEnv[] {
  const notes = fs.readdirSync(folder).map((name) => fs.readFileSync(path.join(folder, name), 'utf8'));
  // A process may have ended before it wrote its note.
  return notes.filter((text) => text.endsWith('}')).map((text) => JSON.parse(text) as NodeJS.ProcessEnv);
}

/**
 * The way by which the user's code is run. Each job teaches `secrets` what that code could see, and they are hidden in
 * its outcome as it enters the engine, so that no test, message or report can be made of them. Whoever reads more of a
 * job from a scratch folder passes that through `secrets` too.
 */
export class SecretGate implements Runner {
  constructor(
    private readonly runner: Runner,
    private readonly project: Project,
    private readonly secrets: Secrets,
  ) {}

  runTests(job: TestJob): Promise<RunOutcome> {
    return this.pass(job, job.files, (watched) => this.runner.runTests(watched));
  }

  runScript(job: ScriptJob): Promise<RunOutcome> {
    return this.pass(job, [job.testFile], (watched) => this.runner.runScript(watched));
  }

  close(): Promise<void> {
    return this.runner.close();
  }

  private async pass<Job extends TestJob | ScriptJob>(
    job: Job,
    testFiles: string[],
    run: (job: Job) => Promise<RunOutcome>,
  ): Promise<RunOutcome> {
    const { secrets, project } = this;
    const folder = makeTemporaryFolder(environmentPrefixOf(process.pid));
    const running = run({
      ...job,
      preloads: [builtFile('environment'), ...(job.preloads ?? [])],
      env: { ...job.env, [ENVIRONMENT_FOLDER_VARIABLE]: folder },
      wall: job.wall && { ...job.wall, writable: [...job.wall.writable, folder] },
    }).finally(() => {
      const texts = testFiles.map((file) => currentText(file, job.overlays ?? {}) ?? '');
      const noted = notedIn(folder).flatMap((variables) => secretsAmong(variables, job));
      secrets.learn(secretsAtRest(project, job));
      // A test may set a variable itself.
      secrets.learn(noted.filter((secret) => !texts.some((text) => text.includes(secret))));
      for (const file of testFiles) secrets.spare(`${file}\n${currentText(file, {}) ?? ''}`);
    });
    try {
      return secrets.hideIn(await running);
    } catch (error) {
      if (!(error instanceof UserError) || secrets.countIn(error.message) === 0) throw error;
      const { cause, remedy, headline } = secrets.hideIn(error.trouble);
      throw new UserError(cause, remedy, headline);
    } finally {
      removeTemporaryFolder(folder);
    }
  }
}
