import type { Element, Fragment, Message } from '../../model/subject/diagram';

export const MOST_PATHS = 16;

/** One way through a diagram's choices. */
export interface Path {
  /** The labels of the branches that it takes. */
  conditions: string[];
  messages: (Message & { isInBranch: boolean })[];
  hasLoop: boolean;
  /** A `break` has ended it. */
  isOver: boolean;
  /** The line of its last choice. */
  line?: number;
}

function throughFragment(path: Path, { kind, branches, line }: Fragment, isInBranch: boolean): Path[] {
  if (kind === 'group' || kind === 'loop')
    return through(
      [{ ...path, hasLoop: path.hasLoop || kind === 'loop' }],
      branches.flatMap(({ body }) => body),
      isInBranch,
    );
  const taking = (condition: string): Path => ({ ...path, conditions: [...path.conditions, condition], line });
  const labels = branches.map(({ label }) => label.replace(/^\[(.*)\]$/, '$1').trim());
  const unless = `unless ${labels.filter(Boolean).join(' or ') || `line ${line} applies`}`;
  const taken = branches.flatMap(({ body }, index) => {
    const unlabelled = index > 0 ? unless : `when line ${line} applies`;
    const condition = labels[index] ? `when ${labels[index]}` : unlabelled;
    return through([taking(condition)], body, true).map((each) => ({
      ...each,
      isOver: each.isOver || kind === 'break',
    }));
  });
  return branches.length === 1 ? [...taken, taking(unless)] : taken;
}

function through(start: Path[], body: readonly Element[], isInBranch: boolean): Path[] {
  const step = (path: Path, element: Element): Path[] => {
    if (path.isOver) return [path];
    return element.kind === 'message'
      ? [{ ...path, messages: [...path.messages, { ...element, isInBranch }] }]
      : throughFragment(path, element, isInBranch);
  };
  return body.reduce((paths, element) => paths.flatMap((path) => step(path, element)).slice(0, MOST_PATHS + 1), start);
}

/** The paths through a diagram; one more than {@link MOST_PATHS} when there are more. */
export function pathsThrough(body: readonly Element[]): Path[] {
  return through([{ conditions: [], messages: [], hasLoop: false, isOver: false }], body, false);
}
