import { dottedName } from '../../model/reference';
import { actionOf, type TestCase } from '../../model/scenario';
import { childrenOf, descendants, isFailure, type Value } from '../../model/value';
import { countOf, labelledValues, shortText } from './title-words';

function stateOf(value: Value): string | undefined {
  if (value.kind === 'array') return value.items.length === 0 ? 'is empty' : `has ${countOf(value.items.length)}`;
  if (value.kind === 'reference') return `is ${value.reference.path.at(-1) ?? dottedName(value.reference)}`;
  if (value.kind !== 'literal') return undefined;
  const text = value.value === '' ? 'empty' : shortText(value.value);
  return text && `is ${text}`;
}

/** What only goes into making another input, or into a callback, and has no name that a reader would know. */
function ingredientsOf(values: readonly Value[]): Value[] {
  return descendants(
    values.flatMap((value) => {
      if (value.kind === 'mock') return value.behaviors.flatMap((each) => ('args' in each ? each.args : []));
      return value.kind === 'call' && value.signature ? childrenOf(value) : [];
    }),
  );
}

/** A test's plain inputs in words, the action's own first. */
export function inputsOf({ scenario }: TestCase): string[] {
  const values = labelledValues(scenario);
  const action = actionOf(scenario);
  const own = values.filter(({ value }) => action.args.includes(value));
  const others = values.filter((each) => !own.includes(each)).reverse();
  const thrown = descendants(
    values.flatMap(({ value }) =>
      value.kind === 'mock' ? value.behaviors.filter(isFailure).map((each) => each.value) : [],
    ),
  );
  const unnamed = new Set([...thrown, ...ingredientsOf(values.map(({ value }) => value))]);
  const messages = thrown.flatMap((value) =>
    value.kind === 'literal' && typeof value.value === 'string' && shortText(value.value)
      ? [`when the error is ${shortText(value.value)}`]
      : [],
  );
  const states = [...own, ...others].flatMap(({ label, value }) =>
    stateOf(value) && !unnamed.has(value)
      ? [`when ${label} ${stateOf(value)}`.replace(/the result of (\S+) is (?!empty)/, '$1 returns ')]
      : [],
  );
  const lacks = values.flatMap(({ label, value }) =>
    value.kind === 'object' ? (value.absent ?? []).map((key) => `when ${label} has no ${key}`) : [],
  );
  const omitted =
    'signature' in action ? action.signature.parameters.slice(action.args.length, action.args.length + 1) : [];
  return [...messages, ...states, ...lacks, ...omitted.map(({ name }) => `when ${name} is omitted`)];
}

/** The argument that sets a test apart, if it is the only input that none of its siblings has. Of several, any might be idle. */
export function decidingInput(test: TestCase, siblings: readonly TestCase[]): string | undefined {
  const common = new Set(siblings.filter((other) => other !== test).flatMap(inputsOf));
  const own = inputsOf(test).filter((input) => !common.has(input));
  const action = actionOf(test.scenario);
  const names = 'signature' in action ? action.signature.parameters.map(({ name }) => name) : [];
  const isArgument = names.some((name) => own[0]?.startsWith(`when ${name} `));
  return siblings.length > 1 && own.length === 1 && isArgument ? own[0] : undefined;
}
