import type { Answer } from '../../model/exchange/examples';
import {
  awaitedShape,
  COMMON,
  optionOfKind,
  type FunctionShape,
  type ObjectShape,
  type Signature,
} from '../../model/subject/shape';
import type { Scenario } from '../../model/test/scenario';
import {
  fingerprint,
  literal,
  type Behavior,
  type MockValue,
  type ObjectValue,
  type Value,
} from '../../model/test/value';
import { answersDiffer } from '../../runtime/explore/call-sites';
import { PlausibleFiller, type PlausibleMaker } from '../values/plausible';
import { fieldOf, type SeenValues } from './seen-values';

const MOST_TURNS = 8;

/** Gives a scenario's doubles the members and answers that the real ones had. As it is only asked for what the code reads, the rest is left out. */
export class ReplayFiller extends PlausibleFiller {
  private readonly left: Answer[];
  private readonly names = new WeakMap<MockValue, string>();

  constructor(
    private readonly ordinary: PlausibleMaker,
    scenario: Scenario,
    private readonly values: SeenValues,
    private readonly answers: readonly Answer[],
  ) {
    super(ordinary, scenario);
    this.left = [...answers];
  }

  override entry(object: ObjectValue, key: string): Value | undefined {
    const origin = this.values.origins.get(object);
    const field = origin && fieldOf(origin, key);
    const shape = this.ordinary.shapes[object.shape] as ObjectShape;
    if (!origin || (!field && (origin.className || shape.role === 'collaborator'))) return super.entry(object, key);
    const isRequired = shape.members.some(({ name, optional }) => name === key && !optional);
    if (field?.value === undefined) return isRequired ? super.entry(object, key) : undefined;
    const usual = this.entryValue(shape, key, true);
    if (usual?.kind === 'mock') return usual;
    const isDependency = shape.role === 'collaborator';
    return usual && this.values.value(field.value, { slot: usual.slot, name: key, depth: 2, isDependency });
  }

  override behavior(mock: MockValue, name: string, args: unknown[], atSite?: Signature): Behavior | undefined {
    const { shapes } = this.ordinary;
    const usual = super.behavior(mock, name, args, atSite);
    this.names.set(mock, name);
    if (usual && /^(look-up|return-this|leave)$/.test(usual.does)) return usual;
    const first = this.answerTo(mock, name, this.left);
    if (!first) return usual;
    const isAlike = (each: Answer): boolean => each.callee === first.callee && each.owner === first.owner;
    // Calls that expect different things, as those of `db.query` do, each ask for their own answer later, so only one
    // is taken now.
    const turns = atSite && answersDiffer(shapes, mock) ? [first] : this.left.filter(isAlike).slice(0, MOST_TURNS);
    const signature = atSite ?? (shapes[mock.shape] as FunctionShape).signatures[0]!;
    const behaviors = turns.flatMap((answer) => {
      this.left.splice(this.left.indexOf(answer), 1);
      return this.behaviorOf(answer, signature, usual) ?? [];
    });
    while (behaviors.length > 1 && fingerprint(behaviors.at(-1)) === fingerprint(behaviors.at(-2))) behaviors.pop();
    if (behaviors.length > 1) mock.behaviors.push(...behaviors);
    return behaviors[0];
  }

  override lookUp(mock: MockValue, key: string): Value {
    const usual = super.lookUp(mock, key);
    const { outcome } =
      this.answerTo(
        mock,
        this.names.get(mock),
        this.answers.filter((each) => each.key === key),
      ) ?? {};
    return outcome?.does === 'return'
      ? this.values.value(outcome.value, { slot: usual.slot, name: key, depth: 2 })
      : usual;
  }

  /** The replay makes its calls in the order of the run, so the next answer under a name is the right one. */
  private answerTo(mock: MockValue, name: string | undefined, among: readonly Answer[]): Answer | undefined {
    const id = this.values.callees.get(mock);
    const named = among.filter((each) => each.name === name);
    return among.find(({ callee }) => callee === id) ?? named.find(({ isDirect }) => isDirect) ?? named[0];
  }

  /** `usual` tells in which manner the type lets the mock answer. */
  private behaviorOf(
    { name, outcome, calledBack }: Answer,
    signature: Signature,
    usual: Behavior | undefined,
  ): Behavior | undefined {
    const { values } = this;
    const { shapes } = this.ordinary;
    if (usual?.does === 'call-back') {
      const given = (each: Value, index: number): Value => {
        const seen = calledBack?.[index];
        return index < (calledBack?.length ?? 0) ? values.value(seen, { slot: each.slot, name, depth: 1 }) : each;
      };
      return { ...usual, args: usual.args.map(given) };
    }
    if (!outcome) return usual;
    if (outcome.does === 'throw' || outcome.does === 'reject')
      return { does: outcome.does, value: values.error(outcome.value) };
    if (usual?.does !== 'return' && usual?.does !== 'resolve') return usual;
    const isChain = usual.value.kind === 'object' && (shapes[usual.value.shape] as ObjectShape).isChain;
    if (isChain || usual.value.slot === COMMON.void) return usual;
    const isUntyped = shapes[signature.returns]!.kind === 'unknown';
    const isAsync = outcome.does === 'resolve' && (isUntyped || optionOfKind(shapes, signature.returns, 'promise'));
    const does = isAsync ? 'resolve' : usual.does;
    if (signature.site?.isUnread && shapes[usual.value.slot]!.kind === 'unknown')
      return { does, value: literal(undefined, usual.value.slot) };
    const slot = does === usual.does ? usual.value.slot : awaitedShape(shapes, signature.returns);
    return { does, value: values.value(outcome.value, { slot, name, depth: 1 }) };
  }
}
