import { wordsOf } from './names';

/** What English names say about the code behind them. Facts about a package belong in `libraries`. */

/** Matches a camel-case name whose first word is one of these. */
function startsWith(...words: string[]): RegExp {
  return new RegExp(`^(${words.join('|')})(?![a-z])`);
}

const ASKS = 'get|is|has|can';
const SIZES = 'size|length|count';
const CONTENTS = 'value|list|all|keys|values';

const LOOKS_UP = startsWith(ASKS, 'find|count|read|load|fetch|list|exists');
const READS_ONLY = startsWith(ASKS, 'to|peek|find|contains|includes|equals|compare|clone|copy|valueOf');
const MAY_SHOW_STATE = startsWith(
  ASKS,
  SIZES,
  CONTENTS,
  'to|peek|status|state|current|entries|first|last|top|name|format|snapshot',
);
const SHOWS_STATE = new RegExp(`^(${ASKS})[A-Z]|^(${SIZES}|${CONTENTS}|total|balance|items|toArray)$`);
const ALSO_WRITES = /Or(Create|Set|Add|Insert)|^getNext|AndIncrement/;

/** A collaborator's method that is called for its answer, not for its effect. */
export function looksUp(name: string): boolean {
  return LOOKS_UP.test(name);
}

/** A method that is worth calling after an action, to see what changed. */
export function mayShowState(name: string): boolean {
  return MAY_SHOW_STATE.test(name) && !ALSO_WRITES.test(name);
}

/** A method whose answer depends on the state alone, so that a pattern may hold the subject to it. */
export function showsState(name: string): boolean {
  return SHOWS_STATE.test(name) && !ALSO_WRITES.test(name);
}

export function showsWholeState(name: string): boolean {
  return /^(to(Array|String|JSON)|getAll|format)$/.test(name);
}

/** A method that says what is held under a key. */
export function answersByKey(name: string): boolean {
  return /^(get|has|contains|includes)$/.test(name);
}

export function mayChangeState(name: string): boolean {
  return !READS_ONLY.test(name) && !SHOWS_STATE.test(name);
}

const ROUTINE_LOG = /^(silly|trace|debug|verbose|log|info)$/;
const PROBLEM_LOG = /^(warn|error|fatal)$/;

export function logsRoutine(method: string): boolean {
  return ROUTINE_LOG.test(method);
}

export function logs(method: string): boolean {
  return ROUTINE_LOG.test(method) || PROBLEM_LOG.test(method);
}

/** Whether a callee, as it is written, is a logger's. `error` and `info` alone may as well be a response's or a query. */
export function isLoggingCall(callee: string): boolean {
  return /(^|\.)(trace|debug|log)$|(console|log|logger|logging)\??\.\w+$/i.test(callee);
}

const SUBSCRIBES = startsWith('on|subscribe|listen|watch|add\\w*Listener');
const KEEPS_CALLBACK = startsWith('once|off|add|remove|register|use');

/** A method that calls its listener on every event from now on. */
export function subscribes(name: string): boolean {
  return SUBSCRIBES.test(name) && !/Once/.test(name);
}

/** A method that stores or forgets the function that it is given, and does not answer through it. */
export function keepsCallback(name: string): boolean {
  return SUBSCRIBES.test(name) || KEEPS_CALLBACK.test(name);
}

const SERVICES = 'service|repository|repo|client|gateway|dao|api|db';
const SERVICE_TYPE = new RegExp(
  `^(${SERVICES}|provider|adapter|logger|mailer|connection|database|socket|transport|publisher|notifier|bus|guard|controller)$`,
);
const SERVICE_EXPORT = new RegExp(`^(${SERVICES}|store|model)s?$`);
const ROLE = new RegExp(
  `^(${SERVICES}|controller|manager|provider|handler|store|cache|queue|parser|builder|guard|resolver|scheduler|observer)$`,
);

function lastWordOf(name: string): string {
  return wordsOf(name).at(-1) ?? '';
}

/** A type whose instances a test replaces. A store or a model may as well be plain data. */
export function namesServiceType(name: string): boolean {
  return SERVICE_TYPE.test(lastWordOf(name));
}

/** An export or a module that stands for the outside world. */
export function namesService(name: string): boolean {
  return SERVICE_EXPORT.test(lastWordOf(name.replace(/\.[cm]?[jt]s$/, '')));
}

/** A word that is name enough for the instance under test. */
export function isRoleWord(word: string): boolean {
  return ROLE.test(word);
}

/** The methods by which Vitest, Jest and Sinon give a mock its answer, as alternatives for a regular expression. */
export const STUB_METHODS =
  '(?:mock(?:Return|Resolved|Rejected)Value|mockImplementation|mockReturnThis)(?:Once)?|returns|returnsThis|resolves|rejects|throws|callsFake';
const STUB_METHOD = new RegExp(`^(?:${STUB_METHODS})$`);

export function isStubMethod(method: string): boolean {
  return STUB_METHOD.test(method);
}
