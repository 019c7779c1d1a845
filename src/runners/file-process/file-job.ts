import type { HostJob } from '../host-protocol';

/** What the process that runs one test file is told. */
export interface FileJob<Options> {
  job: HostJob;
  file: string;
  /** The script's text, when the job is one. */
  script: Record<string, string>;
  /** The files by which Node starts our code. */
  launchers: string[];
  /** The project's own value, without the options that start our loader. */
  nodeOptions: string;
  outcomeFile: string;
  /** Node itself runs TypeScript, with no compiler of the project's. */
  stripsTypes: boolean;
  /** Those of the runner. */
  options: Options;
}

/** The variable that names the file of a `FileJob`. */
export const JOB_VARIABLE = 'UTA_FILE_JOB';
