import { isSeenAs, type RecordedCall, type SeenObject } from '../../model/exchange/examples';
import type { Member } from '../../model/subject/shape';
import type { Callable, Subject, SubjectFile } from '../../model/subject/subject';
import { lastName } from '../../model/test/reference';

const MOST_EARLIER = 6;

/** A recorded call as a use of a subject. With neither `member` nor `callable`, it is the construction. */
export interface Use {
  call: RecordedCall;
  member?: Member;
  callable?: Callable;
}

/** A recorded call with all that a test needs to make it again. */
export interface Story extends Use {
  subject: number;
  /** The call that made its instance, or the function that it is a call of. */
  making?: RecordedCall;
  receiver?: SeenObject;
  /** The calls before it that may have left some state behind. */
  earlier: Use[];
}

function isIn(range: [number, number] | undefined, { offset }: RecordedCall): boolean {
  return range !== undefined && range[0] <= offset && offset < range[1];
}

function creates({ instances, range }: Subject, call: RecordedCall): boolean {
  const isIt = instances?.creators.some(({ callee, constructs }) =>
    constructs ? call.constructs : lastName(callee) === call.name,
  );
  return isIt === true && isIn(range, call);
}

function storyOf({ subjects }: SubjectFile, call: RecordedCall, before: readonly RecordedCall[]): Story | undefined {
  const maker = before.findLast(({ makes }) => makes !== undefined && call.on.includes(makes));
  for (const [index, subject] of subjects.entries()) {
    if (subject.kind?.findsOwnSteps) continue;
    const story = { subject: index, call, earlier: [] };
    const members = subject.instances?.creators.length ? subject.instances.members : [];
    const member = members.find(
      ({ name, range, kind }) =>
        kind === 'method' && (subject.kind?.isServed || name === call.name) && isIn(range, call),
    );
    if (member) {
      const { receiver } = [...before, call].find((each) => each.receiver && each.on[0] === call.on[0]) ?? {};
      // A container may hand out a wrapper in place of what was made.
      const making = [maker ?? [], before.toReversed()].flat().find((each) => creates(subject, each));
      return { ...story, member, making, receiver: isSeenAs(receiver, 'object') ? receiver : undefined };
    }
    const callable = subject.callables.find(({ range }) => isIn(range, call));
    if (callable) {
      const isOuter = (each: RecordedCall): boolean => isIn(callable.range, each) && each.offset < call.offset;
      return { ...story, callable, making: [maker ?? [], before.toReversed()].flat().find(isOuter) };
    }
    if (call.constructs && creates(subject, call)) return { ...story, making: call };
  }
  return undefined;
}

function isSameRequest({ args: [one] }: RecordedCall, { args: [other] }: RecordedCall): boolean {
  return isSeenAs(one, 'object') && isSeenAs(other, 'object') && one.id === other.id;
}

/**
 * A handler's call, with the answers that middleware got earlier in the same request. It has no outcome, as a route
 * responds even if its handler throws.
 */
function withMiddleware(call: RecordedCall, calls: readonly RecordedCall[]): RecordedCall {
  const before = calls.slice(0, calls.indexOf(call)).filter((each) => isSameRequest(each, call));
  return { ...call, answers: [...before, call].flatMap(({ answers }) => answers), outcome: undefined };
}

/**
 * The recorded calls that a test could make itself. Calls of private code, and those between tests, are only used to
 * set these up.
 */
export function storiesOf(file: SubjectFile, calls: readonly RecordedCall[]): Story[] {
  const stories = calls.flatMap((call, index) => storyOf(file, call, calls.slice(0, index)) ?? []);
  for (const [index, story] of stories.entries()) {
    if (file.subjects[story.subject]!.kind?.isServed && story.member) {
      story.call = withMiddleware(story.call, calls);
      continue;
    }
    const { member, making, call, subject } = story;
    const sharesState = (other: Story): boolean =>
      member
        ? other.member !== undefined &&
          other.subject === subject &&
          other.making === making &&
          other.call.on[0] === call.on[0]
        : other.callable !== undefined && !other.making && !making && other.call.test?.join() === call.test?.join();
    const keepsState = member ? file.subjects[subject]!.instances!.keepsState : file.keepsState;
    const succeeded = ({ call: { outcome } }: Story): boolean =>
      outcome?.does !== 'throw' && outcome?.does !== 'reject';
    story.earlier = keepsState
      ? stories.slice(0, index).filter(sharesState).filter(succeeded).slice(-MOST_EARLIER)
      : [];
  }
  const isPassedOn = ({ call, member, subject }: Story, index: number): boolean =>
    file.subjects[subject]!.kind?.isServed === true &&
    stories.slice(index + 1).some((later) => later.member === member && isSameRequest(later.call, call));
  return stories.filter((story, index) => story.call.test !== undefined && !isPassedOn(story, index));
}
