export const SECRET_NAME = /secret|token|passw|credential|private|api_?key|(^|_)(key|pass|pwd|auth|dsn|salt)(_|$)/i;
export const HIDDEN = '[hidden]';

/** Names the folder in which each test file notes the variables that it starts with. */
export const ENVIRONMENT_FOLDER_VARIABLE = 'UTA_ENVIRONMENT';

/** Shorter values, such as `true` or `test`, turn up everywhere by chance. */
const SHORTEST = 8;
/** Runners cut long values short, so any stretch of this length gives a secret away. */
const PIECE = 12;

const ORDINARY = /^([a-z]{1,11}|\d+(\.\d+)*)$/;
const PATH = /^(?![A-Za-z\d+/=]{32,}$)([a-zA-Z]:|[.~]*)[\\/]/;
const ARMOUR = /-----[A-Z ]+-----/g;

/** Long words that mix letters and digits, as keys do and prose does not. */
function keysIn(text: string): string[] {
  return (text.match(/[\w+=-]{12,}/g) ?? []).filter((word) => /\d/.test(word) && /[a-z]/i.test(word));
}

/** The secret parts of a named value. With `byLook`, a value that looks like a key is one whatever its name. */
export function secretsOf(name: string, value: string, byLook: boolean): string[] {
  const isNamed = SECRET_NAME.test(name.replace(/(?<=[a-z])(?=[A-Z])/g, '_'));
  if (PATH.test(value) || name === 'PWD') return [];
  const address = /^[\w+]+:\/\/(?:(?<user>[^/:@]*)(?::(?<password>[^/]*))?@)?[^/?]*(?<rest>.*)/.exec(value)?.groups;
  const whole = isNamed || (byLook && keysIn(value).length > 0) ? value.split(ARMOUR) : [];
  const parts = address
    ? [address.password ?? '', ...(isNamed || byLook ? keysIn(`${address.user} ${address.rest}`) : [])]
    : whole;
  return parts.map((part) => part.trim()).filter((part) => part.length >= SHORTEST && !ORDINARY.test(part));
}

/** What base64 makes of the bytes, at each of the three places where they can start, less what their neighbours decide. */
function base64Forms(bytes: Buffer): string[] {
  return [0, 1, 2].flatMap((shift) => {
    const text = Buffer.concat([Buffer.alloc(shift), bytes]).toString('base64');
    const own = text.slice(Math.ceil((shift * 4) / 3), Math.floor(((shift + bytes.length) * 4) / 3));
    return [own, own.replaceAll('+', '-').replaceAll('/', '_')];
  });
}

function formsOf(secret: string): string[] {
  const bytes = Buffer.from(secret);
  const escaped = [JSON.stringify(secret).slice(1, -1), encodeURIComponent(bytes.toString())];
  const cased = [secret, bytes.toString('hex')].flatMap((text) => [text.toLowerCase(), text.toUpperCase()]);
  return [secret, ...escaped, ...cased, ...base64Forms(bytes)];
}

function piecesOf(text: string): string[] {
  return Array.from({ length: Math.max(1, text.length - PIECE + 1) }, (_, start) => text.slice(start, start + PIECE));
}

/** The values that must not leave the engine, in the forms that code commonly gives them. */
export class Secrets {
  private readonly known = new Set<string>();
  /** By their first characters, so that a text is searched in one pass. */
  private readonly pieces = new Map<string, Set<string>>();
  private hasHidden = false;

  learn(secrets: Iterable<string>): void {
    for (const secret of secrets) {
      if (this.known.has(secret)) continue;
      this.known.add(secret);
      for (const piece of formsOf(secret).flatMap(piecesOf)) {
        const start = piece.slice(0, SHORTEST);
        this.pieces.set(start, (this.pieces.get(start) ?? new Set<string>()).add(piece));
      }
    }
  }

  /** What a text of the user's own spells out is no secret, and must come back as it is. */
  spare(text: string): void {
    for (const [, piece] of this.piecesIn(text)) this.pieces.get(piece.slice(0, SHORTEST))!.delete(piece);
  }

  /** How often the text holds a secret, or the mark of one. */
  countIn(text: string): number {
    const marks = this.hide(text).split(HIDDEN).length - 1;
    return this.hasHidden ? marks : 0;
  }

  hide(text: string): string {
    let [shown, end] = ['', -1];
    for (const [start, { length }] of this.piecesIn(text)) {
      if (start > end) shown += text.slice(Math.max(end, 0), start) + HIDDEN;
      end = Math.max(end, start + length);
      this.hasHidden = true;
    }
    return shown + text.slice(Math.max(end, 0));
  }

  /** Hides secrets in all texts of plain data. It does so in place, since parts of the data refer to each other. */
  hideIn<Data>(data: Data): Data {
    const open = new Set<object>();
    const visit = (value: unknown): unknown => {
      if (typeof value === 'object' && value !== null && !ArrayBuffer.isView(value)) open.add(value);
      return typeof value === 'string' ? this.hide(value) : value;
    };
    if (this.known.size > 0) visit(data);
    for (const holder of open) {
      if (holder instanceof Map) for (const [key, value] of holder) holder.set(key, visit(value));
      else for (const [key, value] of Object.entries(holder)) Reflect.set(holder, key, visit(value));
    }
    return data;
  }

  private piecesIn(text: string): [start: number, piece: string][] {
    const found: [number, string][] = [];
    for (let start = 0; this.pieces.size > 0 && start + SHORTEST <= text.length; start++) {
      for (const piece of this.pieces.get(text.slice(start, start + SHORTEST)) ?? [])
        if (text.startsWith(piece, start)) found.push([start, piece]);
    }
    return found;
  }
}

/** Whether a recorded value came from this machine's environment, and so must not be written into a test. */
export function isEnvironmentValue(value: unknown): boolean {
  if (typeof value !== 'string') return false;
  const isTelling = value.length >= SHORTEST && !/^[a-z]+$/.test(value);
  return value.includes(HIDDEN) || (isTelling && Object.values(process.env).includes(value));
}
