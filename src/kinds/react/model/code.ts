import type { Reference } from '../../../model/reference';
import type { Primitive } from '../../../model/shape';

export type Fields = [name: string, value: Code][];

/** An expression of a test's providers. The driver evaluates it and the printer writes it, so the two cannot differ. */
export type Code =
  | { is: 'literal'; value: Primitive }
  | { is: 'reference'; reference: Reference }
  /** What each test gives under this name. */
  | { is: 'input'; name: string }
  /** What the provider is put around. */
  | { is: 'children' }
  /** The page that shows where the subject has navigated to. */
  | { is: 'destination'; useLocation: Reference }
  | { is: 'list'; items: Code[] }
  | { is: 'object'; fields: Fields }
  /** With `variable`, it is made once for a test. */
  | { is: 'call'; callee: Reference; constructs: boolean; args: Code[]; variable?: string }
  /** Its type is a component, or the name of an HTML element. */
  | { is: 'element'; type: Reference | string; props: Fields; children: Code[] };

/** The name of a prop whose value is spread. */
export const SPREAD = '...';

export const CHILDREN: Code = { is: 'children' };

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

export function input(name: string): Code {
  return { is: 'input', name };
}

function childrenOf(code: Code): Code[] {
  switch (code.is) {
    case 'list':
      return code.items;
    case 'object':
      return code.fields.map(([, value]) => value);
    case 'call':
      return code.args;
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

export function referencesIn(codes: readonly Code[]): Reference[] {
  return partsOf(codes).flatMap((code) => {
    if (code.is === 'reference') return [code.reference];
    if (code.is === 'destination') return [code.useLocation];
    if (code.is === 'call') return [code.callee];
    return code.is === 'element' && typeof code.type !== 'string' ? [code.type] : [];
  });
}
