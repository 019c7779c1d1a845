import type { Hint } from '../../../runtime/explore/hints';
import type { DomElement } from '../../dom/drive/dom';
import type { Limits } from '../model/component';

interface Control {
  errors: object | null;
  controls?: Record<string, Control>;
}

function isControl(value: unknown): value is Control {
  return (
    typeof value === 'object' && value !== null && Object.hasOwn(value, 'errors') && 'updateValueAndValidity' in value
  );
}

function problemsOf(name: string, { errors, controls = {} }: Control): string[] {
  const own = Object.keys(errors ?? {}).map((error) => `${name} ${error}`);
  return [...own, ...Object.entries(controls).flatMap(([key, control]) => problemsOf(key, control))];
}

/** The rule that the forms of a component break, if it is only one. Validators are no branches of its file. */
export function soleProblemOf(component: object): string[] {
  const problems = Object.entries(component).flatMap(([name, value]) =>
    isControl(value) ? problemsOf(name, value) : [],
  );
  return problems.length === 1 ? problems : [];
}

/** A field's limits, from its control's validators and from its attributes. */
function limitsOf(field: DomElement, declared: Record<string, Limits>): Limits {
  const written = ['min', 'max', 'minLength', 'maxLength'].flatMap((key) => {
    const value = field.getAttribute(key.toLowerCase());
    return value && Number.isFinite(Number(value)) ? [[key, Number(value)]] : [];
  });
  return { ...Object.fromEntries(written), ...declared[field.getAttribute('formcontrolname') ?? ''] };
}

/** The other texts that a field's limits make worth typing, and the limit that this text is exactly at. */
export function edgesOf(
  field: DomElement,
  text: string,
  declared: Record<string, Limits>,
): { hints: Hint[]; met: string[] } {
  const { min, max, minLength, maxLength, pattern } = limitsOf(field, declared);
  const numbers = [...(min === undefined ? [] : [min, min - 1]), ...(max === undefined ? [] : [max, max + 1])];
  const lengths = [minLength, maxLength].filter((each) => each !== undefined);
  const hints = [
    ...numbers.map((number) => ({ seen: text, wanted: String(number), as: 'value' })),
    ...lengths.map((wanted) => ({ seen: text.length, wanted, as: 'value' })),
    ...(pattern === undefined ? [] : [{ seen: text, wanted: new RegExp(`^(?:${pattern})$`), as: 'pattern' }]),
  ] as Hint[];
  const met = Object.entries({ min: Number(text), max: Number(text), minLength: text.length, maxLength: text.length })
    .filter(([key, value]) => ({ min, max, minLength, maxLength })[key] === value)
    .map(([key]) => `${field.getAttribute('formcontrolname') ?? field.getAttribute('name')} at ${key}`);
  return { hints, met };
}
