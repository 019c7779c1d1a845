import { ORIGIN } from '../../model/subject/request-parts';
import type { Shapes } from '../../model/subject/shape';
import type { SubjectFile } from '../../model/subject/subject';
import { lastName } from '../../model/test/reference';
import {
  actionIndex,
  actionOf,
  ALL_FIELDS,
  childrenOfExpected,
  entryOf,
  textsIn,
  valuesOf,
  type Check,
  type Expected,
  type Observation,
  type Step,
} from '../../model/test/scenario';
import type { TestCase } from '../../model/test/test-case';
import { descendants, fingerprint } from '../../model/test/value';
import { wordsOf } from '../../model/words/names';
import { isVerb, runsWhatItIs } from '../../model/words/verbs';
import { hasNoEffect } from '../../model/words/vocabulary';
import { readsResponse } from '../values/readings';
import { CallWords } from './call-words';
import { codeOf, cookieWords, errorTextOf, eventWords } from './domain-words';
import { fieldWords } from './field-words';
import { inWords } from './input-words';
import { differingParts, plainText, ResultWords } from './result-words';
import { gistOf, listOf, shortText, withArticle } from './title-words';

/** The header of `NextResponse.next()`, by which a middleware lets the request go on. */
const GOES_ON = 'x-middleware-next';
const SHOWS_ALL = /^to[A-Z]|^getAll$/;

function classOf(expected: Expected): string {
  if (expected.kind === 'made') return lastName(expected.callee);
  return expected.kind === 'error' ? expected.className : 'Error';
}

/** An error's message, or else the first text in its data, if that is short. */
function reasonOf(expected: Expected, inputs: readonly string[]): string | undefined {
  const message = (expected.kind === 'error' && expected.message) || textsIn(expected)[0];
  // Drops the "parseDate: " of "parseDate: invalid month".
  const text = message?.replace(/^[A-Za-z]+(\.[a-z]+|[A-Z][a-z]+|\(\))+: (?=\w)/, '');
  // Drops the input from "no such user: ada".
  const [general, detail] = text?.split(/: (.*)/) ?? [];
  if (general && general.length > 8 && inputs.some((input) => detail?.includes(input))) return shortText(general);
  return text ? gistOf(text) : undefined;
}

function locationOf(response: Expected | undefined): string | undefined {
  const [status, location] = [entryOf(response, 'status'), entryOf(entryOf(response, 'headers'), 'location')];
  const isRedirect = status?.kind === 'literal' && /^3/.test(String(status.value));
  return isRedirect && location?.kind === 'literal' ? String(location.value) : undefined;
}

/** Says in words what one check of a test shows. Each phrase starts with a verb. */
export class EffectWords {
  readonly results: ResultWords;
  private readonly action: Step;
  private readonly shapes: Shapes;

  constructor(
    file: SubjectFile,
    private readonly test: TestCase,
    private readonly siblings: readonly TestCase[],
  ) {
    this.results = new ResultWords(file, test);
    this.shapes = file.shapes;
    this.action = actionOf(test.scenario);
  }

  get isAsync(): boolean {
    return this.test.runs[actionIndex(this.test.scenario)]!.ending === 'awaited';
  }

  /** `old` is what the parent shows in the same place. */
  of({ observation, expected }: Check, old?: Expected): string {
    switch (observation.at) {
      case 'thrown':
        return this.failure(expected);
      case 'result':
        return this.status(expected, old) ?? this.refusal(expected, old) ?? this.results.difference(expected, old);
      case 'calls':
        if (observation.as === 'log')
          return childrenOfExpected(expected).length > 0 ? 'logs the problem' : 'logs no problem';
        return new CallWords(this.shapes, this.test.scenario, this.results).of(observation.of, expected, old);
      case 'value':
        return `${observation.unchanged ? 'does not change' : 'updates'} the ${inWords(this.results.label(observation.of).split(/[. ]/).at(-1)!)}`;
      case 'member':
        return this.state(observation, expected, old);
    }
  }

  /** Whether a check is of calls that are made for their effect. */
  isCommand({ observation }: Check): boolean {
    if (observation.at !== 'calls' || observation.as) return false;
    const [method = '', owner = ''] = this.results.label(observation.of).split('.').toReversed();
    return !hasNoEffect(method) && !(runsWhatItIs(method) && isVerb(wordsOf(owner)[0] ?? '') && hasNoEffect(owner));
  }

  private failure(expected: Expected): string {
    if (expected.kind === 'same') return this.passedOn();
    const className = classOf(expected);
    const destination = /^\w*[rR]edirect to (.{1,60})$/.exec(
      expected.kind === 'made' && expected.args[0]?.kind === 'literal' ? String(expected.args[0].value) : '',
    );
    if (destination) return `redirects to ${destination[1]}`;
    const inputs = descendants(valuesOf(this.test.scenario)).flatMap((value) =>
      value.kind === 'literal' && value.value ? [String(value.value)] : [],
    );
    const verb = this.isAsync ? 'rejects with' : 'throws';
    const isLikeIt = ({ observation, expected: other }: Check): boolean =>
      observation.at === 'thrown' && classOf(other) === className && reasonOf(other, []) !== reasonOf(expected, []);
    const tellsApart = className !== 'Error' && !this.siblings.some(({ checks }) => checks.some(isLikeIt));
    const reason =
      codeOf(expected, className) ??
      (tellsApart ? className : (reasonOf(expected, inputs) ?? className.replace(/^Error$/, '')));
    return reason ? `${verb} ${reason}` : verb.replace(' with', '');
  }

  /** A result that carries an error's text is known by that, whatever else it holds. */
  private refusal(expected: Expected, old: Expected | undefined): string | undefined {
    const text = errorTextOf(expected);
    const reason = text && fingerprint(text) !== fingerprint(errorTextOf(old)) ? reasonOf(text, []) : undefined;
    return reason && `returns error ${reason}`;
  }

  private status(expected: Expected, old: Expected | undefined): string | undefined {
    const key = readsResponse(this.test.runs[actionIndex(this.test.scenario)]!) ? 'status' : 'statusCode';
    const [now, before] = [expected, old].map((each) =>
      each?.kind === 'object' ? each.entries.find(([name]) => name === key)?.[1] : undefined,
    );
    const location = key === 'status' ? locationOf(expected) : undefined;
    if (location !== undefined && location !== locationOf(old)) return `redirects to ${location.replace(ORIGIN, '')}`;
    const passesOn = (response: Expected | undefined): boolean =>
      entryOf(entryOf(response, 'headers'), GOES_ON) !== undefined;
    if (passesOn(expected) && !passesOn(old)) return 'lets the request through';
    return now && plainText(now) && fingerprint(now) !== fingerprint(before) ? `responds ${plainText(now)}` : undefined;
  }

  /** An error that is passed on, with the fields that the code has added to it. */
  private passedOn(): string {
    const { scenario, checks } = this.test;
    const fields = checks.find(({ observation }) => observation.at === 'member' && observation.member === ALL_FIELDS);
    const given = descendants(valuesOf(scenario)).flatMap((value) => (value.kind === 'object' ? value.entries : []));
    const keys = fields?.expected.kind === 'object' ? fields.expected.entries.map(([key]) => key) : [];
    const added = keys.filter((key) => !given.some((entry) => entry.key === key));
    return added.length > 0 ? `passes the error on with ${listOf(added)}` : 'passes the error on';
  }

  private state(
    { of, member, args, unchanged, isWritten }: Observation & { at: 'member' },
    expected: Expected,
    old: Expected | undefined,
  ): string {
    if (member === ALL_FIELDS) return this.passedOn();
    const recorded = unchanged ? undefined : eventWords(expected);
    if (recorded) return recorded;
    const [part] = SHOWS_ALL.test(member) && old ? differingParts(expected, old) : [];
    if (part?.key !== undefined && part.now && !unchanged)
      return this.state({ at: 'member', of, member: part.key }, part.now, undefined);
    const value = plainText(expected);
    const name = args ? inWords(member.replace(/^get(?=[A-Z])/, '')) : member;
    const isEmpty = /^(array|object|made)$/.test(expected.kind) && childrenOfExpected(expected).length === 0;
    if (of === this.action.id) {
      const named = value ? `${name} ${value}` : (this.results.sourceOf(expected) ?? `its ${name}`);
      const detail =
        SHOWS_ALL.test(member) || /^(get|unwrap|getValue)$/.test(member) ? this.results.describe(expected) : named;
      if (this.action.kind === 'call' && this.action.createsSubject)
        return isEmpty ? 'starts empty' : `starts with ${detail}`;
      return `returns ${withArticle(this.results.noun ?? 'result')} with ${detail}`;
    }
    const [key] = args ?? [];
    if (isWritten && key?.kind === 'literal') return cookieWords(String(key.value), expected, unchanged);
    if (key) {
      const isOwn = [key, ...this.action.args.slice(0, 1)].every((each) =>
        each.kind === 'same'
          ? each.of === this.action.args[0]?.id
          : fingerprint(each) === fingerprint(this.action.args[0]),
      );
      const entry = isOwn ? 'the entry' : 'an earlier entry';
      const isGone = expected.kind === 'literal' && !expected.value;
      if (unchanged) return isGone ? `does not add ${entry}` : `keeps ${entry}`;
      return isGone ? `drops ${entry}` : `stores ${entry}`;
    }
    if (SHOWS_ALL.test(member) && unchanged) return 'changes nothing';
    if (SHOWS_ALL.test(member)) return isEmpty ? 'leaves it empty' : `leaves it as ${this.results.describe(expected)}`;
    if (/^is[A-Z]/.test(member) && expected.kind === 'literal' && !isWritten)
      return `${unchanged ? 'stays' : 'becomes'} ${expected.value ? '' : 'not '}${inWords(member.slice(2))}`
        .replace('becomes not', 'is no longer')
        .replace('stays not', 'is still not');
    if (unchanged) return value ? `leaves ${name} at ${value}` : `does not change ${name}`;
    if (isEmpty) return `empties ${name}`;
    const ofField = value ? undefined : fieldWords(this.test.scenario, member, expected);
    if (ofField) return ofField;
    const source = this.results.sourceOf(expected);
    if (args && isVerb(name) && (value || source)) return `makes ${member}() return ${source ?? value}`;
    return value || source ? `sets ${name} to ${source ?? value}` : `updates ${name}`;
  }
}
