import type { SubjectFile } from '../../model/subject/subject';
import { actionIndex, childrenOfExpected, type Check, type Scenario } from '../../model/test/scenario';
import { descendants } from '../../model/test/value';
import { isLogging, looksUp, namesResponse, sendsResponse, setsStatus } from '../../model/words/vocabulary';
import type { Execution } from '../../runtime/explore/execution';
import type { MockRecord } from '../../runtime/explore/world-record';
import { slotsOf, type Slot } from '../values/slots';
import { findCheck } from './expectations';

/** The calls by which a handler answered its request or passed it on, in their order. */
export function responseChecks(file: SubjectFile, scenario: Scenario, { checks, world }: Execution): Check[] {
  const action = actionIndex(scenario);
  const slots = slotsOf(file.shapes, scenario).filter(({ step }) => step === action);
  const isResponse = ({ value, name }: Slot): boolean =>
    value.kind === 'object' && [name, file.shapes[value.shape]!.name ?? ''].some(namesResponse);
  const responses = slots.filter(isResponse).map(({ value }) => value);
  if (responses.length === 0) return [];
  const next = slots.filter(({ name, depth }) => name === 'next' && depth === 0).map(({ value }) => value);
  const records = descendants([...responses, ...next])
    .flatMap(({ id }) => world.mocks.get(id ?? -1) ?? [])
    .filter(({ name, calls, owners }) => calls.length > 0 && !looksUp(name) && !isLogging(owners, name));
  const answers = ({ name, calls }: MockRecord): boolean =>
    name === 'next' || setsStatus(name) || (sendsResponse(name) && (calls[0]!.length > 0 || /^(end|send)$/.test(name)));
  return (records.some(answers) ? records : [])
    .toSorted((a, b) => a.lastCall - b.lastCall)
    .flatMap(({ value }) => findCheck(checks, { at: 'calls', of: value.id! }) ?? []);
}

/** Words the outcome from the calls that the double of a response gets. */
export function responseOutcome(checks: readonly Check[], { world }: Execution): string | undefined {
  const sent = checks.flatMap(({ observation, expected }) => {
    const [call] = observation.at === 'calls' ? childrenOfExpected(expected) : [];
    return call && observation.at === 'calls'
      ? [{ name: world.mocks.get(observation.of)!.name, args: childrenOfExpected(call) }]
      : [];
  });
  const [code] = sent.find(({ name }) => setsStatus(name))?.args ?? [];
  if (code?.kind === 'literal') return `responds ${String(code.value)}`;
  if (sent.some(({ name }) => name === 'redirect')) return 'redirects';
  if (sent.some(({ name }) => sendsResponse(name))) return 'responds 200';
  const next = sent.find(({ name }) => name === 'next');
  return next && (next.args.length > 0 ? 'passes the error to next' : 'calls next');
}
