import type { Decision } from '../boundary/decision';
import type { Outside } from '../boundary/library';
import type { ModuleMock, PinnedVariable } from '../test/module-mock';
import type { Reference, TypeText } from '../test/reference';
import type { SubjectKind } from './kind';
import type { Creator, Member, Primitive, ShapeId, Shapes, Signature } from './shape';

/** A function, or a method that needs no instance. */
export interface Callable {
  name: string;
  callee: Reference;
  signatures: Signature[];
  range: [start: number, end: number];
  /** The first sentence of its doc comment. */
  summary?: string;
}

/** What a test must declare to make an instance of an abstract class. */
export interface Subclass {
  /** Members that it must implement. */
  abstract: Member[];
  /** Protected methods that it makes public. */
  exposed: string[];
  /** Those of them whose bodies are mere defaults, there to be overridden. */
  hooks: string[];
  /** Whether it must declare a public constructor. */
  needsConstructor: boolean;
}

/** A collaborator that an instance is given after its construction. */
export interface Injection {
  /** The property that takes it, or the setter method. */
  member: string;
  /** What the collaborator is called. */
  name: string;
  shape: ShapeId;
  /** A container assigns a property whatever its visibility. */
  by: 'container' | 'assignment' | 'setter';
}

export interface Instances {
  shape: ShapeId;
  creators: Creator[];
  /** What a test can call or read on an instance. */
  members: Member[];
  injected: Injection[];
  /** It has a field that is no dependency, or inherits from a class that may. */
  keepsState?: boolean;
  /** What an instance emits, and where. */
  events?: { name: string; offset: number }[];
  typeArguments: TypeText[];
  subclass?: Subclass;
  /** The type of an instance, where the subject is no class. */
  type?: TypeText;
}

/** An import or a global that a subject's kind knows it to call through other files, or to hand on for calling. */
export interface IndirectCall {
  callee: Reference;
  /** A function shape. */
  shape: ShapeId;
  reaches?: Outside;
  /** Why it cannot run in a test, though it stays inside the process. */
  unfitBecause?: string;
}

/** Code of another file that runs for real, as indirect calls stub what it reaches. Without a range, the file only loads. */
export interface RealCode {
  file: string;
  range?: [start: number, end: number];
  /** Its clients get spies, which answer every file. A stand-in would answer only the one under test. */
  isSpiedOn?: true;
}

/** An export that gets a `describe` block: a class, a function, a namespace or an object with methods. */
export interface Subject {
  name: string;
  reference: Reference;
  range: [start: number, end: number];
  callables: Callable[];
  instances?: Instances;
  /** Its code lies inside a wrapper, which may turn a call away before that runs. */
  isWrapped?: true;
  /** The classes that its kind builds for it, where other subjects get doubles. */
  realCollaborators?: Reference[];
  kind?: SubjectKind;
  indirectCalls?: IndirectCall[];
  realCode?: RealCode[];
  /** Why it can get no tests in this project as it is, and the remedy. */
  refusal?: [cause: string, remedy: string];
  /** What the user should know about how it is tested. */
  notes?: string[];
}

/** A call from the file under test to an import or a global, which a test can stub. */
export interface Seam {
  /** Unique in its file: the callee's name, such as `fs.readFileSync`, after `new ` for a constructor. */
  key: string;
  callee: Reference;
  /** It is a part of a module's stand-in, and no test spies on it. */
  isInStandIn?: boolean;
  /** Code without probes calls it too, so the search answers it where it is exported. */
  isIndirect?: boolean;
  constructs: boolean;
  /** No test fakes it to reach more code: it belongs to an entity or a Result, or only prepares a package's argument. */
  isNeverFaked?: true;
  /** A function shape. */
  shape: ShapeId;
  /**
   * `always`: it is known to reach outside, or the user said so. `if-needed`: once it proves to.
   * `ambient`: also wherever a stub reaches new code, as its result cannot follow from a test's input. `never`: the user said so.
   */
  stub: 'always' | 'if-needed' | 'ambient' | 'never';
  /**
   * `outside`: what it is sent matters. `log`: what it is sent does not. `setting`: a value of a replaced module, which
   * is read and not called. `context`: the store of a request, which any file may read. `exit`: the real one never returns.
   * `global`: an object that only a browser has, which is read and not called.
   */
  role?: 'outside' | 'log' | 'setting' | 'context' | 'exit' | 'global';
}

/** Something that the file works with, and what its tests do about it. */
export interface Collaborator {
  name: string;
  /** An absolute file or a package specifier. */
  module?: string;
  decision: Decision;
  /** Where the file uses it. */
  ranges: [start: number, end: number][];
}

/** What a file looks for in the errors that it handles. */
export interface ErrorReading {
  /** Such as `code`, or the object `response`. */
  fields: { name: string; shape: ShapeId; compared?: Primitive[] }[];
  /** The classes that it asks an error for. */
  classes: ShapeId[];
  /** Flags by which a library knows its own errors. */
  marks: string[];
  /** It asks whether an error is an `Error` at all. */
  doubtsClass: boolean;
  /** It adds fields to an error, or changes them. */
  writes: boolean;
}

/** All that the analysis of one source file yields. */
export interface SubjectFile {
  file: string;
  shapes: Shapes;
  subjects: Subject[];
  seams: Seam[];
  collaborators: Collaborator[];
  moduleMocks: ModuleMock[];
  pinnedVariables: PinnedVariable[];
  /** Set when the file lies in an import circle: the module by which a test must enter that. */
  loadsFirst?: string;
  /** Imported objects that the file passes on, which an assertion can name. */
  importedValues: Reference[];
  /** The classes that the file instantiates or tests for, so that results and errors can be named. */
  classes: { reference: Reference; shape: ShapeId }[];
  /** The classes of the domain events that its entities record. */
  events?: SubjectFile['classes'];
  /** Environment variables that the file reads, each with a plausible value. */
  environment: { name: string; value: string }[];
  /** Literals from the file, its documentation and the constants that it imports. */
  literals: Primitive[];
  /** By the name of a parameter or a member, the values that the project's code which it calls compares it with. */
  askedValues: Map<string, Primitive[]>;
  /** The dates that it spells out, in milliseconds. */
  moments: number[];
  /** Texts that its `JSON.parse` calls expect. */
  jsonTexts: string[];
  patterns: { source: string; flags: string }[];
  /** The property names that the file calls, each with a function shape. They tell a method from data on an untyped value. */
  methods: [name: string, shape: ShapeId][];
  /** The functions that the file may give to other code to call, outer ones first. No test calls a part of a query. */
  handedFunctions: { range: [start: number, end: number]; signature: Signature; isQueryPart: boolean }[];
  /** The types that a guard or a cast of the file takes a value of another type for. */
  narrowings: { from: ShapeId; to: ShapeId }[];
  errorReading: ErrorReading;
  /** Whether it has a variable or a collection at its top level, which its functions may share. */
  keepsState: boolean;
  /** Whether it has a `throw` statement. */
  throws: boolean;
  /** Whether it names `globalThis` or `global`, and so may change a global. */
  namesGlobalObject: boolean;
  /** Compiler options that a test must be written for: `noUncheckedIndexedAccess` and `noImplicitOverride`. */
  checksIndexes: boolean;
  marksOverrides: boolean;
  /** `strict`: only declared types are allowed; `nullable`: null fits anywhere; `untyped`: types are only hints. */
  typing: 'strict' | 'nullable' | 'untyped';
}
