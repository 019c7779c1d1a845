import { arityOf, COMMON } from '../../../model/subject/shape';
import type { Scenario } from '../../../model/test/scenario';
import { literal, type ObjectValue } from '../../../model/test/value';
import { PINNED_RANDOM } from '../../../model/words/samples';
import type { Search } from '../../../search/search';
import { cloneScenario } from '../../../search/values/slots';
import type { View } from '../model/view';
import { entriesOf, inputsOf } from '../model/view-test';
import { differences, leavesThePage, sightOf } from './facts';
import type { Inputs } from './inputs';
import { withStart } from './move';
import type { Run } from './stage';
import type { Variation, Variations } from './variations';

const MOST_REPAIRS = 12;
const MOST_ADMISSIONS = 24;

/** A parent that is closed renders nothing of the subject, and so never fails. */
function works({ failure, refusal, execution }: Run): boolean {
  return !failure && !refusal && execution.covered.length > 0;
}

function eachAndAll<Item>(items: Item[]): Item[][] {
  return [...items.map((item) => [item]), ...(items.length > 1 ? [items] : [])];
}

function callsIn({ execution }: Run): number {
  return [...execution.world.mocks.values()].flatMap(({ calls }) => calls).length;
}

/** A page without its data seldom fails, but shows little. */
function withholdsData({ condition: { state } }: Variation): boolean {
  return /^(pending|failing|empty|offline)$/.test(state.is) || (state.is === 'value' && !state.value);
}

function isTurnedAway({ frame }: Run): boolean {
  return [...frame.values()].some(leavesThePage);
}

/** Finds the first render from which all other tests depart. */
export class Baseline {
  /** Why the ordinary render failed. */
  obstacle: string | undefined;

  constructor(
    private readonly search: Search,
    private readonly view: View,
    private readonly inputs: Inputs,
    private readonly variations: Variations,
    private readonly play: (scenario: Scenario) => Promise<Run>,
  ) {}

  /** The renders that the subject refuses, and then one that works: as it is, in a parent, with other input, or without children that cannot run. */
  async find(subject: number): Promise<Run[]> {
    const first = await this.play(this.ordinary(subject));
    if (!first.failure && !first.refusal) return [await this.withoutIdleSeeds(await this.admitted(first))];
    this.obstacle = first.failure;
    const refused = first.refusal ? [first] : [];
    const variations = this.variations.of(first);
    const scenariosOf = (some: Variation[]): Scenario[] =>
      some.slice(0, MOST_REPAIRS).map(({ scenario }) => scenario());
    for (const scenario of [
      ...this.inParents(first),
      ...scenariosOf(variations.filter((each) => !withholdsData(each))),
      ...this.withoutChildren(first),
      ...scenariosOf(variations.filter(withholdsData)),
    ]) {
      const run = await this.play(scenario);
      if (works(run)) return [...refused, await this.admitted(run)];
      if (run.refusal) refused.push(run);
    }
    return refused;
  }

  private ordinary(subject: number): Scenario {
    const { signature, reference, form } = this.view;
    const count = form === 'component' ? signature.parameters.length : arityOf(signature);
    const args = signature.parameters.slice(0, count).map(({ shape, name }, index) => {
      if (index === 0) return this.inputs.surroundings(shape);
      return form === 'component' ? this.inputs.props(shape) : this.inputs.make(shape, name);
    });
    // A page or a limit as long as its list would cut nothing off.
    const length = args.find((value) => value.kind === 'array')?.items.length ?? 0;
    for (const [index, value] of args.entries())
      if (length > 1 && value.kind === 'literal' && value.value === length)
        args[index] = literal(length - 1, value.slot);
    const id = this.search.maker.newId();
    return {
      subject,
      steps: [{ kind: 'call', id, callee: reference, constructs: false, signature, createsSubject: true, args }],
      stubs: [],
      environment: [],
      random: PINNED_RANDOM,
    };
  }

  /** Where a guard leads away at once: the render with the fewest changes that it lets in, if there is one. */
  private async admitted(first: Run): Promise<Run> {
    if (!isTurnedAway(first)) return this.signedIn(first);
    const turnedAway = [first];
    const ways = new Set([first.execution.covered.join()]);
    let tries = 0;
    for (const from of turnedAway) {
      for (const { scenario, condition } of this.variations.of(from)) {
        if (/^(pending|failing)$/.test(condition.state.is)) continue;
        if (tries++ >= MOST_ADMISSIONS) return first;
        const run = await this.play(scenario());
        if (!works(run)) continue;
        if (!isTurnedAway(run)) return run;
        // It has passed one check, and failed the next.
        if (!ways.has(run.execution.covered.join())) turnedAway.push(run);
        ways.add(run.execution.covered.join());
      }
    }
    return first;
  }

  /** A stored text that leads to more requests, as a token does, belongs to the ordinary case. */
  private async signedIn(first: Run): Promise<Run> {
    for (const { scenario, condition } of this.variations.of(first)) {
      if (condition.topic.sort !== 'stored' || condition.state.is !== 'given') continue;
      const run = await this.play(scenario());
      if (works(run) && !isTurnedAway(run) && callsIn(run) > callsIn(first)) return run;
    }
    return first;
  }

  /** A page that loads its data into a store needs none put there. */
  private async withoutIdleSeeds(whole: Run): Promise<Run> {
    let first = whole;
    for (const { input } of callsIn(whole) > 0 ? this.view.stores : []) {
      for (const key of entriesOf(inputsOf(whole.scenario).get(input)).keys()) {
        const scenario = cloneScenario(first.scenario);
        const state = inputsOf(scenario).get(input) as ObjectValue;
        state.entries = state.entries.filter((entry) => entry.key !== key);
        const run = await this.play(scenario);
        const isAlike = differences(run.frame, first.frame).every((fact) => sightOf(fact)?.of === 'state');
        if (works(run) && isAlike && run.execution.covered.length >= first.execution.covered.length) first = run;
      }
    }
    return first;
  }

  private inParents({ scenario }: Run): Scenario[] {
    return this.view.parents.map((parents) => withStart(scenario, { parents }));
  }

  /** The scenario with each child replaced by one that renders nothing, and then with all of them. */
  private withoutChildren({ scenario }: Run): Scenario[] {
    const seams = this.search.file.seams.filter(
      ({ key, stub }) => this.view.children.includes(key) && stub !== 'never',
    );
    const stubbing = eachAndAll(seams).map((replaced) => {
      const copy = cloneScenario(scenario);
      for (const { key } of replaced) {
        const behaviors = [{ does: 'return', value: literal(null, COMMON.null) } as const];
        copy.stubs.push({ seam: key, mock: { ...this.inputs.stub(key), behaviors } });
      }
      return copy;
    });
    const byTags = eachAndAll(this.view.childTags ?? []).map((stubbedTags) => withStart(scenario, { stubbedTags }));
    return [...stubbing, ...byTags];
  }
}
