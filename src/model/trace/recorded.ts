/** A value as it was at one moment of a run. What JSON can hold faithfully stands for itself. */
export type Recorded =
  | null
  | boolean
  | number
  | string
  /** `undefined`, `NaN`, `-0`, a BigInt or a regular expression, as source text. */
  | { kind: 'literal'; text: string }
  /** The start of a long string. */
  | { kind: 'string'; start: string; length: number }
  | { kind: 'date'; time: number | null }
  | { kind: 'error'; className: string; message: string }
  | { kind: 'list'; className: string; items: Recorded[]; size: number }
  | { kind: 'map'; entries: [Recorded, Recorded][]; size: number }
  | { kind: 'object'; className?: string; fields: [string, Recorded][]; size: number }
  /** What cannot be copied, such as a function, a getter, a proxy or a cycle, by a short description. */
  | { kind: 'opaque'; text: string };

const IDENTIFIER = /^#?[A-Za-z_$][\w$]*$/;

function showParts(parts: string[], size: number): string {
  return (size > parts.length ? [...parts, `… ${size - parts.length} more`] : parts).join(', ');
}

function quote(text: string): string {
  return `'${JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;
}

function showWhole(value: Recorded): string {
  if (typeof value === 'string') return quote(value);
  if (value === null || typeof value !== 'object') return String(value);
  switch (value.kind) {
    case 'literal':
    case 'opaque':
      return value.text;
    case 'string':
      return `${quote(value.start)}… (${value.length} characters)`;
    case 'date':
      return value.time === null ? 'Invalid Date' : new Date(value.time).toISOString();
    case 'error':
      return `${value.className}: ${value.message}`;
    case 'list':
      return `${value.className === 'Array' ? '' : `${value.className} `}[${showParts(value.items.map(showWhole), value.size)}]`;
    case 'map': {
      const entries = value.entries.map(([key, item]) => `${showWhole(key)} => ${showWhole(item)}`);
      return value.size === 0 ? 'Map {}' : `Map { ${showParts(entries, value.size)} }`;
    }
    case 'object': {
      const fields = value.fields.map(
        ([key, item]) => `${IDENTIFIER.test(key) ? key : quote(key)}: ${showWhole(item)}`,
      );
      const body = value.size === 0 ? '{}' : `{ ${showParts(fields, value.size)} }`;
      return value.className ? `${value.className} ${body}` : body;
    }
  }
}

/** One line of text, cut with a mark at `width`. Control characters never reach a terminal or a view. */
export function showValue(value: Recorded, width = 80): string {
  const text = showWhole(value).replace(/\p{Cc}+/gu, ' ');
  return text.length > width ? `${text.slice(0, width - 1)}…` : text;
}

/** The named parts of a value, for a view that expands it. */
export function partsOf(value: Recorded): [name: string, value: Recorded][] {
  if (value === null || typeof value !== 'object') return [];
  if (value.kind === 'object') return value.fields;
  if (value.kind === 'list') return value.items.map((item, index) => [String(index), item]);
  return value.kind === 'map' ? value.entries.map(([key, item]) => [showValue(key), item]) : [];
}
