import { serveJob } from '../file-process/serve-job';
import { runMochaFile } from './run-mocha-file';

export const { resolve, load, main } = serveJob(runMochaFile);
