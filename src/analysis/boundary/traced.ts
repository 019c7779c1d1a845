import { ts } from 'ts-morph';
import type { Hop, Origin } from '../../model/boundary/origin';

/** A hop, with the place in the source that takes it. */
export type SourceHop = Hop & {
  node: ts.Node;
  /** Of a call: the project's code that it runs. */
  runs?: ts.Node;
  /** Of a call: it gives an object to work with, such as a client, and does no work itself. */
  makes?: boolean;
};

/** An export that a value passes through, and the hops from there. */
export interface Passage {
  /** An absolute file or a package specifier. */
  module: string;
  specifier: ts.StringLiteralLike;
  /** As in a `Reference`. */
  exported: string;
  /** The name that the importer gives it. */
  name: string;
  hops: SourceHop[];
  /** The module's source, when it is the project's. */
  file?: ts.SourceFile;
  /** The module only hands on what another exports. */
  forwards?: boolean;
  /** The value inherits from this export. */
  isBase?: boolean;
}

/** What is known of where an expression's value comes from. */
export interface Traced {
  from: Origin['from'];
  name: string;
  /** All the hops from the first name. */
  hops: SourceHop[];
  /** The nearest first. */
  passages: Passage[];
  /** The project's function, class or object that the value is, or is an instance of. */
  declaration?: ts.Node;
}

export type Invocation = ts.CallExpression | ts.NewExpression | ts.TaggedTemplateExpression;

export function isInvocation(node: ts.Node): node is Invocation {
  return ts.isCallExpression(node) || ts.isNewExpression(node) || ts.isTaggedTemplateExpression(node);
}

export function calleeOf(node: Invocation): ts.Expression {
  return ts.isTaggedTemplateExpression(node) ? node.tag : node.expression;
}

export function argumentsOf(node: ts.Node): readonly ts.Expression[] {
  return ts.isCallExpression(node) || ts.isNewExpression(node) ? (node.arguments ?? []) : [];
}

export function withHop(traced: Traced, hop: SourceHop): Traced {
  return {
    from: traced.from,
    name: traced.name,
    hops: [...traced.hops, hop],
    passages: traced.passages.map((passage) => ({ ...passage, hops: [...passage.hops, hop] })),
  };
}

/** The farthest point that a value can be followed to. */
export function originOf({ from, name, hops, passages }: Traced): Origin {
  const last = passages.at(-1);
  return last
    ? { from: 'export', module: last.module, name: last.exported, path: last.hops }
    : { from, name, path: hops };
}

export function comesFromPackage({ passages }: Traced): boolean {
  return passages.length > 0 && passages.at(-1)!.file === undefined;
}
