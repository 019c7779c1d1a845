export interface Participant {
  id: string;
  /** What the diagram shows for it. */
  label: string;
  isActor: boolean;
  /** The members that a note says are stubbed. */
  stubbed: string[];
  line: number;
}

export interface Message {
  kind: 'message';
  from: string;
  to: string;
  text: string;
  /** A dashed arrow. */
  isReply: boolean;
  line: number;
}

/** `opt` and `break` have one branch, which may be passed by. Each `group` is gone through in turn. */
export interface Fragment {
  kind: 'alt' | 'opt' | 'break' | 'loop' | 'group';
  branches: { label: string; body: Element[] }[];
  line: number;
}

export type Element = Message | Fragment;

/** A sequence diagram. Lines count from 1, in the file that holds it. */
export interface Diagram {
  title?: string;
  line: number;
  participants: Participant[];
  body: Element[];
}

/** Something in a diagram that cannot be read, or that matches no code. */
export interface DiagramProblem {
  line: number;
  message: string;
}

export const DIAGRAM_EXTENSION = /\.(mmd|mermaid|puml|plantuml|pu|iuml|wsd|md|mdx|markdown)$/i;
