import { parameterAt, type Primitive } from '../../model/subject/shape';
import { RESULT } from '../../model/test/module-mock';
import { lastName } from '../../model/test/reference';
import type { Scenario, Step } from '../../model/test/scenario';
import { childrenOf, type Value } from '../../model/test/value';
import { plural, singular } from '../../model/words/names';
import { baseForm, isVerb } from '../../model/words/verbs';
import { printPrimitive } from '../values/syntax';

export const LONGEST_TEXT = 40;

/** Undefined for a value that is too long for a title. */
export function shortText(value: Primitive): string | undefined {
  const printed = printPrimitive(value);
  const text = typeof value === 'string' ? `"${printed.slice(1, -1).replaceAll("\\'", "'")}"` : printed;
  return text.length <= LONGEST_TEXT ? text : undefined;
}

export function withArticle(noun: string): string {
  return `${/^(?!use|uni|ur[il]|uu|eu)[aeiou]|^h(tm|tt)/i.test(noun) ? 'an' : 'a'} ${noun}`;
}

export function countOf(count: number, noun = 'item'): string {
  return count === 1 ? `one ${noun}` : `${count} ${plural(noun)}`;
}

export function stepName(step: Step): string {
  if (step.kind === 'call') return step.constructs ? 'constructor' : lastName(step.callee);
  return ('member' in step && step.member) || (step.kind === 'method' ? 'the returned function' : 'the callback');
}

/** As `stepName`, but a handler goes by the event that it was registered for. */
export function callName(step: Step): string {
  return step.kind === 'callback' && step.event !== undefined ? `"${step.event}"` : stepName(step);
}

export function listOf(all: readonly string[]): string {
  const parts = [...new Set(all)];
  return parts.length > 2 ? `${parts.slice(0, -1).join(', ')} and ${parts.at(-1)}` : parts.join(' and ');
}

export interface LabelledValue {
  /** Its name with its owner's, such as `orders.save`. */
  label: string;
  value: Value;
  /** The name of the mock that returns it. */
  returnedBy?: string;
}

/** Every value of a scenario with what a title calls it. */
export function labelledValues({ stubs, steps }: Scenario): LabelledValue[] {
  const visit = (value: Value, label: string, returnedBy?: string): LabelledValue[] => {
    const own = label.split('.').at(-1)!;
    const labelOf = (key: string): string => {
      if (key === RESULT) return label;
      if (/^\d+$/.test(key)) return singular(label);
      return returnedBy ? key : `${own}.${key}`;
    };
    const inner =
      value.kind === 'object'
        ? value.entries.flatMap(({ key, value: entry }) => visit(entry, labelOf(key)))
        : childrenOf(value).flatMap((child) =>
            value.kind === 'mock' ? visit(child, `the result of ${own}`, own) : visit(child, singular(label)),
          );
    return [{ label, value, returnedBy }, ...inner];
  };
  const nameOf = (step: Step, index: number): string =>
    ('signature' in step
      ? parameterAt(step.signature, index)?.name
      : (step.kind === 'set' && step.injects?.name) || stepName(step)) ?? 'argument';
  return [
    ...stubs.flatMap(({ seam, mock }) => visit(mock, seam.replace(/^ *(new )?|\.prototype(?=\.)/g, ''))),
    ...steps.flatMap((step) => step.args.flatMap((value, index) => visit(value, nameOf(step, index)))),
  ];
}

const BASE_FORMS: Record<string, string> = { is: 'be', has: 'have', does: 'do', can: 'be able to' };

/** Those that only titles use. */
const OF_TITLES =
  /^(calls|navigates|keeps|empties|includes|sends|emits|stays|becomes|throws|listens|redirects|responds)$/;

/** The further verbs of an outcome, up to its condition, and outside quotes. */
function withBaseForms(rest: string): string {
  return rest.replace(
    /"[^"]*"| (?:when|after|while) .*|(,| and) (does not|[a-z]+s)(?= )/g,
    (all, link?: string, verb = '') => {
      if (verb === 'does not') return `${link} not`;
      return link && (OF_TITLES.test(verb) || isVerb(baseForm(verb))) ? `${link} ${baseForm(verb)}` : all;
    },
  );
}

/** `returns 3` as `should return 3`. A title that starts with no verb is stated as a claim. */
export function startingWith(start: string, title: string): string {
  const [, adverb = '', verb, rest] = /^((?:always|never|only|still) )?(can|[a-z]+[^su\W]s|is)\b(.*)/.exec(title) ?? [];
  if (title.startsWith('does not ')) return `${start} ${withBaseForms(title.slice('does '.length))}`;
  if (verb === undefined) return `${start} hold that ${title}`;
  return `${start} ${adverb}${BASE_FORMS[verb] ?? baseForm(verb)}${withBaseForms(rest!)}`;
}

/** A message in quotes: whole if it is short, or else its first sentence or its first words. */
export function gistOf(message: string): string | undefined {
  const text = message.replace(/[\s:]+$/, '');
  const opening = /^[\w ,'-]{16,50}(?= )/.exec(text)?.[0];
  const start = /^[^"{[]{12,60}?(?=[.:!]( |$))/.exec(text)?.[0] ?? (opening && `${opening}…`);
  const shown = text === '' ? undefined : (shortText(text) ?? (start && `"${start}"`));
  return shown?.slice(1, -1).includes('"') ? undefined : shown;
}
