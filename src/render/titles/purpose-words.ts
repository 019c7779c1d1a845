import { optionOfKind, type Member } from '../../model/subject/shape';
import type { Callable, SubjectFile } from '../../model/subject/subject';
import { complaintIn, failureClassOf } from '../../model/test/failures';
import {
  actionIndex,
  actionOf,
  childrenOfExpected,
  valuesOf,
  type Scenario,
  type Step,
} from '../../model/test/scenario';
import type { TestCase } from '../../model/test/test-case';
import { childrenOf, descendants } from '../../model/test/value';
import { wordsOf } from '../../model/words/names';
import { identifies } from '../../model/words/plausible-samples';
import { baseForm, isVerb, onlyGives, runsWhatItIs, thirdPerson } from '../../model/words/verbs';
import { isPredicate, onlyAnswers, recordOf } from '../../model/words/vocabulary';
import type { EffectWords } from './effect-words';
import { inWords, nounOfType } from './input-words';
import { plainText } from './result-words';
import { listOf, shortText, stepName } from './title-words';

const LONGEST_SUMMARY = 70;

function declarationOf({ subjects }: SubjectFile, { subject }: Scenario, step: Step): Callable | Member | undefined {
  const { callables, instances } = subjects[subject]!;
  return [...callables, ...(instances?.members ?? [])].find(({ name }) => name === stepName(step));
}

/** A doc comment's first sentence, if it says with a verb what every call does. */
function ofSummary(summary: string | undefined): string | undefined {
  const [first = '', ...rest] = summary?.split(' ') ?? [];
  const verb = [first.toLowerCase(), baseForm(first.toLowerCase())].find(isVerb);
  const isPlain =
    /^[\w ,'-]+$/.test(summary ?? '') &&
    !/\b(if|when|while|after|then|should|whether|and|or|unless|otherwise|optional(ly)?)\b/i.test(summary!);
  return verb && isPlain && rest.length > 0 && summary!.length <= LONGEST_SUMMARY
    ? [thirdPerson(verb), ...rest].join(' ')
    : undefined;
}

/** The words of a name with its verb first: `xmlParser` parses the xml, and `postProcess` processes. */
function verbFirst(words: string[]): string[] {
  const [first = '', second = ''] = words;
  if (/^(pre|post)$/.test(first) && isVerb(second)) return words.slice(1);
  const stem = /^(.+)[eo]r$/.exec(words.at(-1) ?? '')?.[1];
  const done = stem && !isVerb(first) && !onlyAnswers(first) ? [stem, `${stem}e`].find(isVerb) : undefined;
  return done && words.length > 1 ? [done, ...words.slice(0, -1)] : words;
}

/** What follows the verb of a name: `orderById` is "the order by id", and `in` stays as it is. */
function objectOf(words: readonly string[]): string {
  const own = words.filter((word) => !/^(sync|async)$/.test(word));
  const isBare =
    own.length === 0 ||
    /^(in|out|up|down|back|away|over|off|on|to|from|by|for|with|as|all|if|and|or|at|one|many)$/.test(own[0]!);
  return (isBare ? own : ['the', ...own]).join(' ').replace(/(\d) /g, '$1');
}

/** Says what a member does, for the title of its baseline: from its doc comment, its name, its commands and its result. */
export function purposeWords(file: SubjectFile, test: TestCase, effects: EffectWords): string {
  const { scenario, checks } = test;
  const { results } = effects;
  const action = actionOf(scenario);
  const [main] = checks;
  const resultCheck = checks.find(({ observation }) => observation.at === 'result');
  const result = resultCheck?.expected;
  const commands = checks
    .filter((check) => effects.isCommand(check) && childrenOfExpected(check.expected).length > 0)
    .map((check) => effects.of(check));
  const isCreation = action.kind === 'call' && action.createsSubject;
  const isFailure =
    result?.kind === 'made' && result.variant
      ? result.variant === 'failure'
      : result && (failureClassOf(result) ?? complaintIn(result));
  if (isFailure) return effects.of(resultCheck!);
  if (main && (main.observation.at === 'thrown' || (isCreation && main.observation.at === 'member')))
    return effects.of(main);
  if (isCreation)
    return result?.kind === 'object' && result.entries.length > 0
      ? `sets its ${listOf(result.entries.slice(0, 3).map(([key]) => key))}`
      : (commands[0] ?? 'can be constructed');
  if (action.kind === 'method' && action.member === undefined && main?.observation.at === 'result')
    return `returns a function that ${effects.of(main)}`;
  if (action.kind === 'callback' || action.kind === 'set' || (action.kind === 'method' && action.member === undefined))
    return listOf(commands.slice(0, 2)) || (main ? effects.of(main) : 'does not throw');
  const isVerdict =
    results.isConstant(result) &&
    commands.length === 0 &&
    checks.length === checks.filter(({ observation }) => observation.at !== 'member').length;
  const summary = ofSummary(declarationOf(file, scenario, action)?.summary);
  if (summary && !isVerdict) return summary;
  const elapsedMs = test.runs[actionIndex(scenario)]!.elapsedMs;
  if (elapsedMs > 0 && checks.length === 1 && result?.kind === 'literal' && result.value === undefined)
    return `resolves after ${elapsedMs} ms`;
  const subject = file.subjects[scenario.subject]!;
  const useCase = wordsOf(subject.name).filter((word) => !/^(use|case|handler|command|service|interactor)$/.test(word));
  const isUseCase = runsWhatItIs(stepName(action)) && isVerb(useCase[0] ?? '');
  const [first = '', ...rest] = isUseCase
    ? useCase
    : verbFirst(wordsOf(stepName(action).replace(/(Fn|Function)$/, '')));
  const parameters = 'signature' in action ? action.signature.parameters : [];
  // In `sanitize(log, value)`, the logger is not what is sanitized.
  const argument =
    parameters.find(({ shape }) => optionOfKind(file.shapes, shape, 'object')?.role !== 'collaborator') ??
    parameters[0];
  const isPlural = result?.kind !== undefined && rest.length === 0 && action.args.length === 0 && first.endsWith('s');
  const verb = isPlural || rest.join() === 'of' ? undefined : [first, baseForm(first)].find(isVerb);
  const [, source, product] = /^(.+) to (.+)$/.exec([first, ...rest].join(' ')) ?? [];
  if (!verb && result && source) return `converts the ${source} to ${product}`;
  const status = main?.observation.at === 'result' ? effects.of(main) : '';
  const isYesOrNo = result?.kind === 'literal' && typeof result.value === 'boolean';
  if (isYesOrNo && isPredicate(stepName(action))) return effects.of(resultCheck!);
  if (
    /^(responds \d|redirects|lets the request)/.test(status) ||
    (isVerdict && (!verb || onlyAnswers(first) || isYesOrNo))
  )
    return status || effects.of(main!);
  const given =
    action.args.length === 1 && action.args[0]!.kind === 'literal' ? shortText(action.args[0]!.value) : undefined;
  if (given && result && checks.length === 1 && plainText(result) === given) return `returns ${given} as it is`;
  // `adults(18)` does not turn 18 into the names that a stub has listed.
  const isAnswered = descendants(valuesOf(scenario)).some(
    (value) => value.kind === 'mock' && childrenOf(value).length > 0,
  );
  const shown = result && !isAnswered && !results.sourceOf(result) && plainText(result);
  if (
    given &&
    !given.slice(1, -1).includes('"') &&
    shown &&
    checks.length === 1 &&
    typeof (result as { value: unknown }).value !== 'number'
  )
    return `turns ${given} into ${shown}`;
  if (!verb || onlyGives(first) || action.kind === 'get') {
    const named = (verb ? rest : [first, ...rest]).filter((word) => !/^(sync|async|to|one|many|use)$/.test(word));
    const by = named.indexOf('by');
    const thing =
      (by < 0 ? named : named.slice(0, by))
        .join(' ')
        .replace(/(^| )(for|of|from)$/, '')
        .replace(/ (in|at|with|as)$/, (end) => (argument ? `${end} the given ${inWords(argument.name)}` : ''))
        .replace(/^(?=(with|for|of|from|in|at) )/, `${results.noun ?? 'result'} `)
        .replace(/^symbol .*/, 'items')
        .replace(/^all$/, '') ||
      (results.noun ?? (verb === 'query' ? verb : undefined));
    const key = by < 0 ? '' : ` with the given ${named.slice(by + 1).join(' ')}`;
    // A one-word name that is not among our verbs is still taken for one if the member sends commands, and those word
    // the title.
    if (!verb && rest.length === 0 && commands.length > 0 && (result?.kind === 'object' || results.isConstant(result)))
      return listOf([...commands.slice(-2), effects.of(main!)]);
    if (result && thing)
      return listOf([
        ...commands.filter((command) => command.includes(' ') && !command.startsWith('calls ')).slice(0, 1),
        `${results.verb} ${thing.startsWith('all ') ? '' : 'the '}${thing}${key}`,
      ]);
    return listOf(commands.slice(0, 2)) || (main ? effects.of(main) : 'does not throw');
  }
  const owner = recordOf(subject.name);
  const implied =
    argument &&
    (nounOfType(optionOfKind(file.shapes, argument.shape, 'object')?.name)?.replace(`${verb} `, '') ??
      inWords(argument.name));
  const thing =
    (implied &&
    !identifies(implied) &&
    implied.length > 2 &&
    implied !== verb &&
    !/^(dto|data|input|options|params|props)$/.test(implied)
      ? implied
      : undefined) ??
    ((owner !== verb && owner) ||
      (/\bid$/.test(implied ?? '') && implied!.replace(/ ?\bid$/, '')) ||
      (results.noun?.startsWith(verb) ? undefined : results.noun) ||
      (verb === 'create' ? inWords(subject.name) : undefined));
  const isOpenEnded = /^(on|to|from|by|for|with|as|at)$/.test(rest.at(-1) ?? '') && implied;
  const own = [thirdPerson(verb), objectOf(rest) || (thing && `the ${thing}`), isOpenEnded && `the ${implied}`]
    .filter(Boolean)
    .join(' ');
  const further = commands.filter(
    (command) => !command.startsWith(`${thirdPerson(verb)} `) && !command.startsWith('calls '),
  );
  const state = checks.find(({ observation }) => observation.at === 'member' && !observation.args?.length);
  const isHandler = runsWhatItIs(verb);
  const hasVerdict =
    results.isConstant(result) ||
    (result?.kind === 'object' &&
      result.entries.some(
        ([, value]) =>
          results.isConstant(value) &&
          value.kind === 'literal' &&
          typeof value.value === 'string' &&
          value.value !== '',
      ));
  const returned = result && hasVerdict ? [effects.of(resultCheck!)] : [];
  if (isHandler && main)
    return listOf([...(further.length > 0 ? further : commands).slice(0, 2), ...returned]) || effects.of(main);
  const shownOtherwise = own.includes(' ') || !state ? returned : [effects.of(state)];
  const consequences = further.length > 0 ? further.slice(-2) : shownOtherwise;
  const object = / (the .*)/.exec(own)?.[1];
  return listOf([
    own,
    ...consequences.map((each) => (object && each.endsWith(` ${object}`) ? each.replace(object, 'it') : each)),
  ]);
}
