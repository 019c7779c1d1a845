import type { Diagram, DiagramProblem, Participant } from '../../model/subject/diagram';
import type { Cast, Ending, Phrase, Role, RoleMember } from '../../model/subject/diagram-test';
import { awaitedShape, optionsOf } from '../../model/subject/shape';
import { capitalize, wordsOf } from '../../model/words/names';
import type { Path } from './paths';

const THROWS =
  /^(?:(?:throws?|threw|rejects?|rejected)\b\s*(?:with\s+)?|(?=(?:[A-Z]\w*)?(?:Error|Exception)\b))((?:[A-Z]\w*)?(?:Error|Exception)\b)?(?::\s*(.+))?/;

/** A message that is matched to the code, with its reply. */
export interface Call {
  /** Absent for the outside actor. */
  from?: Role;
  to: Role;
  /** Absent when the call makes the instance. */
  member?: RoleMember;
  args: Phrase[];
  ending?: Ending;
  /** The reply, where it only names what comes back. */
  replyName?: string;
  /** Whether its reply is one that differs from path to path. */
  endsInBranch: boolean;
  /** Whether a note says that it is stubbed. */
  isStubbed: boolean;
  line: number;
}

/** How to tell data from prose, which takes a parser of JavaScript. */
export interface PhraseReader {
  phrase(text: string): Phrase;
  list(text: string): Phrase[];
}

/** `orders: OrderService`, `:OrderService` and `Order service` all name `OrderService`. */
export function classNamesOf({ label, id }: Participant): string[] {
  const names = [label.slice(label.lastIndexOf(':') + 1).trim(), id];
  return [...new Set(names.flatMap((name) => [name, wordsOf(name).map(capitalize).join('')]))].filter(Boolean);
}

/** Matches one diagram's participants and messages to the code. */
export class Interactions {
  readonly problems = new Map<string, DiagramProblem>();
  private readonly roles = new Map<string, Role | 'actor'>();

  constructor(
    private readonly diagram: Diagram,
    private readonly cast: Cast,
    private readonly reader: PhraseReader,
    firstSender: string | undefined,
  ) {
    const hasActor = diagram.participants.some(({ isActor }) => isActor);
    for (const participant of diagram.participants) {
      const { id, isActor, label, line } = participant;
      const role = classNamesOf(participant)
        .map((name) => cast.roles.get(name))
        .find(Boolean);
      if (isActor || (!hasActor && id === firstSender)) this.roles.set(id, 'actor');
      else if (role) this.roles.set(id, role);
      else this.complain(line, `The participant ${label} matches no exported class or interface.`);
    }
  }

  callsOn({ messages }: Path): Call[] {
    const calls: Call[] = [];
    const open: { call: Call; from: string; to: string }[] = [];
    for (const { from, to, text, isReply, isInBranch, line } of messages) {
      const [sender, receiver] = [this.roles.get(from), this.roles.get(to)];
      if (!sender || !receiver) continue;
      const at = open.findLastIndex((each) => each.from === to && each.to === from);
      if (receiver === 'actor' || isReply) {
        if (at >= 0) this.answer(open.splice(at)[0]!.call, text, isInBranch);
        continue;
      }
      const call = this.callOf(sender === 'actor' ? undefined : sender, receiver, to, text, line);
      if (!call) continue;
      calls.push(call);
      open.push({ call, from, to });
    }
    return calls;
  }

  private complain(line: number, message: string): undefined {
    this.problems.set(`${line} ${message}`, { line, message });
  }

  private callOf(from: Role | undefined, to: Role, id: string, text: string, line: number): Call | undefined {
    const [, head = text, list = ''] = /^([^(]*)\((.*)\)[^)]*$/s.exec(text) ?? [];
    const name = head.replace(/^\d+[.:]\s+|^await\s+|^[\w$]+\.(?=\w)/g, '').trim();
    const call = { from, to, args: this.reader.list(list), endsInBranch: false, line };
    if (/^(new\b|<<create>>|constructor$)/.test(name)) return { ...call, isStubbed: false };
    const key = (each: string): string => wordsOf(each).join('');
    const member =
      to.members.find((each) => each.name === name) ?? to.members.find((each) => key(each.name) === key(name));
    if (!member) return this.complain(line, `The message "${text}" matches no method of ${to.name}.`);
    if (!from && member.isHidden)
      return this.complain(line, `${to.name}.${member.name} is not public, so no outside actor can call it.`);
    if (!from && !to.creator && !member.isStatic)
      return this.complain(
        line,
        `A test cannot make a ${to.name} to call ${member.name} on. Name a class that implements it.`,
      );
    const { stubbed } = this.diagram.participants.find((each) => each.id === id)!;
    return { ...call, member, isStubbed: stubbed.includes(member.name) };
  }

  private answer(call: Call, said: string, isInBranch: boolean): void {
    const { shapes } = this.cast;
    const text = said.replace(/^returns?\s+/, '');
    const phrase = this.reader.phrase(text);
    const thrown = THROWS.exec(text);
    const returns = call.member && awaitedShape(shapes, call.member.signature?.returns ?? call.member.shape);
    // A bare word is a value only where the type lists it.
    const isListed =
      returns !== undefined &&
      optionsOf(shapes, returns).some((option) => 'value' in shapes[option]! && shapes[option].value === text);
    if (phrase.isData || isListed) call.ending = { returns: phrase.isData ? phrase.text : JSON.stringify(text) };
    else if (thrown) call.ending = { throws: { className: thrown[1], message: thrown[2] } };
    else call.replyName = text;
    call.endsInBranch = isInBranch;
  }
}
