import type { Reference, TypeText } from '../test/reference';
import { escapeRegExp } from '../words/text-patterns';
import type { Variant } from './variants';

export type Primitive = string | number | boolean | bigint | null | undefined;

/** An index into a {@link Shapes} table, which lets types refer to each other and to themselves. */
export type ShapeId = number;
export type Shapes = readonly Shape[];

export interface Parameter {
  name: string;
  /** For a rest parameter, the shape of one element. */
  shape: ShapeId;
  optional: boolean;
  rest: boolean;
  /** The subject's kind plays this double by other means, so no test declares it. */
  isPlayedByKind?: true;
  /** Literal arguments seen in defaults, documentation and the project's own calls. */
  examples?: Primitive[];
}

export interface Signature {
  parameters: Parameter[];
  returns: ShapeId;
  /** It is typed `never`, so the code after a call of it must not run. */
  neverReturns?: true;
  /** Of one call in the file under test: the offset of its statement, and whether its answer goes unread. */
  site?: { statement: number; isUnread: boolean };
}

export interface Member {
  name: string;
  /** What titles call it, when that is not its name. */
  label?: string;
  shape: ShapeId;
  kind: 'method' | 'accessor' | 'property';
  optional: boolean;
  writable: boolean;
  /** Whether the code under test mentions it. */
  used: boolean;
  /** The code under test calls a method of what it holds. */
  isLink?: true;
  /** A field that the code reads and that nothing in its class assigns, as a framework fills it. */
  isUnset?: true;
  /** A method of the subject that reads its state and changes nothing. */
  onlyReads?: true;
  /** A test sets it, and cannot read it back by this member. */
  onlyWrites?: true;
  /** The names of the subject's writable members that it works on. Its baseline sets them first. */
  needs?: string[];
  /** The only members of the subject that it may change, where that is known. */
  touches?: string[];
  /** An object literal in the code under test has a function of this name. */
  isImplemented?: true;
  /** Values that the project declares as valid for it, or uses for it. */
  examples?: Primitive[];
  /** The first sentence of its doc comment. */
  summary?: string;
  /** Its offsets in the file under test, when it is declared there. */
  range?: [start: number, end: number];
}

/** A request of the web, its `FormData`, its headers or its cookies. Each is put together from one object that holds its parts. */
export type Assembly = 'request' | 'form' | 'headers' | 'cookies';

/** How to get what a test needs out of what a factory gives: an instance out of a Result, or a nested router's caller. */
export interface Opening {
  /** Where it gives no instance of this class, the factory has refused. */
  instanceOf?: Reference;
  path: string[];
  isCalled?: true;
  /** The compiler must be told that the factory succeeded: of its `result`, or of the `content` of that. */
  cast?: 'result' | 'content';
}

/** A constructor or a factory. */
export interface Creator {
  /** It only wraps its argument, whose sample goes by the name of the place that holds the whole. */
  wraps?: true;
  callee: Reference;
  constructs: boolean;
  signature: Signature;
  /** It takes each argument as a function that returns it. */
  defers?: true;
  /** It gives a promise. */
  awaits?: true;
  assembles?: Assembly;
  opens?: Opening;
}

interface Named {
  /** How a test can write the type. */
  type?: TypeText;
  name?: string;
}

export interface QueryTarget {
  table: string;
  does: string;
}

export interface ObjectShape extends Named {
  kind: 'object';
  /** The public members whose types were resolved. */
  members: Member[];
  /** The names of the rest, which are left unresolved because the code under test does not mention them. */
  unresolved: { name: string; isMethod: boolean; optional: boolean }[];
  /** The values of an index signature. */
  index?: ShapeId;
  /** True when private members, a brand, a call signature or a library's methods keep an object literal from having this type. */
  nominal: boolean;
  /** A collaborator gets a double; data is built for real. */
  role: 'collaborator' | 'data';
  creators: Creator[];
  /** Its creator, such as the project's own factory for tests, wins over every other way to make one. */
  hasFactory?: boolean;
  /** An entity or a value object, which is never faked. */
  isEntity?: true;
  /** Values that the rules in its class suggest, for when its creator refuses ordinary ones. */
  ruleSamples?: Primitive[];
  /** The case of a Result or an Option that its creator makes. */
  variant?: Variant;
  /** The class, when a test can import it. */
  classReference?: Reference;
  /** It has members that only its own code can see. */
  isOpaque?: true;
  /** It is itself called or constructed, which its member `()` stands for. */
  isCallable?: true;
  /** It only gathers values that a test gives one by one, and is never written whole. */
  isBag?: true;
  /** It stands for a chain of calls on a query builder, and for no one type. */
  isChain?: true;
  /** The chain is a query of a database. */
  isQuery?: true;
  /** The table that the query names, and whether it reads or how it writes. */
  target?: QueryTarget;
  /** A whole value would never end, as its required members lead back to it. */
  isEndless?: true;
  /** What it emits is read by subscribing. */
  isObservable?: true;
  /** Whether the project declares it, and not a library. */
  local: boolean;
}

export interface FunctionShape {
  kind: 'function';
  signatures: Signature[];
  /** Overloads and type parameters defeat the mock libraries' typings. */
  hardToType: boolean;
  /** The user's own stub for it: a function that returns the stand-in. */
  customStub?: Reference;
  /** It is called with `new`. */
  constructs?: boolean;
  /** It stands for what no test should make fail, such as reading a setting or writing a log. */
  onlyReturns?: true;
}

export const BUILT_INS = [
  'Date',
  'RegExp',
  'Error',
  'Buffer',
  'Uint8Array',
  'ArrayBuffer',
  'URL',
  'URLSearchParams',
  'AbortSignal',
  'Headers',
  'File',
] as const;
export type BuiltIn = (typeof BUILT_INS)[number];

export type Shape = Named &
  (
    | { kind: 'string' | 'number' | 'boolean' | 'bigint' | 'symbol' | 'void' }
    /** Anything is allowed. `likely` is what the code treats it as. */
    | { kind: 'unknown'; likely?: ShapeId }
    | { kind: 'literal'; value: Primitive }
    | { kind: 'constant'; reference: Reference; value?: Primitive; variant?: Variant }
    | { kind: 'template'; texts: string[]; holes: ShapeId[] }
    | { kind: 'branded'; base: ShapeId }
    | { kind: 'union'; options: ShapeId[] }
    /** A list that `streams` is only there for `for await`. One that `holdsOne` answers a query for a single row. */
    | { kind: 'array' | 'set' | 'promise'; element: ShapeId; streams?: true; holdsOne?: true }
    | { kind: 'map'; key: ShapeId; element: ShapeId }
    | { kind: 'tuple'; elements: ShapeId[] }
    | { kind: 'built-in'; builtIn: BuiltIn }
    | ObjectShape
    | FunctionShape
  );

/** Every table starts with these, so that values can be made where no type is known. */
export const COMMON_SHAPES: Shapes = [
  { kind: 'unknown', type: ['unknown'] },
  { kind: 'string', type: ['string'] },
  { kind: 'number', type: ['number'] },
  { kind: 'boolean', type: ['boolean'] },
  { kind: 'void', type: ['void'] },
  { kind: 'built-in', builtIn: 'Error', type: ['Error'] },
  { kind: 'function', signatures: [{ parameters: [], returns: 0 }], hardToType: true },
  { kind: 'object', members: [], unresolved: [], index: 0, nominal: false, role: 'data', creators: [], local: false },
  { kind: 'array', element: 0 },
  { kind: 'literal', value: null, type: ['null'] },
];
export const COMMON = {
  unknown: 0,
  string: 1,
  number: 2,
  boolean: 3,
  void: 4,
  error: 5,
  function: 6,
  object: 7,
  array: 8,
  null: 9,
} as const;

const HOLE_PATTERNS: Partial<Record<Shape['kind'], string>> = { string: '.*', number: '-?\\d+(\\.\\d+)?' };

/** A data type with more required members than this is built in part and cast, as nobody reads the rest. */
const MOST_REQUIRED_MEMBERS = 7;

export function isNullish(shape: Shape): boolean {
  return shape.kind === 'void' || (shape.kind === 'literal' && (shape.value ?? null) === null);
}

/** The alternatives of a union, or the shape alone. */
export function optionsOf(shapes: Shapes, id: ShapeId): ShapeId[] {
  const shape = shapes[id]!;
  return shape.kind === 'union' ? shape.options : [id];
}

export function optionOfKind<Kind extends Shape['kind']>(
  shapes: Shapes,
  id: ShapeId,
  kind: Kind,
): (Shape & { kind: Kind }) | undefined {
  return optionsOf(shapes, id)
    .map((option) => shapes[option]!)
    .find((shape): shape is Shape & { kind: Kind } => shape.kind === kind);
}

/** Whether a list in this slot is handed over as an async generator. */
export function streams(shapes: Shapes, { slot }: { slot: ShapeId }): boolean {
  return optionOfKind(shapes, slot, 'array')?.streams === true;
}

/** What is left after `await`. */
export function awaitedShape(shapes: Shapes, id: ShapeId): ShapeId {
  return optionOfKind(shapes, id, 'promise')?.element ?? id;
}

/** Undefined for a key that the shape does not list. */
export function isOptionalKey({ members, unresolved }: ObjectShape, key: string): boolean | undefined {
  const isIt = ({ name }: { name: string }): boolean => name === key;
  return (members.find(isIt) ?? unresolved.find(isIt))?.optional;
}

/** Whether a value may leave out required members, at the price of a cast. */
export function isBuiltInPart(shape: ObjectShape): boolean {
  const required = shape.members.filter((member) => !member.optional).length;
  return (
    shape.nominal ||
    shape.isEndless === true ||
    (shape.classReference !== undefined && !shape.local && shape.members.some(({ kind }) => kind === 'method')) ||
    shape.role === 'collaborator' ||
    required > MOST_REQUIRED_MEMBERS ||
    shape.unresolved.some((member) => !member.optional)
  );
}

export function fitsTemplate(shapes: Shapes, { texts, holes }: Shape & { kind: 'template' }, text: string): boolean {
  const patterns = holes.map((hole) => HOLE_PATTERNS[shapes[hole]!.kind] ?? '(?!)');
  return new RegExp(`^${texts.map((each, index) => escapeRegExp(each) + (patterns[index] ?? '')).join('')}$`).test(
    text,
  );
}

/** The literal that every call passes first, if they agree on one. */
export function soleKeyOf(signatures: readonly Signature[]): Primitive {
  const keys = new Set(signatures.map(({ parameters }) => parameters[0]?.examples?.[0]));
  return keys.size === 1 ? [...keys][0] : undefined;
}

/** How many arguments a call must have. */
export function arityOf({ parameters }: Pick<Signature, 'parameters'>): number {
  return parameters.findLastIndex(({ optional, rest }) => !optional && !rest) + 1;
}

/** The parameter that takes the argument at an index. */
export function parameterAt(signature: Signature, index: number): Parameter | undefined {
  const last = signature.parameters.at(-1);
  return signature.parameters[index] ?? (last?.rest ? last : undefined);
}

/** Whether a literal has this type. */
export function allows(shapes: Shapes, id: ShapeId, value: Primitive): boolean {
  return optionsOf(shapes, id).some((option) => {
    const shape = shapes[option]!;
    if (shape.kind === 'branded') return allows(shapes, shape.base, value);
    if (shape.kind === 'literal') return shape.value === value;
    if (shape.kind === 'template') return typeof value === 'string' && fitsTemplate(shapes, shape, value);
    return shape.kind === 'unknown' || (value !== null && shape.kind === (value === undefined ? 'void' : typeof value));
  });
}
