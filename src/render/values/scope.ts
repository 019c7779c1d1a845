import { camelCase, capitalize, isIdentifier, isKeyword, wordsOf } from '../../model/words/names';

/** What a test file calls without importing it, where the runner has globals. */
export const RUNNER_NAMES = /^(afterEach|beforeEach|describe|expect|it|test|vi|jest)$/;
const OTHER_COMMON_NAMES = /^(sinon|mock|assert|fetch|process|crypto|require|module|exports)$/;
const ORDINALS = ['other', 'third', 'fourth'];

function isReserved(name: string): boolean {
  return isKeyword(name) || RUNNER_NAMES.test(name) || OTHER_COMMON_NAMES.test(name);
}

/** Hands out names for variables that clash with nothing in sight. */
export class Scope {
  private readonly names: Set<string>;

  constructor(
    taken: Iterable<string> = [],
    private readonly outer?: Scope,
  ) {
    this.names = new Set(taken);
  }

  has(name: string): boolean {
    return this.names.has(name) || (this.outer?.has(name) ?? false);
  }

  /** Whether code has a name of this scope that `outer` lacks, and so cannot move there. */
  addsTo(outer: Scope, code: string): boolean {
    return code.split(/[^\w$]+/).some((name) => this.has(name) && !outer.has(name));
  }

  /** The first of the wishes that is free, or a variation of the first. */
  declare(...wishes: string[]): string {
    const names = wishes.map((wish) => (isIdentifier(wish) ? wish : camelCase(wordsOf(wish)))).filter(isIdentifier);
    const [base = 'value'] = names;
    const variations = isReserved(base) ? [`${base}Value`] : ORDINALS.map((ordinal) => ordinal + capitalize(base));
    let name = [...names, ...(names.length > 0 ? [] : [base]), ...variations].find(
      (each) => !isReserved(each) && !this.has(each),
    );
    for (let number = 2; name === undefined; number++) name = this.has(base + number) ? undefined : base + number;
    this.names.add(name);
    return name;
  }
}
