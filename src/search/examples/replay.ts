import type { RecordedCall, Seen } from '../../model/exchange/examples';
import { arityOf, optionOfKind, type Signature } from '../../model/subject/shape';
import { lastName } from '../../model/test/reference';
import type { Scenario, Step } from '../../model/test/scenario';
import { fingerprint } from '../../model/test/value';
import { PINNED_RANDOM } from '../../model/words/samples';
import { attempt, isSteady, type Case } from '../case';
import { findCheck } from '../oracle/expectations';
import type { Search } from '../search';
import { onPinnedClock } from './clock';
import { ReplayFiller } from './replay-filler';
import { requestParts, takesRequestParts } from './requests';
import { fieldOf, SeenValues } from './seen-values';
import type { Story, Use } from './stories';

/** A list is cut to this many items where the code takes the same way without the rest. */
const FEW_ITEMS = 3;

interface Manner {
  movesAll: boolean;
  mostItems: number;
  earlier: Use[];
}

function signatureFor(signatures: readonly Signature[], { args: { length } }: RecordedCall): Signature {
  const fits = (each: Signature): boolean => arityOf(each) <= length && length <= each.parameters.length;
  return signatures.find(fits) ?? signatures[0]!;
}

/** Writes one story as a scenario. */
class Script {
  readonly scenario: Scenario;
  readonly values: SeenValues;

  constructor(
    private readonly search: Search,
    private readonly story: Story,
    mostItems: number,
  ) {
    const { subject, call } = story;
    const environment = call.environment.filter(({ name }) =>
      search.file.environment.some((each) => each.name === name),
    );
    this.scenario = { subject, steps: [], stubs: [], environment, random: PINNED_RANDOM };
    this.values = new SeenValues(search.plausible(), mostItems, call.answers);
  }

  /** False if no test can make its call. */
  write(): boolean {
    const { story, scenario } = this;
    const { callable, making, call, member } = story;
    if (!callable) scenario.steps.push(...this.construction());
    scenario.steps.push(...story.earlier.map((use) => this.stepOf(use)));
    if (callable ?? member) scenario.steps.push(this.stepOf(callable && making ? { callable, call: making } : story));
    if (!callable || !making) return true;
    const step = this.search
      .plausibleScenarios()
      .actionsOnResult(scenario)
      .find((each) => each.kind === 'method' && (each.member === undefined || each.member === call.name));
    if (step?.kind === 'method')
      scenario.steps.push({ ...step, args: this.values.arguments(call.args, step.signature) });
    return step !== undefined;
  }

  private stepOf({ call, callable, member }: Use): Step {
    const { maker, file } = this.search;
    const signatures = callable?.signatures ?? optionOfKind(file.shapes, member!.shape, 'function')!.signatures;
    const signature = signatureFor(signatures, call);
    const isRequest = file.subjects[this.story.subject]!.kind?.isServed && takesRequestParts(signature);
    const args = isRequest
      ? this.values.accepted(requestParts(file.shapes, call, signature), signature)
      : this.values.arguments(call.args, signature);
    const step = { id: maker.newId(), signature, args };
    return callable
      ? { ...step, kind: 'call', callee: callable.callee, constructs: false, createsSubject: false }
      : { ...step, kind: 'method', on: this.scenario.steps[0]!.id, member: member!.name };
  }

  private construction(): Step[] {
    const { values, search } = this;
    const { subject, making, receiver } = this.story;
    const { creators } = search.file.subjects[subject]!.instances!;
    const [first, ...injections] = search.plausibleScenarios().constructionOf(subject).steps;
    const named = creators.filter(
      ({ callee, constructs }) => making && (constructs ? making.constructs : lastName(callee) === making.name),
    );
    const signature =
      making && named.length > 0
        ? signatureFor(
            named.map((each) => each.signature),
            making,
          )
        : undefined;
    const creator = named.find((each) => each.signature === signature) ?? creators[0]!;
    const given: Seen[] | undefined = signature
      ? making!.args
      : receiver && values.argumentsFromFields(receiver, creator.signature);
    const args = given && values.arguments(given, creator.signature, 0, true);
    const injected = (step: Step): Step => {
      const injects = step.kind === 'set' ? step.injects : undefined;
      const field = injects && receiver && (fieldOf(receiver, injects.member) ?? fieldOf(receiver, injects.name));
      const want = injects && { slot: injects.shape, name: injects.name, depth: 0, isDependency: true };
      return field ? { ...step, args: [values.value(field.value, want!)] } : step;
    };
    return [
      args ? { kind: 'call', id: first!.id, ...creator, createsSubject: true, args } : first!,
      ...injections.map(injected),
    ];
  }
}

async function replayed(
  search: Search,
  told: Story,
  { movesAll, mostItems, earlier }: Manner,
): Promise<Case | undefined> {
  const pinned = (call: RecordedCall): RecordedCall => onPinnedClock({ ...call, now: told.call.now }, movesAll);
  const story = {
    ...told,
    call: pinned(told.call),
    making: told.making && pinned(told.making),
    earlier: earlier.map((use) => ({ ...use, call: pinned(use.call) })),
  };
  const script = new Script(search, story, mostItems);
  if (!script.write()) return undefined;
  const { scenario, values } = script;
  const before = told.making === told.call ? [] : [story.making ?? [], story.earlier.map(({ call }) => call)].flat();
  const answers = [...before, story.call].flatMap((call) => call.answers);
  const filler = new ReplayFiller(search.plausible(scenario), scenario, values, answers);
  // An import that the recorded test had mocked is stubbed again, since the real one may answer otherwise.
  for (const { key, callee, stub } of search.file.seams)
    if (
      stub !== 'never' &&
      answers.some(({ name, isOfMock, isDirect }) => isOfMock && isDirect && name === lastName(callee))
    )
      scenario.stubs.push({ seam: key, mock: filler.stub(key) });
  const execution = await search.tryOut(scenario, filler, { learn: true });
  if (!execution) return undefined;
  scenario.stubs = scenario.stubs.filter(({ seam }) => execution.seams.has(seam));
  return (await attempt(search, scenario)).found;
}

/** 0 if it ends otherwise than in the run, and 2 if a plain result is the same too. */
function likenessOf(each: Case | undefined, { outcome }: RecordedCall): number {
  if (!each || !outcome) return each ? 2 : 0;
  const { threw, checks } = each.execution;
  if (threw !== (outcome.does === 'throw' || outcome.does === 'reject')) return 0;
  const result = findCheck(checks, { at: 'result' })?.expected;
  return result?.kind !== 'literal' || result.value === outcome.value ? 2 : 1;
}

/** The story as a case with doubles in place of all that reaches outside. Undefined if it does not end as it did in the run. */
export async function replay(search: Search, story: Story): Promise<Case | undefined> {
  let manner: Manner = { movesAll: false, mostItems: Infinity, earlier: story.earlier };
  let best = await replayed(search, story, manner);
  const change = async (other: Partial<Manner>, isBetter: (each: Case) => boolean): Promise<void> => {
    const found = await replayed(search, story, { ...manner, ...other });
    if (found && isBetter(found)) [best, manner] = [found, { ...manner, ...other }];
  };
  const likeness = (each: Case | undefined): number => likenessOf(each, story.call);
  if (likeness(best) < 2) await change({ movesAll: true }, (each) => likeness(each) > likeness(best));
  if (likeness(best) === 0) return undefined;
  const goesAlike = ({ goals, execution }: Case): boolean =>
    execution.threw === best!.execution.threw && best!.goals.every((goal) => goals.includes(goal));
  const outcomeOf = ({ execution: { checks } }: Case): string =>
    fingerprint(
      checks.flatMap(({ observation: { at }, expected }) => (at === 'result' || at === 'thrown' ? expected : [])),
    );
  for (const use of story.earlier) {
    const earlier = manner.earlier.filter((each) => each !== use);
    await change({ earlier }, (each) => goesAlike(each) && outcomeOf(each) === outcomeOf(best!));
  }
  // A test file's own lists stay whole, so that new tests can name them.
  if (search.plan.examples!.areWanted) await change({ mostItems: FEW_ITEMS }, goesAlike);
  return (await isSteady(search, best!)) ? best : undefined;
}
