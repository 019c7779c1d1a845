import type { Primitive } from '../../../model/subject/shape';
import type { Reference, TypeText } from '../../../model/test/reference';

export type Fields = [name: string, value: Code][];

/** What a test reads from an object that its providers have: a router's address, or a query client's cache. */
export type Watched = { type: TypeText } & ({ for: 'location'; members: string[] } | { for: 'queries' });

interface CallOptions {
  constructs?: boolean;
  /** It is made once for a test, under this name. */
  variable?: string;
  /** A statement that must come before that. */
  after?: Code;
  watched?: Watched;
}

/** An expression of a test's providers. The driver evaluates it and the printer writes it, so the two cannot differ. */
export type Code =
  | { is: 'literal'; value: Primitive }
  | { is: 'reference'; reference: Reference; watched?: Watched }
  /** What each test gives under this name. */
  | { is: 'input'; name: string }
  /** What the provider is put around. */
  | { is: 'children' }
  /** The page that shows where the subject has navigated to. */
  | { is: 'destination'; useLocation: Reference }
  | { is: 'list'; items: Code[] }
  | { is: 'object'; fields: Fields }
  | ({ is: 'call'; callee: Reference; args: Code[] } & CallOptions)
  | { is: 'method'; on: Code; name: string; args: Code[] }
  /** It has one parameter or none. */
  | { is: 'function'; returns: Code; takesArgument?: boolean }
  /** That of the nearest function which takes one. */
  | { is: 'argument' }
  | { is: 'cast'; value: Code; type: TypeText }
  /** Its type is a component, or the name of an HTML element. */
  | { is: 'element'; type: Reference | string; props: Fields; children: Code[] };

/** The name of a prop whose value is spread. */
export const SPREAD = '...';

export const CHILDREN: Code = { is: 'children' };
export const ARGUMENT: Code = { is: 'argument' };

export function element(
  type: Reference | string,
  props: Record<string, Code> = {},
  children: Code[] = [CHILDREN],
): Code {
  return { is: 'element', type, props: Object.entries(props), children };
}

export function object(fields: Record<string, Code>): Code {
  return { is: 'object', fields: Object.entries(fields) };
}

export function list(...items: Code[]): Code {
  return { is: 'list', items };
}

export function constant(value: Primitive): Code {
  return { is: 'literal', value };
}

export function referenceTo(reference: Reference): Code {
  return { is: 'reference', reference };
}

export function cast(value: Code, type: TypeText): Code {
  return { is: 'cast', value, type };
}

export function input(name: string): Code {
  return { is: 'input', name };
}

export function call(callee: Reference, args: Code[], options: CallOptions = {}): Code {
  return { is: 'call', callee, args, ...options };
}

export function method(on: Code, name: string, args: Code[]): Code {
  return { is: 'method', on, name, args };
}

export function giving(returns: Code): Code {
  return { is: 'function', returns };
}

function childrenOf(code: Code): Code[] {
  switch (code.is) {
    case 'list':
      return code.items;
    case 'object':
      return code.fields.map(([, value]) => value);
    case 'call':
      return [...(code.after ? [code.after] : []), ...code.args];
    case 'method':
      return [code.on, ...code.args];
    case 'function':
      return [code.returns];
    case 'cast':
      return [code.value];
    case 'element':
      return [...code.props.map(([, value]) => value), ...code.children];
    default:
      return [];
  }
}

/** The expressions and everything in them, inner ones first. */
export function partsOf(codes: readonly Code[]): Code[] {
  return codes.flatMap((code) => [...partsOf(childrenOf(code)), code]);
}

export function holdsChildren(code: Code): boolean {
  return partsOf([code]).some(({ is }) => is === 'children');
}

/** The calls that are made once for a test, in the order in which they must be. */
export function variablesIn(codes: readonly Code[]): (Code & { is: 'call'; variable: string })[] {
  const calls = partsOf(codes).filter((code) => code.is === 'call');
  return calls.flatMap((code, index) => {
    const { variable } = code;
    return variable && calls.findIndex((each) => each.variable === variable) === index ? [{ ...code, variable }] : [];
  });
}

export function referencesIn(codes: readonly Code[]): Reference[] {
  return partsOf(codes).flatMap((code) => {
    if (code.is === 'reference') return [code.reference];
    if (code.is === 'destination') return [code.useLocation];
    if (code.is === 'call') return [code.callee];
    return code.is === 'element' && typeof code.type !== 'string' ? [code.type] : [];
  });
}

/** The providers with the subject's parents among them. The elements that HTML needs around it stay innermost. */
export function withParents(providers: readonly Code[], parents: readonly Code[]): Code[] {
  const isHtml = (code: Code): number => Number(code.is === 'element' && typeof code.type === 'string');
  const [last] = providers.slice(-1);
  // A router that renders the subject itself has no children to put anything around.
  const rendersSubject = last !== undefined && !holdsChildren(last);
  return rendersSubject
    ? [...providers.slice(0, -1), ...parents, last]
    : [...providers, ...parents].toSorted((a, b) => isHtml(a) - isHtml(b));
}
