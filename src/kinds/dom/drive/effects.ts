import { COMMON } from '../../../model/subject/shape';
import { valuesOf, type Scenario } from '../../../model/test/scenario';
import { descendants, fingerprint } from '../../../model/test/value';
import { looksUp } from '../../../model/words/vocabulary';
import { isNonsense } from '../../../runtime/explore/crashes';
import { keyOfQuery, NAVIGATED, textOfQuery, type Query } from '../model/screen';
import { NOTIFYING_NAME, type View } from '../model/view';
import { actionsOf, entriesOf, inputsOf, parentsIn, type Action } from '../model/view-test';
import {
  differences,
  hasNonsense,
  hasWords,
  holds,
  isAlert,
  isCalls,
  isNegative,
  isOverlay,
  leavesThePage,
  partsOfExpected,
  sightOf,
  textOf,
  type Fact,
  type Frame,
} from './facts';
import { isEmptiedList } from './lists';
import type { Run } from './stage';

/** The rank of a text that a child, and not the subject, puts on the page. */
export const FOREIGN = 5;
/** From this rank on, a fact is only asserted for want of a better one. */
export const MINOR = 6;

const SMALL_STATE = 8;
const NOTHING = fingerprint({ kind: 'literal' });
const BARE_CALL = fingerprint({ kind: 'array', items: [{ kind: 'array', items: [] }] });
const NO_ITEMS = fingerprint({ kind: 'array', items: [] });

/** The status of a library's request says less than what the request led to. */
const REQUEST_STATUS = new Map([
  ['error', 2.6],
  ['success', MINOR],
  ['pending', MINOR],
]);

/** Tells what a run shows, and how much each part of that says about the subject itself. */
export class Effects {
  private readonly given: string[];
  private readonly ranks = new Map<Fact, number>();
  private readonly ownTexts = new Map<string, boolean>();

  constructor(
    private readonly view: View,
    private readonly run: Run,
  ) {
    const given = descendants(valuesOf(run.scenario)).flatMap((value) =>
      value.kind === 'literal' && /^(string|number)$/.test(typeof value.value) && value.value !== ''
        ? [String(value.value)]
        : [],
    );
    this.given = [...new Set(given)];
  }

  /** What held before the last step. */
  get before(): Frame {
    return this.run.session.records.at(-2)?.frames.at(-1) ?? new Map();
  }

  /** What the last step changed, or what sets a first render apart from `other`. The most telling comes first. */
  list(other: Frame = new Map()): Fact[] {
    const { frame, scenario } = this.run;
    const changes = differences(frame, scenario.steps.length > 1 ? this.before : other);
    const isGone = (fact: Fact): boolean => sightOf(fact)?.of === 'count' && isNegative(fact);
    // That a page goes once its address is left is the router's doing.
    if (changes.some(leavesThePage)) return this.ranked(changes.filter((fact) => !isGone(fact)));
    if (scenario.steps.length === 1 || !changes.some(isOverlay)) return this.ranked(changes);
    // What a modal covers, uncovers or takes along when it goes is the library's doing.
    const isSideEffect = (fact: Fact): boolean =>
      isGone(fact) ? !isOverlay(fact) || this.opensSomething : this.wasCovered(fact);
    return this.ranked(changes.filter((fact) => !isSideEffect(fact)));
  }

  /** Whether something on the page is as it was before a modal that the last step has closed. */
  private wasCovered(fact: Fact): boolean {
    const sight = sightOf(fact);
    const closed = [...this.before.values()].find((each) => isOverlay(each) && !this.run.frame.has(each.key));
    if (!closed || !sight || !('query' in sight)) return false;
    const ends = this.run.session.records.slice(0, -1).map(({ frames }) => frames.at(-1)!);
    const uncovered = ends.findLast((each) => !each.has(closed.key));
    return uncovered?.has(fact.key) === true && holds(fact, uncovered);
  }

  /** Those of the facts that a test may assert, the most telling first. */
  ranked(facts: readonly Fact[]): Fact[] {
    return facts.filter((fact) => this.isAssertable(fact)).toSorted((a, b) => this.rankOf(a) - this.rankOf(b));
  }

  /** Whether the words of an element come from the file or from the test's input, and not from a child. */
  isOwn(query: Query): boolean {
    const text = textOfQuery(query);
    if (text === undefined) return this.view.clues.roles.includes(query.match);
    const { texts } = this.view.clues;
    // A short number may be any child's counter.
    const isGiven = this.given.includes(text) && (query.match !== 'button' || !/^\d{1,2}$/.test(text));
    const isIn = (own: string): boolean => own === text || (own.length > 2 && text.includes(own));
    if (!this.ownTexts.has(text))
      this.ownTexts.set(text, texts.some(isIn) || this.given.some((own) => own.length > 2 && isIn(own)));
    return isGiven || this.ownTexts.get(text)!;
  }

  /** Whether the last action, if it has a target, is on an element of the subject's own. */
  get endsOnOwn(): boolean {
    const action = actionsOf(this.run.scenario).at(-1)?.action;
    return action === undefined || this.isOnOwn(action);
  }

  /** Whether the last step has called a stub or a callback. */
  get hasSent(): boolean {
    const last = this.run.scenario.steps.length - 1;
    // A stubbed hook is called by each render.
    return [...this.run.execution.world.mocks.values()].some(
      ({ steps, name }) => steps.includes(last) && !/^use[A-Z]/.test(name),
    );
  }

  /** Whether the last action has brought up a menu or a dialog. */
  get opensSomething(): boolean {
    const isOpened = (fact: Fact): boolean => isOverlay(fact) && !isNegative(fact) && !this.wasCovered(fact);
    return this.run.scenario.steps.length > 1 && differences(this.run.frame, this.before).some(isOpened);
  }

  isOnOwn(action: Action): boolean {
    const isOwnOption = action.does === 'selectOptions' && this.isOwn({ by: 'Text', match: action.option });
    return !('target' in action) || isOwnOption || this.isOwn(action.target);
  }

  /** The stub of an import whose calls the fact is about. */
  stubOf(fact: Fact): Scenario['stubs'][number] | undefined {
    return this.run.scenario.stubs.find(({ mock }) => isCalls(fact) && mock.id === Object(fact.check.observation).of);
  }

  /** The name of the function, if the fact is about one that shows a notification. */
  notifierOf(fact: Fact): string | undefined {
    if (!isCalls(fact)) return undefined;
    const { of } = Object(fact.check.observation);
    const stub = this.run.scenario.stubs.find(({ mock }) => descendants([mock]).some(({ id }) => id === of));
    const notifier = this.view.notifiers.find((name) => name === stub?.seam.trim());
    // A hook hands out the function.
    return notifier && stub!.mock.id !== of ? fact.label : notifier;
  }

  /** Whether it is about a store's list of notifications. */
  isNotice(fact: Fact): boolean {
    const sight = sightOf(fact);
    return sight?.of === 'state' && NOTIFYING_NAME.test(`${sight.store.name} ${sight.key}`);
  }

  /** How a page keeps its data in the browser is not its own business, and of a hook only what it writes there is. */
  isAboutCache(fact: Fact): boolean {
    const seam = this.stubOf(fact)?.seam.trim();
    const isCache = seam !== undefined && this.view.caches?.includes(seam) === true;
    return isCache && (this.view.form === 'component' || looksUp(seam.split('.').at(-1)!));
  }

  /** Whether it says that the page shows something of the test's input. */
  showsData(fact: Fact): boolean {
    const sight = sightOf(fact);
    if (sight?.of !== 'count' || sight.query.by === 'PlaceholderText') return sight?.of === 'items';
    const text = textOf(fact) ?? '';
    return sight.value > 0 && this.given.some((each) => each.length > 2 && hasWords(text, each));
  }

  /** The name of the event, if the fact is about one that the subject emits. */
  eventOf(fact: Fact): string | undefined {
    const { outputs = {} } = this.view;
    return isCalls(fact) && Object.hasOwn(outputs, fact.label) ? outputs[fact.label] : undefined;
  }

  rankOf(fact: Fact): number {
    if (!this.ranks.has(fact)) this.ranks.set(fact, this.weigh(fact));
    return this.ranks.get(fact)!;
  }

  private weigh(fact: Fact): number {
    const isRender = this.run.scenario.steps.length === 1 && !this.view.isAction;
    if ('check' in fact) {
      const { observation, expected } = fact.check;
      if (this.isAboutCache(fact)) return MINOR;
      // The page shows that it has asked, and there is no more to such a request.
      if (isRender && this.view.form === 'component' && fact.value === BARE_CALL && this.isAnswered(fact)) return MINOR;
      // What a call has changed says more than that it hands the same on.
      if (observation.at === 'result' && expected.kind === 'same') return 0.6;
      if (observation.at === 'value' && this.view.isAction && fact.value === NOTHING) return MINOR;
      if (observation.at === 'calls')
        return this.notifierOf(fact) ? 0.55 : 0.5 + 2.5 * Number(isRender) + 0.01 * Number(!this.stubOf(fact));
      const isNothing = expected.kind === 'literal' && expected.value === null;
      if (isNothing && isRender && this.run.execution.world.hasFailedStub) return 0.1;
      const isStatus = !isRender && /(^|\.)status$/.test(fact.label);
      return (isStatus && REQUEST_STATUS.get(Object(expected).value)) || 0;
    }
    const { sight } = fact;
    if (sight.of === 'location') {
      if (sight.isAsAtStart || (isRender && !sight.isElsewhere)) return MINOR + 2;
      return isRender ? 0 : 0.52;
    }
    if (sight.of === 'thrown') return -1;
    if (this.isNotice(fact)) return fact.value === NO_ITEMS || this.before.has(fact.key) ? MINOR : 0.55;
    // What a store loads is for its own tests to assert.
    if (sight.of === 'state')
      return isRender || (this.hasSent && partsOfExpected(sight.expected).length > SMALL_STATE) ? MINOR + 2 : 2.3;
    if (sight.of === 'departure') return 0.52;
    if (sight.of === 'stale') return 2.4;
    if (sight.of === 'cached') return sight.hasChanged ? 0.45 : MINOR;
    if (sight.of === 'content') return sight.value ? MINOR + 3 : 4;
    if (sight.of === 'stored') return isRender ? 4 : 2.25;
    if (sight.of === 'items') return isRender ? 2.1 : 0.75;
    if (!('query' in sight)) return 1;
    const { query } = sight;
    if (sight.of === 'element') {
      const isTyped = sight.aspect === 'value' && (this.isLastTarget(query) || this.wasTyped(query, sight.value));
      if (query.name === '') return MINOR;
      const isChosen = sight.aspect === 'text' && query.match === 'combobox';
      if (isChosen) return this.isLastTarget(query) ? MINOR : 4.5;
      if (isTyped || sight.aspect === 'focused') return MINOR;
      if (sight.aspect === 'disabled' && this.isLastTarget(query)) return 2.45;
      if (sight.aspect === 'aria-sort') return isRender ? 4 : 1.2;
      if (sight.aspect === 'src') return isRender ? 4.5 : 2.7;
      const isOff = sight.value === 'false' || (sight.aspect === 'checked' && !sight.value);
      return sight.aspect === 'text' ? 1 : 2.5 + 0.1 * Number(isOff) + 3.5 * Number(!this.isOwn(query) && isRender);
    }
    if (query.match.startsWith(NAVIGATED)) return 0;
    const absence = sight.value === 0 ? 3.5 : 0;
    if (isAlert(fact) && sight.value === 0 && !isRender) return absence;
    // Landmarks and their like are named for finding, and say less than what is in them.
    if (/^(navigation|form|list|region|table)$/.test(query.match) && query.name) return absence + 3;
    if (query.by === 'Role' && query.match === 'option') return isRender && !sight.member ? MINOR : absence + 5;
    if (isEmptiedList(sight)) return isRender ? 4 : 0.75;
    if (isRender && query.match === 'menu' && parentsIn(this.run.scenario).length > 0) return MINOR;
    if (isOverlay(fact)) return 1.5 + absence * Number(isRender);
    // A library may write a label twice, for the sake of its looks.
    if (query.by === 'Text' && sight.value > 1 && !sight.member) return MINOR;
    if (textOfQuery(query) !== undefined)
      return absence + (this.isOwn(query) ? 2 : FOREIGN) + 0.2 * Number(!!sight.member);
    return absence + (/^(listitem|row|progressbar)$/.test(query.match) ? 3 : MINOR + 1 + Number(query.by === 'TestId'));
  }

  private isAnswered(fact: Fact): boolean {
    const [answer] = this.stubOf(fact)?.mock.behaviors ?? [];
    return answer?.does === 'resolve' && answer.value.kind !== 'literal';
  }

  /** The field holds what the user typed there, or what is left of that. */
  private wasTyped(query: Query, value: unknown): boolean {
    return actionsOf(this.run.scenario).some(
      ({ action, args: [text] }) =>
        action.does === 'type' &&
        keyOfQuery(action.target) === keyOfQuery(query) &&
        text?.kind === 'literal' &&
        value !== '' &&
        String(text.value).startsWith(String(value)),
    );
  }

  /** Whether the test itself has just given a member of the hook's result its value. */
  private isJustSet(member: string): boolean {
    const { scenario } = this.run;
    const action = actionsOf(scenario).at(-1)?.action;
    if (action) return action.does === 'call' && action.assigns === true && action.path.join('.') === member;
    const own = this.view.stores.find(({ isSubject }) => isSubject);
    return own !== undefined && entriesOf(inputsOf(scenario).get(own.input)).has(member);
  }

  private isLastTarget(query: Query): boolean {
    const action = actionsOf(this.run.scenario).at(-1)?.action;
    return action !== undefined && 'target' in action && keyOfQuery(action.target) === keyOfQuery(query);
  }

  private isAssertable(fact: Fact): boolean {
    const { execution, scenario } = this.run;
    const { world } = execution;
    if (isCalls(fact) && 'of' in fact.check.observation) {
      const { steps, value, name } = world.mocks.get(fact.check.observation.of)!;
      const isRequest = scenario.stubs.some(({ mock }) => mock === value) && !/^[A-Z]/.test(name);
      const onlyAnswers = value.behaviors.some((each) => 'value' in each && each.value.slot !== COMMON.void);
      const isBodyRead = /^(json|text)$/.test(name);
      // What a render asks of a function shows on the page.
      return (
        isRequest ||
        /^on[A-Z]/.test(name) ||
        !onlyAnswers ||
        (!steps.includes(0) && !isBodyRead && !/^(get|has|is)/.test(name))
      );
    }
    if ('check' in fact && (hasNonsense(fact) || this.isJustSet(fact.label))) return false;
    const sight = sightOf(fact);
    // That the page is empty after unmounting is the framework's doing.
    if (sight && actionsOf(scenario).at(-1)?.action.does === 'unmount' && (sight.of === 'content' || 'query' in sight))
      return false;
    if (sight?.of === 'departure') return !isNonsense(sight.value);
    if (sight?.of === 'content')
      return sight.value || (parentsIn(scenario).length === 0 && ![...this.run.frame.values()].some(leavesThePage));

    if (!sight || !('query' in sight)) return true;
    if (isNonsense(sight.value) || isNonsense(textOfQuery(sight.query)) || /Invalid Date/.test(fact.key)) return false;
    // The number of all links or headings matters only where they are the items of a list.
    if (
      sight.of === 'count' &&
      /^(heading|link)$/.test(sight.query.match) &&
      sight.query.name === undefined &&
      !sight.member
    )
      return false;
    // A user's click moves the focus whatever the code does.
    return (
      sight.of !== 'element' || sight.aspect !== 'focused' || !(isNegative(fact) || this.isLastTarget(sight.query))
    );
  }
}
