import type { Reference } from '../test/reference';
import type { MockValue, Value } from '../test/value';
import type { Creator, Primitive, ShapeId, Shapes, Signature } from './shape';

export interface RoleMember {
  name: string;
  /** Absent for a property. */
  signature?: Signature;
  shape: ShapeId;
  isStatic: boolean;
  /** Private or protected, so that a test can neither call nor watch it. */
  isHidden: boolean;
  /** A field that holds a function, which the prototype lacks. */
  isField: boolean;
}

/** The class or interface that a participant stands for. */
export interface Role {
  name: string;
  file: string;
  shape: ShapeId;
  /** The class; absent for an interface. */
  reference?: Reference;
  /** Absent when a test cannot make one. */
  creator?: Creator;
  /** Its own name, and those of the types that it extends or implements. */
  lineage: string[];
  members: RoleMember[];
}

export interface Cast {
  shapes: Shapes;
  /** By the name that was asked for. */
  roles: Map<string, Role>;
  /** The numbers and strings that the participants' code compares with. */
  literals: Primitive[];
}

/** An argument or a reply as the diagram has it. Data is source text for a value; the rest is prose. */
export interface Phrase {
  text: string;
  isData: boolean;
}

/** What a call is to end in. */
export type Ending = { returns: string } | { throws: { className?: string; message?: string } };

/** A method whose calls a test watches, and perhaps answers. */
export interface Watch {
  name: string;
  /** An instance by its id, a class or a prototype. Absent for a method of a double, which is a mock already. */
  owner?: Value;
  member: string;
  mock: MockValue;
  isAsync: boolean;
  /** For each call in turn, what the diagram says of it. */
  calls: { args?: string[]; ending?: Ending }[];
}

/** One call by the outside actor. */
export interface Act {
  id: number;
  /** What to call the result. */
  name: string;
  owner: Value;
  member: string;
  signature?: Signature;
  args: Value[];
  isAsync: boolean;
  ending?: Ending;
}

/** One way to play a path through a diagram as a test. */
export interface Staging {
  title: string;
  /** In the order in which they are made. */
  instances: { name: string; value: Value }[];
  watches: Watch[];
  acts: Act[];
  /** The watches in the order of their calls. With a loop on the path, only the first call of each counts. */
  order: Watch[];
  hasLoop: boolean;
  /** The lines of the messages that no watch sees, such as those to a private method. */
  unwatched: number[];
  /** The values that are the diagram's own text, which may say less than their types ask for. */
  quoted: Value[];
}
