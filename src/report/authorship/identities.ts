import { UserError } from '../../model/errors';
import type { AuthorshipSettings } from '../../project/settings/authorship-schema';

/** What one source calls a person, such as a name and an email. The first is shown unless a user has one of them. */
export type Names = readonly string[];

const UNKNOWN_AUTHOR = 'unknown';

/** Turns the many names of a person into one, and hands their items on as the mappings say. */
export class Identities {
  private readonly logins = new Map<string, string>();
  private readonly heirs = new Map<string, string>();
  private readonly ignoresCase: boolean;

  constructor({ users = [], mappings = {}, ignoreCase = false }: AuthorshipSettings) {
    this.ignoresCase = ignoreCase;
    // A login wins over another user's full name, and an earlier user over a later one.
    for (const field of ['login', 'email', 'name'] as const) {
      for (const { [field]: name, login } of users) {
        if (name !== undefined && !this.logins.has(this.keyOf(name))) this.logins.set(this.keyOf(name), login);
      }
    }
    for (const [from, to] of Object.entries(mappings)) {
      // Two spellings of one person hand nothing on.
      if (from === to || this.personOf([from]) !== this.personOf([to]))
        this.heirs.set(this.personOf([from]), this.personOf([to]));
    }
    for (const person of this.heirs.keys()) this.lastHeirOf([person]);
  }

  authorOf(names: Names): string {
    const people = [this.personOf(names), ...names.map((name) => this.personOf([name]))];
    return this.lastHeirOf([people.find((person) => this.heirs.has(person)) ?? people[0]!]);
  }

  private keyOf(name: string): string {
    const key = name.trim().normalize();
    return this.ignoresCase ? key.toLowerCase() : key;
  }

  /** An email, which comes last, tells people apart better than a name. */
  private personOf(names: Names): string {
    const keys = names.map((name) => this.keyOf(name));
    return keys.map((key) => this.logins.get(key)).findLast(Boolean) ?? keys[0] ?? UNKNOWN_AUTHOR;
  }

  private lastHeirOf(chain: readonly string[]): string {
    const heir = this.heirs.get(chain.at(-1)!);
    if (heir === undefined) return chain.at(-1)!;
    if (!chain.includes(heir)) return this.lastHeirOf([...chain, heir]);
    const cycle = [...chain.slice(chain.indexOf(heir)), heir].join(' → ');
    throw new UserError(`The authorship mappings go round in a cycle: ${cycle}.`, 'Remove one of them.');
  }
}
