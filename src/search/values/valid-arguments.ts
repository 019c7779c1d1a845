import {
  allows,
  parameterAt,
  type Creator,
  type ObjectShape,
  type Primitive,
  type Shapes,
} from '../../model/subject/shape';
import type { Scenario, Step } from '../../model/test/scenario';
import {
  childrenOf,
  dateValue,
  fingerprint,
  literal,
  timeOf,
  type CallValue,
  type Value,
} from '../../model/test/value';
import { plausibleMoments } from '../../model/words/plausible-samples';
import { PINNED_RANDOM, sampleNumbers, sampleStrings } from '../../model/words/samples';
import type { Execution } from '../../runtime/explore/execution';
import type { Search } from '../search';
import { PlausibleFiller } from './plausible';

const MOST_ENTITIES = 40;
const MOST_TRIES = 400;
const MOST_EXAMPLES = 3;
const NO_SUBJECT = -1;
const SMALL_NUMBERS = [2, 3, 4, 5, 10, 20, 0.5, 0.25, 1];

/** A text, number or date among a creator's arguments, with the parameter or member that it is for. */
interface Leaf {
  value: Value;
  owner: { examples?: Primitive[] };
  set(value: Value): void;
}

function leavesIn(shapes: Shapes, value: Value, owner: Leaf['owner'], set: Leaf['set']): Leaf[] {
  if (value.kind === 'literal' || timeOf(value) !== undefined) return [{ value, owner, set }];
  if (value.kind !== 'object') return [];
  const { members } = shapes[value.shape] as ObjectShape;
  return value.entries.flatMap((entry) => {
    const member = members.find(({ name }) => name === entry.key);
    return member ? leavesIn(shapes, entry.value, member, (other) => (entry.value = other)) : [];
  });
}

/** Finds arguments that pass the rules of one entity, which lie in a file without probes. */
class Calibration {
  private tries = 0;
  private readonly args: Value[];

  constructor(
    private readonly search: Search,
    private readonly shape: ObjectShape,
    private readonly creator: Creator,
  ) {
    this.args = search.plausible().arguments(creator.signature, 1);
  }

  get inner(): CallValue[] {
    const within = (value: Value): CallValue[] => (value.kind === 'call' ? [value] : childrenOf(value).flatMap(within));
    return this.args.flatMap(within);
  }

  /** Changes one value at a time for as long as that brings a new complaint, and keeps what passes as examples. */
  async succeeds(): Promise<boolean> {
    let complaint = await this.complaint();
    const heard = new Set([complaint]);
    const changed: Leaf[] = [];
    while (complaint !== undefined) {
      const step = await this.step(heard, changed);
      if (!step) return false;
      changed.push(step.leaf);
      heard.add((complaint = step.complaint));
    }
    for (const leaf of changed) await this.keepExamples(leaf);
    return true;
  }

  private get leaves(): Leaf[] {
    const { args, creator, search } = this;
    return args.flatMap((value, index) =>
      leavesIn(search.file.shapes, value, parameterAt(creator.signature, index)!, (other) => (args[index] = other)),
    );
  }

  /** A change that passes, or else the first that gets past one rule. */
  private async step(
    heard: ReadonlySet<string | undefined>,
    changed: readonly Leaf[],
  ): Promise<{ leaf: Leaf; complaint: string | undefined } | undefined> {
    let next: { leaf: Leaf; complaint: string } | undefined;
    for (const leaf of this.leaves.filter(({ owner }) => !changed.some((each) => each.owner === owner))) {
      const complaints = new Map<string | undefined, Value>();
      for (const value of this.candidatesFor(leaf)) {
        leaf.set(value);
        const complaint = await this.complaint();
        if (complaint === undefined) return { leaf: { ...leaf, value }, complaint };
        if (!complaints.has(complaint)) complaints.set(complaint, value);
      }
      leaf.set(leaf.value);
      // Spoiling a value that had passed also brings a new complaint, from an earlier rule. So the last argument that
      // brings one is taken.
      for (const [complaint, value] of complaints)
        if (!heard.has(complaint) && complaints.size > 1) next = { leaf: { ...leaf, value }, complaint: complaint! };
    }
    next?.leaf.set(next.leaf.value);
    return next;
  }

  private async keepExamples(leaf: Leaf): Promise<void> {
    const valid = [leaf.value];
    for (const value of this.candidatesFor(leaf)) {
      if (valid.length === MOST_EXAMPLES) break;
      leaf.set(value);
      if ((await this.complaint()) === undefined) valid.push(value);
    }
    leaf.set(leaf.value);
    leaf.owner.examples = valid.map((value) => (value.kind === 'literal' ? value.value : timeOf(value)));
  }

  private *candidatesFor({ value }: Leaf): Generator<Value> {
    const { name = '', ruleSamples = [] } = this.shape;
    const own = value.kind === 'literal' ? value.value : undefined;
    const texts = [...(this.leaves.length === 1 ? sampleStrings(name) : []), String(own).toUpperCase()];
    const samples = new Set([...texts, ...sampleNumbers(name), ...SMALL_NUMBERS, ...ruleSamples]);
    const all =
      value.kind === 'literal'
        ? [...samples]
            .filter(
              (each) => typeof each === typeof own && each !== own && allows(this.search.file.shapes, value.slot, each),
            )
            .map((each) => literal(each, value.slot))
        : ['dueAt', 'createdAt', 'birthDate'].flatMap(plausibleMoments).map((time) => dateValue(time, value.slot));
    for (const each of all) if (this.tries < MOST_TRIES) yield each;
  }

  /** What the creator objects to, without the values that it quotes. Undefined if it gives an instance. */
  private async complaint(): Promise<string | undefined> {
    const { search, creator, args } = this;
    this.tries++;
    const run = (opens: Creator['opens']): Promise<Execution> => {
      const step: Step = { kind: 'call', id: search.maker.newId(), ...creator, opens, createsSubject: false, args };
      const scenario: Scenario = {
        subject: NO_SUBJECT,
        steps: [step],
        stubs: [],
        environment: [],
        random: PINNED_RANDOM,
      };
      const filler = new PlausibleFiller(search.plausible(scenario), scenario);
      return search.executor.execute(scenario, { filler, look: [{ at: 'thrown' }, { at: 'result' }] });
    };
    const execution = await run(creator.opens);
    if (execution.verdict === 'valid' && !execution.threw) return undefined;
    const { checks, reason } = creator.opens ? await run(undefined) : execution;
    const quoted = this.leaves.flatMap(({ value }) => (value.kind === 'literal' ? String(value.value) : []));
    return quoted.reduce((text, value) => text.replaceAll(value, ''), fingerprint([checks, reason])).replace(/\d/g, '');
  }
}

/** Gives each entity's first creator examples that pass its rules. A class that no values satisfy gets doubles after all. */
export async function findValidArguments(search: Search): Promise<void> {
  const { shapes, file } = search.file;
  const done = new Set<ObjectShape>();
  const calibrate = async (shape: ObjectShape): Promise<void> => {
    if (!shape.isEntity || done.has(shape) || done.size >= MOST_ENTITIES || shape.classReference?.module === file)
      return;
    done.add(shape);
    for (const [index, creator] of shape.creators.entries()) {
      for (const { shape: id } of new Calibration(search, shape, creator).inner)
        if (id !== undefined) await calibrate(shapes[id] as ObjectShape);
      if (await new Calibration(search, shape, creator).succeeds())
        return void (shape.creators = [creator, ...shape.creators.toSpliced(index, 1)]);
    }
    Object.assign(shape, { isEntity: undefined, creators: [] });
  };
  for (const shape of shapes) if (shape.kind === 'object') await calibrate(shape);
}
