import { complaintIn } from '../../model/test/failures';
import type { Shapes } from '../../model/subject/shape';
import { childrenOfExpected, LISTENS, type Expected, type Scenario } from '../../model/test/scenario';
import { fingerprint } from '../../model/test/value';
import { thirdPerson } from '../../model/words/verbs';
import { subscribes } from '../../model/words/vocabulary';
import { commandPhrase } from './command-words';
import { queryPhrase } from './domain-words';
import { inWords } from './input-words';
import { differingParts, plainText, type DifferingPart, type ResultWords } from './result-words';
import { listOf, shortText, stepName } from './title-words';
import { reasonIn } from './variant-words';

const MOST_EVENTS = 4;

function holdsFunction(expected: Expected): boolean {
  return (expected.kind === 'any' && expected.type === 'Function') || childrenOfExpected(expected).some(holdsFunction);
}

/** For calls that add or remove listeners. */
function ofListening(method: string, calls: readonly Expected[]): string | undefined {
  if (/^on[A-Z]/.test(method) && subscribes(method)) return `listens for ${inWords(method.slice(2))}`;
  const events = calls.flatMap((call) => childrenOfExpected(call).slice(0, 1)).flatMap((each) => plainText(each) ?? []);
  const named = listOf(events.slice(0, MOST_EVENTS));
  if (named && /^(off|removeListener|removeEventListener)$/.test(method)) return `stops listening for ${named}`;
  return named && (subscribes(method) || method === 'once') ? `listens for ${named}` : undefined;
}

/** A router takes a path whole, or as a list of its segments. */
function ofNavigation(call: Expected | undefined): string {
  if (!call) return 'does not navigate';
  const [target] = childrenOfExpected(call);
  const segments = (target?.kind === 'array' ? target.items : [target]).flatMap((each) =>
    each?.kind === 'literal' ? [String(each.value)] : [],
  );
  return segments.length > 0 ? `navigates to ${segments.join('/').replace(/^\/+/, '/')}` : 'navigates';
}

/** The first argument, or part of one, in which two equally long lists of calls differ. */
function firstDifference(calls: Expected, old: Expected | undefined): DifferingPart | undefined {
  const [part] = differingParts(calls, old);
  if (!part || part.key !== undefined || part.now?.kind !== 'array') return part;
  const [mine, theirs] = [part.now.items, part.old ? childrenOfExpected(part.old) : []];
  const at = mine.findIndex((argument, index) => fingerprint(argument) !== fingerprint(theirs[index]));
  return { now: mine[at], old: theirs[at] };
}

/** Says in words what a mock is called with, beside what it is in the parent. */
export class CallWords {
  constructor(
    private readonly shapes: Shapes,
    private readonly scenario: Scenario,
    private readonly results: ResultWords,
  ) {}

  of(mock: number, calls: Expected, old: Expected | undefined): string {
    const [now, before] = [childrenOfExpected(calls), old ? childrenOfExpected(old) : []];
    const callee = this.results.label(mock);
    const listening = holdsFunction(calls) ? ofListening(callee.split('.').at(-1)!, now) : undefined;
    if (listening) return listening;
    if (/\.navigate(ByUrl)?$/.test(callee)) return ofNavigation(now.at(-1));
    // What `set(key, value)` sends is its second argument.
    const sentIn = (some: Expected[]): Map<string, Expected | undefined> =>
      new Map(
        some
          .map((call) => childrenOfExpected(call)[Number(/\.(set|put)$/.test(callee))])
          .map((argument) => [fingerprint(argument), argument]),
      );
    const [sent, usual] = [sentIn(now), sentIn(before)];
    const novel = [...(sent.size > 0 ? sent : usual)].filter(([key]) => sent.size < 2 || !usual.has(key));
    const telling = novel.length === 1 ? novel[0]![1] : undefined;
    // A text that only the parent sends may be nowhere in this test.
    const isGone =
      now.length === 0 &&
      telling?.kind === 'literal' &&
      !this.results.sourceOf(telling) &&
      !this.results.isConstant(telling);
    const given = telling && !isGone ? this.argumentWords(telling) : undefined;
    const [verb, rest] = this.phrase(mock, calls, given);
    if (now.length === 0) return `does not ${verb} ${rest}`.trim();
    const said = `${thirdPerson(verb)} ${rest}`.trim();
    if (before.length === 0 || (sent.size > 1 && given !== undefined)) return said;
    if (now.length !== before.length)
      return `${said} ${['only once', 'twice'][now.length - 1] ?? `${now.length} times`}`;
    const part = firstDifference(calls, old);
    const isSaid = !part || (part.now === telling && given !== undefined && said.includes(given));
    return isSaid ? said : said + this.partWords(part);
  }

  private phrase(mock: number, calls: Expected, given: string | undefined): [verb: string, rest: string] {
    const [event] =
      this.scenario.steps.find((step) => stepName(step) === LISTENS && step.args[1]?.id === mock)?.args ?? [];
    if (event?.kind === 'literal') return ['emit', shortText(event.value) ?? 'the event'];
    const callee = this.results.label(mock);
    const ofQuery = queryPhrase(this.shapes, this.scenario, mock);
    if (ofQuery) return ofQuery;
    // `queue.send(handler)` may not send anything itself, so the title says "calls queue.send".
    return holdsFunction(calls) ? ['call', callee] : commandPhrase(callee, given);
  }

  private argumentWords(argument: Expected): string | undefined {
    if (this.results.isConstant(argument)) return plainText(argument);
    const complaint = complaintIn(argument);
    const reason = complaint && reasonIn(complaint);
    if (reason) return reason;
    const [verdict] = argument.kind === 'object' ? argument.entries : [];
    if (verdict?.[1].kind === 'literal' && typeof verdict[1].value === 'boolean')
      return `${verdict[0]} ${verdict[1].value}`;
    const isText = argument.kind === 'literal' && typeof argument.value === 'string';
    return this.results.sourceOf(argument)?.replace('the given ', 'the ') ?? (isText ? plainText(argument) : undefined);
  }

  private partWords({ key, now, old }: DifferingPart): string {
    if (!now || (now.kind === 'literal' && now.value === undefined)) return key ? ` without ${key}` : '';
    const value = this.results.sourceOf(now) ?? plainText(now);
    if (!value) return key ? ` with ${old ? 'another' : 'the'} ${inWords(key)}` : '';
    const needsKey = key !== undefined && !value.endsWith(` ${inWords(key)}`);
    return ` with ${needsKey ? `${key} ${value.replace(/^the /, 'from the ')}` : value}`;
  }
}
