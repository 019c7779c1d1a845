import { RESULT } from '../test/module-mock';
import { remembered, singular, wordsOf } from './names';

/** What English names say about the code behind them. Facts about a package belong in `libraries`. */

/** Matches a camel-case name whose first word is one of these. */
function startsWith(...words: string[]): RegExp {
  return new RegExp(`^(${words.join('|')})(?![a-z])`);
}

const ASKS = 'get|is|has|can';
const SIZES = 'size|length|count';
const CONTENTS = 'value|list|all|keys|values';

const LOOKS_UP = startsWith(ASKS, 'find|filter|count|read|load|fetch|list|exists|all$');
const CHECKS = startsWith('compare|verify|validate|decode|check|parse|search');
const COMPUTES = startsWith('gen|generate|hash|sign|encode|encrypt|decrypt|format|translate|t');
const STORES = startsWith('create|save|insert|update|upsert|add');
const ACTS = startsWith('send|save|write|emit|publish|notify|run|execute|task|operation|action');
const UNUSUAL =
  /\b(loading|pending|fetching|submitting|busy|disabled|errors?|invalid|fail(ed|ure)|done|hidden|readonly|only|empty|child|checked|deleted|removed|archived|banned|blocked|locked|closed|suspended|revoked|expired|cancell?ed|aborted|rejected|destroyed|frozen|unknown|none)( at| on)?$|^(is (fetching|loading)|force|skip|dry run|ignore|disable|no|silent|debug|verbose)\b/;
const READS_ONLY = startsWith(ASKS, 'to|peek|find|contains|includes|equals|compare|clone|copy|valueOf');
const MAY_SHOW_STATE = startsWith(
  ASKS,
  SIZES,
  CONTENTS,
  'to|peek|status|state|current|entries|first|last|top|name|format|snapshot',
);
const SHOWS_STATE = new RegExp(`^(${ASKS})[A-Z]|^(${SIZES}|${CONTENTS}|total|balance|items|toArray)$`);
const ALSO_WRITES = /Or(Create|Set|Add|Insert)|^getNext|And(Increment|Update|Delete|Remove|Replace)/;

/** A collaborator's method that is called for its answer, not for its effect. */
export function looksUp(name: string): boolean {
  return LOOKS_UP.test(name);
}

/** A method that only gives an answer, so that it does not matter how often it is called. */
export function onlyAnswers(name: string): boolean {
  return (LOOKS_UP.test(name) && !ALSO_WRITES.test(name)) || CHECKS.test(name);
}

/** A method that changes nothing outside, so that calling it is no outcome. */
export function hasNoEffect(name: string): boolean {
  return onlyAnswers(name) || name.endsWith('Builder') || (COMPUTES.test(name) && !/^sign(In|Up|Out)/.test(name));
}

/** A method that gives its object in another form. It neither fails nor has an effect. */
export function converts(name: string): boolean {
  return /^(to(String|HexString|ISOString|JSON|Object|Number|Fixed|LowerCase|UpperCase)|valueOf|getTime)$/.test(name);
}

/** A function that is given to an algorithm, to order or tell apart what it works on. */
export function isAlgorithmsTool(name: string): boolean {
  return /^(comparator|compare(Fn|Function)?|cmp|equals|isEqual|less(Than)?|hasher|predicate|keyOf|(get|to)Key|key(Fn|Selector))$|Comparator$/.test(
    name,
  );
}

/** A callback whose name does not say that it is there to be called, as `onDone` and `send` do. */
export function mayOnlyCompute(name: string): boolean {
  return (
    !/^on[A-Z]|^(next|done)$|(listener|handler)$/i.test(name) &&
    !looksUp(name.replace(/^(is|has|get)[A-Z].*/, '')) &&
    !ACTS.test(name)
  );
}

/** A method that writes a record, and so answers with what it was given. */
export function storesRecord(name: string): boolean {
  return STORES.test(name);
}

/** In the ordinary case a flag of such a name is off, and a value of such a name is missing. */
export function isUnusual(name: string): boolean {
  return UNUSUAL.test(wordsOf(name).join(' '));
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

/** A method that gives what belongs to its argument, as `findUser` and `priceOf` do. */
export function answersAbout(name: string): boolean {
  return (
    /^(get|find|has|is)[A-Z]|[a-z](Of|For)$/.test(name) && !ALSO_WRITES.test(name) && !/^(wait|look|ask)/.test(name)
  );
}

export function mayChangeState(name: string): boolean {
  return !READS_ONLY.test(name) && !SHOWS_STATE.test(name);
}

const PRINTS = startsWith('print|display|show|output|dump|help|usage|report(?!Error|Exception|Failure)');
const TRACING = /^(silly|trace|debug|verbose)$/;
const PROBLEM_LOG = /^(warn|error|fatal)$/;

/** A method that a logger has. Other things have an `error` or a `log` too. */
export function logs(method: string): boolean {
  return TRACING.test(method) || PROBLEM_LOG.test(method) || /^(log|info)$/.test(method);
}

/** A function whose output to the terminal is its purpose. */
export function prints(name: string): boolean {
  return PRINTS.test(name);
}

export function logsProblem(method: string): boolean {
  return PROBLEM_LOG.test(method);
}

/** Whether a call writes a message for developers. `owners` are the names of its receiver; an audit trail is no such log. */
export function isLogging(owners: readonly string[], method: string): boolean {
  if (TRACING.test(method) || (method === 'log' && owners.length === 0)) return true;
  return (logs(method) || method === '' || method === RESULT) && namesLog(owners.join('.'));
}

const namesLog = remembered((owner): boolean => {
  const words = wordsOf(owner);
  return !words.includes('audit') && words.some((word) => /^(console|log|logger|logging|debugger)$/.test(word));
});

/** As `isLogging`, for a callee as it is written. */
export function isLoggingCall(callee: string): boolean {
  const [method = '', owner] = callee.split(/[?!]?\./).reverse();
  return isLogging(owner === undefined || owner === 'this' ? [] : [owner], method);
}

/** A parameter or type through which a handler answers a request. */
export function namesResponse(name: string): boolean {
  return /^(res|response|reply|c|ctx)$|(Response|Reply)$/.test(name);
}

export function setsStatus(method: string): boolean {
  return /^(status|sendStatus|code|writeHead)$/.test(method);
}

/** A method of a response that sends it. */
export function sendsResponse(method: string): boolean {
  return /^(json|jsonp|send|sendFile|text|html|end|render|redirect|download)$/.test(method);
}

/** A method that answers yes or no. */
export function isPredicate(method: string): boolean {
  return /^(includes|some|every|has|test|startsWith|endsWith|matches|equals)$|^(is|has|can)[A-Z]/.test(method);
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

const NO_RECORD =
  /^(prisma|knex|redis|storage|database|connection|transaction|query|builder|context|this|self|axios|http|adapter|list|items?|data)$/i;
const KEEPS_RECORDS = /^(service|repository|repo|model|dao|store|table|collection|db)$/;

/** What an owner such as `userRepository`, `orders` or Prisma's `post` keeps. Empty for any other. */
export function recordOf(owner: string): string {
  const words = wordsOf(owner);
  const last = words.findLastIndex((word) => !KEEPS_RECORDS.test(word));
  if (last < words.length - 1) return singular(words.slice(0, last + 1).join(' '));
  const isThing = words.length === 1 && owner.length > 3 && !NO_RECORD.test(owner) && !ROLE.test(owner);
  return isThing ? singular(words[0]!) : '';
}

function lastWordOf(name: string): string {
  return wordsOf(name).at(-1) ?? '';
}

/** A type whose instances a test replaces. A store or a model may as well be plain data. */
export function namesServiceType(name: string): boolean {
  return SERVICE_TYPE.test(lastWordOf(name));
}

/** A type whose instances hold other objects that do the work. */
export function namesHolder(name: string): boolean {
  return /^(context|server|app|application|container|registry|manager|engine|agent|session)$/.test(lastWordOf(name));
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

/** The function that a generated file declares to compare in part, where its assertion library cannot. */
export const MATCH_HELPER = 'assertMatches';

const STUB_METHOD = new RegExp(`^(?:${STUB_METHODS})$`);

export function isStubMethod(method: string): boolean {
  return STUB_METHOD.test(method);
}

/** A name that tells how the code works, and nothing of what it is about. */
export function isMechanical(name: string): boolean {
  return (
    name.length < 3 ||
    /^(idx|index|pos|len|last|first|next|prev|previous|current|cur|tmp|temp|res|ret|result|val|match|found|diff|cmp|acc|str|num|obj|arr|got|out|old|item|entry|element|value|data|\w+Res)$/.test(
      name,
    )
  );
}

/** To send the user elsewhere is how an action ordinarily ends. */
export function redirects(name: string): boolean {
  return /^\w*redirect/i.test(name);
}

/** A class whose name is a part of what it says. */
export function namesMessage(name: string): boolean {
  return /(Event|Command|Query|[a-z]{3}ed)$/.test(name);
}

/** A method by which an aggregate hands over the domain events that it has recorded. */
export function showsEvents(name: string): boolean {
  return /^(pull|release|collect|pending|recorded|domain)\w*Events$/.test(name);
}

/** A method or a class to which code gives a handler for jobs, messages or commands. */
export function takesHandlers(name: string): boolean {
  return /^(on|once|process|consume|subscribe|define|schedule|work|command|hears|action|start|help|event|message|callbackQuery|register\w*|on[A-Z]\w*|\w*(Worker|Consumer|CronJob))$/.test(
    name,
  );
}

/** A method that takes a listener for a named event, to call once or every time. */
export function listens(name: string): boolean {
  return subscribes(name) || name === 'once';
}
