import { SEARCH_GLOBAL } from '../model/subject/sites';

const PROBE_CALL = new RegExp(`${SEARCH_GLOBAL}\\.\\w+(\\(\\.\\.\\.\\))?`, 'g');
const RUNNER_IMPORT = /__vi(te_ssr)?_import_\d+__\./g;

/** An error's message without the names that probes and runners put in the code. V8 words an unnamed value so itself. */
export function plainMessage(message: string): string {
  return message.replace(PROBE_CALL, '(intermediate value)').replace(RUNNER_IMPORT, '');
}
