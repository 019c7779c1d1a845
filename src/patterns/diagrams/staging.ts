import type { Act, Cast, Phrase, RoleMember, Staging, Watch } from '../../model/subject/diagram-test';
import {
  arityOf,
  awaitedShape,
  COMMON,
  optionOfKind,
  type Parameter,
  type Primitive,
  type ShapeId,
} from '../../model/subject/shape';
import { plainBehavior, plainValue } from '../../model/test/plain-value';
import { errorValue, fingerprint, type Behavior, type Value } from '../../model/test/value';
import { camelCase, nounOf, variableName, wordsOf } from '../../model/words/names';
import type { Call } from './interactions';
import { defaultBehaviors, Participants } from './participants';
import { hintsFrom, settingsFor, Steering, variationsOf, type Setting } from './steering';

/** One path through a diagram, matched to the code. */
export interface Play {
  title: string;
  conditions: string[];
  hasLoop: boolean;
  calls: Call[];
  /** The calls of all the diagram's paths. */
  allCalls: Call[];
}

type MemberCall = Call & { member: RoleMember };

function isOfMember(call: Call): call is MemberCall {
  return call.member !== undefined;
}

/** Works out one test for a path. */
class Stage {
  readonly steering: Steering;
  private readonly participants: Participants;
  private readonly hints: Primitive[];
  private readonly quoted: Value[] = [];

  /** `isIsolated` stubs every participant that calls no other, for when the real ones reach outside. */
  constructor(
    private readonly cast: Cast,
    private readonly play: Play,
    setting: Setting,
    private readonly isIsolated: boolean,
  ) {
    this.steering = new Steering(setting);
    this.hints = hintsFrom(play.conditions, cast.literals);
    this.participants = new Participants(cast, play.allCalls, (role, parameters) => {
      const args = play.calls.find(({ from, to, member }) => !from && to === role && !member)?.args ?? [];
      return parameters.map(({ shape }, index) =>
        args[index]?.isData ? this.quote(args[index].text, shape) : undefined,
      );
    });
  }

  staging(): Staging {
    const { title, hasLoop, calls, allCalls } = this.play;
    const acts: Act[] = [];
    for (const call of calls.filter(isOfMember)) if (!call.from) acts.push(this.act(call, acts));
    const watches = new Map<RoleMember, Watch | undefined>();
    for (const call of allCalls.filter(isOfMember))
      if (call.from && !watches.has(call.member)) watches.set(call.member, this.watch(call));
    const order = calls.filter(isOfMember).flatMap(({ member }) => watches.get(member) ?? []);
    return {
      ...{ title, hasLoop, acts, quoted: this.quoted, instances: this.participants.instances },
      watches: [...watches.values()].filter((watch) => watch !== undefined),
      unwatched: calls.filter(({ from, member }) => from && !(member && watches.get(member))).map(({ line }) => line),
      order: hasLoop ? [...new Set(order)] : order,
    };
  }

  /** The diagram's own text as a value. */
  private quote(text: string, slot: ShapeId): Value {
    const value: Value = { kind: 'reference', reference: { name: text, path: [] }, slot };
    this.quoted.push(value);
    return value;
  }

  private isAsync({ signature }: RoleMember): boolean {
    return signature !== undefined && optionOfKind(this.cast.shapes, signature.returns, 'promise') !== undefined;
  }

  private choose<Option>(key: string, options: readonly Option[]): Option {
    return this.play.conditions.length > 0 ? this.steering.pick(key, options) : options[0]!;
  }

  private argument(call: MemberCall, parameter: Parameter, index: number, earlier: readonly Act[]): Value {
    const { shapes } = this.cast;
    const phrase: Phrase | undefined = call.args[index];
    if (phrase?.isData) return this.quote(phrase.text, parameter.shape);
    const act = phrase && earlier.findLast(({ name }) => name === camelCase(wordsOf(phrase.text)));
    if (act) return { kind: 'same', of: act.id, slot: parameter.shape };
    const role = this.participants.roleFor(parameter, call.to);
    const participant = role && this.participants.instanceOf(role, parameter.shape);
    // What the diagram calls by one name is one value throughout.
    const name = phrase && /^\w+$/.test(phrase.text) ? phrase.text : parameter.name;
    return (
      participant ??
      this.choose(`argument ${name}`, variationsOf(shapes, plainValue(shapes, parameter.shape, name), this.hints))
    );
  }

  private act(call: MemberCall, earlier: readonly Act[]): Act {
    const { to, member, ending, replyName } = call;
    const parameters = member.signature?.parameters ?? [];
    const count = Math.max(call.args.length, arityOf({ parameters }));
    const last = parameters.at(-1);
    const taken = Array.from({ length: count }, (_, index) => parameters[index] ?? (last?.rest ? last : [])).flat();
    return {
      id: this.participants.newId(),
      name: camelCase(wordsOf(replyName ?? '')) || (nounOf(member.name) ?? 'result'),
      owner: member.isStatic ? this.participants.ownerOf(to, member)! : this.participants.instanceOf(to)!,
      member: member.name,
      signature: member.signature,
      args: taken.map((parameter, index) => this.argument(call, parameter, index, earlier)),
      isAsync: this.isAsync(member),
      ending,
    };
  }

  /** What a stub does for a call: as the diagram says, or else with a value that may be steered. */
  private behavior({ member, ending, line }: MemberCall): Behavior {
    const { shapes } = this.cast;
    const returns = member.signature!.returns;
    const [gives, fails] = this.isAsync(member) ? (['resolve', 'reject'] as const) : (['return', 'throw'] as const);
    const failure = (message = 'something went wrong'): Behavior => ({ does: fails, value: errorValue(message) });
    if (ending)
      return 'returns' in ending
        ? { does: gives, value: this.quote(ending.returns, awaitedShape(shapes, returns)) }
        : failure(ending.throws.message);
    const isVoid = awaitedShape(shapes, returns) === COMMON.void;
    const { value } = plainBehavior(shapes, returns, member.name);
    const options = (isVoid ? [value] : variationsOf(shapes, value, this.hints)).map((each): Behavior => ({
      does: gives,
      value: each,
    }));
    return this.choose(`reply ${line}`, options.toSpliced(2, 0, failure()));
  }

  /** A real participant is stubbed only where it calls no other, and then only if the path or the outside world needs it. */
  private isAnswered(calls: readonly MemberCall[], { to, member, isStubbed }: MemberCall): boolean {
    if (isStubbed || this.participants.mockOf(to, member)) return true;
    if (
      this.play.allCalls.some(({ from, to: other }) => from === to && other !== to) ||
      calls.some(({ from }) => !from || from === to)
    )
      return false;
    const mayDecide = calls.some(({ ending, endsInBranch }) => !ending || endsInBranch);
    return this.isIsolated || (mayDecide && this.choose(`stub ${to.name}.${member.name}`, [false, true]));
  }

  private watch(first: MemberCall): Watch | undefined {
    const { to, member } = first;
    const own = this.participants.mockOf(to, member);
    const owner = own ? undefined : this.participants.ownerOf(to, member);
    if (member.isHidden || !member.signature || (!own && !owner)) return undefined;
    const calls = this.play.calls.filter(isOfMember).filter((call) => call.member === member);
    const mock = own ?? {
      kind: 'mock',
      shape: member.shape,
      slot: member.shape,
      behaviors: [],
      id: this.participants.newId(),
    };
    // The replies are worked out either way, so that the choices among them are known.
    const behaviors = calls.map((call) => this.behavior(call));
    const isAnswered = this.isAnswered(calls, first);
    const isUniform = behaviors.every((each) => fingerprint(each) === fingerprint(behaviors[0]));
    const isSilent =
      member.signature.returns === COMMON.void && own !== undefined && !behaviors.some(({ does }) => does === 'throw');
    if (isAnswered && calls.length === 0)
      mock.behaviors = own ? [] : defaultBehaviors(this.cast, member.signature, member.name);
    else if (isAnswered && !isSilent) mock.behaviors = isUniform ? behaviors.slice(0, 1) : behaviors;
    const isShared = this.play.allCalls.some(
      (call) => call.from && call.member?.name === member.name && call.to !== to,
    );
    return {
      ...{ owner, member: member.name, mock, isAsync: this.isAsync(member) },
      name: isShared ? camelCase([variableName(to.name), member.name]) : member.name,
      calls: calls.map(({ args, ending, from }) => ({
        args: args.length > 0 && args.every(({ isData }) => isData) ? args.map(({ text }) => text) : undefined,
        ending: isAnswered || !from ? undefined : ending,
      })),
    };
  }
}

/** The tests to try for a path, no two alike, those that stub and steer the least first. */
export function stagingsOf(cast: Cast, play: Play, isIsolated: boolean): Staging[] {
  const first = new Stage(cast, play, new Map(), isIsolated);
  first.staging();
  const all = settingsFor(first.steering.open).map((setting) => new Stage(cast, play, setting, isIsolated).staging());
  const keys = all.map(({ instances, acts, watches }) => fingerprint([instances, acts, watches]));
  return all.filter((_, index) => keys.indexOf(keys[index]!) === index);
}
