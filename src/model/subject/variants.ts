import { remembered } from '../words/names';

/** Which case of a Result or an Option a value is. */
export type Variant = 'success' | 'failure' | 'none';

const NAMES: Record<Variant, string> = {
  success: 'ok|success|succeed|right|some|just',
  failure: 'err|error|fail|failed|failure|left',
  none: 'none|nothing',
};

function variantBy(pattern: (names: string) => string): (name: string) => Variant | undefined {
  return remembered((name) =>
    (Object.keys(NAMES) as Variant[]).find((variant) => new RegExp(pattern(NAMES[variant]), 'i').test(name)),
  );
}

/** The case that a function such as `ok` makes, or that a class such as `Left` is. */
export const variantNamed = variantBy((names) => `^(${names})(Async|Impl)?$`);

/** The case that a member such as `isOk` asks for. */
export const variantAskedBy = variantBy((names) => `^is(${names})$`);

export function namesVariantType(name: string): boolean {
  return /^(Result|Option|Optional|Either|Maybe)(Type|Async|Impl)?$/.test(name) || variantNamed(name) !== undefined;
}

/** A member that gives what a Result or an Option holds. */
export function unwraps(name: string): boolean {
  return /^(_unsafeU|u)nwrap(Err)?$|^(get(Value|Error)?|errorValue|value|val|data|error|extract|right)$/.test(name);
}

/** The field by which a case names itself, as those of Effect and fp-ts do. */
export const TAG = '_tag';

/** Where such a case keeps what it holds. */
export const CONTENT_PATHS = ['value', 'right', 'left', 'success', 'failure', 'error', 'cause.error'].map((path) =>
  path.split('.'),
);

export function isVariantQuery(name: string): boolean {
  return variantAskedBy(name) !== undefined || unwraps(name);
}
