import { types } from 'node:util';
import type { Primitive } from '../../model/subject/shape';
import { isCode, NO_MUTANT, type ProbeSite, SEARCH_GLOBAL, type SiteTable } from '../../model/subject/sites';
import { WRONG_TEXT } from '../../model/words/samples';
import { Coverage } from './coverage';
import { hintsOfComparison, hintsOfMethod, type Doubt, type Hint } from './hints';
import { saveContents } from './module-state';
import { shareWithNewContexts } from './new-contexts';
import { gapBetween, OPERATORS } from './operators';
import type { SeamIndex } from './seam-index';

const UNKNOWN_GAP = 1000;
const UNLISTED_NUMBER = 999;
const MOST_HINTS_PER_SITE = 3;

type Callable = (...args: unknown[]) => unknown;

/** What the running scenario does about imports. */
export interface SeamHandler {
  /** `proceed` makes the real call. */
  call(key: string, args: unknown[], self: unknown, proceed: () => unknown): unknown;
  /** The code wanted something of a stand-in that it does not have. */
  noteGap(what: string): void;
}

/** A top-level variable whose value follows from the environment. */
export interface Derived {
  compute(): unknown;
  assign(value: unknown): void;
  /** What it was when the module loaded. */
  value: unknown;
}

/** An error, and the goal of the statement that was running when it came. */
export interface Raised {
  error: unknown;
  statement: number | undefined;
  /** A `throw` of the probed file raised it first. */
  isDeliberate: boolean;
}

function notWritten(): never {
  throw new TypeError('A function that is only declared was called.');
}

/** What probed code calls. Every method leaves the code's behaviour as it is, unless a mutant is switched on. */
export class SearchProbes {
  readonly coverage: Coverage;
  mutant = NO_MUTANT;
  recording = true;
  ticks = 0;
  tickLimit = Infinity;
  /** Collects hints while set. */
  hints: Hint[] | undefined;
  /** With hints: the values that the code checked, by the goal for another in their place. */
  readonly doubts = new Map<number, Doubt>();
  seams: SeamHandler | undefined;
  index: SeamIndex | undefined;
  readonly derivedVariables: Derived[] = [];
  lastStatement: number | undefined;
  /** What `throw` statements threw, and what `catch` clauses caught. */
  readonly deliberate: unknown[] = [];
  readonly swallowed: Raised[] = [];
  isOnBoundary = false;
  /** The left operand of a logical operator that need not go on. */
  held: unknown;
  private switched: unknown;
  private readonly hintCounts = new Map<ProbeSite, number>();
  private savers: (() => () => void)[] = [];

  constructor(private readonly table: SiteTable) {
    this.coverage = new Coverage(table);
    Object.assign(globalThis, { [SEARCH_GLOBAL]: this });
    shareWithNewContexts(SEARCH_GLOBAL, this);
  }

  reset(): void {
    this.coverage.reset();
    this.hintCounts.clear();
    this.doubts.clear();
    this.deliberate.length = this.swallowed.length = this.ticks = 0;
    this.lastStatement = undefined;
    this.isOnBoundary = false;
  }

  /** Earlier steps must not use up the hints that the action's comparisons would give. */
  startAction(): void {
    this.coverage.inAction = true;
    this.hintCounts.clear();
  }

  /** The module offers a way to save its top-level variables, and the objects that it keeps state in. */
  variables(save: () => () => void, containers: unknown[]): void {
    this.savers = [save, () => saveContents(containers)];
  }

  /** Returns a function that puts the module's top-level state back as it is now. */
  saveVariables(): () => void {
    const restorers = this.savers.map((save) => save());
    return () => restorers.forEach((restore) => restore());
  }

  tick(count = 1): void {
    if ((this.ticks += count) > this.tickLimit) throw new Error('The code did not end.');
  }

  hit(goal: number): void {
    this.tick();
    if (!this.recording) return;
    this.lastStatement = goal;
    this.coverage.approach(goal, 0);
  }

  on(mutant: number): boolean {
    if (this.recording) this.coverage.infect(mutant);
    return mutant === this.mutant;
  }

  flip(mutant: number, value: unknown): unknown {
    return this.on(mutant) ? !value : value;
  }

  negate(mutant: number, value: number): unknown {
    return value !== 0 && this.on(mutant) ? -value : value;
  }

  operand(mutant: number, value: unknown): unknown {
    const neutral = this.table.mutants[mutant]!.replacement === 'true';
    return Boolean(value) !== neutral && this.on(mutant) ? neutral : value;
  }

  /** The compiler would refuse a swap of two values of different types, so no test needs to. */
  swap(mutant: number, first: unknown, second: unknown): unknown[] {
    const isAlike = typeof first === typeof second && /^(string|number|boolean|bigint)$/.test(typeof first);
    return (isAlike || (types.isDate(first) && types.isDate(second))) && first !== second && this.on(mutant)
      ? [second, first]
      : [first, second];
  }

  entry(index: number, key: unknown): unknown {
    const site = this.table.sites[index]!;
    const { entries = [], mutants } = site;
    this.hint(site, () => entries.map(([wanted]) => ({ seen: key, wanted, as: 'value' })));
    const at = entries.findIndex(([own]) => own === key);
    return at >= 0 && this.on(mutants[at]!) ? entries[at]![1] : key;
  }

  thrown(error: unknown): unknown {
    this.deliberate.push(error);
    return error;
  }

  raised(error: unknown): Raised {
    return { error, statement: this.lastStatement, isDeliberate: this.deliberate.includes(error) };
  }

  caught(site: number, error: unknown): void {
    this.swallowed.push(this.raised(error));
    if (this.recording) this.coverage.approach(this.table.sites[site]!.goals[0]!, 0);
  }

  truthy(site: number, value: unknown): unknown {
    const { goals } = this.table.sites[site]!;
    this.decided(this.table.sites[site]!, Boolean(value), UNKNOWN_GAP);
    if (this.hints && value) this.doubt(goals[1]!, value, undefined);
    return value;
  }

  decide(site: number, value: unknown): unknown {
    // The mutants force true, then false, and only the one that differs can matter.
    const mutant = this.table.sites[site]!.mutants[value ? 1 : 0];
    this.decided(this.table.sites[site]!, Boolean(value), UNKNOWN_GAP);
    return mutant !== undefined && this.on(mutant) ? !value : value;
  }

  present(index: number, value: unknown): unknown {
    const site = this.table.sites[index]!;
    const isPresent = value !== undefined && value !== null;
    this.decided(site, isPresent, UNKNOWN_GAP);
    if (this.hints && isPresent) this.doubt(site.goals[1]!, value, undefined);
    // The mutants take the value for always there, then for never there.
    const mutant = site.mutants[isPresent ? 1 : 0];
    if (mutant === undefined || !this.on(mutant)) return value;
    if (!isPresent) throw new TypeError('Cannot read properties of undefined');
    return undefined;
  }

  compare(index: number, left: number, right: number): unknown {
    const site = this.table.sites[index]!;
    const result = OPERATORS[this.replacement(site) ?? site.operator!]!(left, right);
    if (!this.recording) return result;
    const gap = gapBetween(left, right);
    this.decided(site, Boolean(result), gap === undefined ? UNKNOWN_GAP : gap + 1);
    const boundary = site.goals[2];
    if (boundary !== undefined) this.coverage.approach(boundary, gap ?? UNKNOWN_GAP);
    const past = site.goals[3];
    if (past !== undefined && gap !== undefined && typeof left !== 'string')
      this.coverage.approach(past, result === site.operator!.endsWith('=') ? gap + 1 : Math.max(0, gap - 1));
    this.isOnBoundary ||= gap === 0 && boundary !== undefined && !this.table.goals[boundary]!.inLoopHead;
    for (const mutant of site.mutants) {
      const { replacement } = this.table.mutants[mutant]!;
      // Ordering two objects would run their `valueOf` again.
      const isUnsafe = gap === undefined && /^[<>]/.test(replacement);
      if (isUnsafe || OPERATORS[replacement]!(left, right) !== result) this.coverage.infect(mutant);
    }
    if (this.hints) this.hint(site, () => hintsOfComparison(site.operator!, left, right));
    if (this.hints && (right === undefined || right === null)) this.doubt(site.goals[result ? 1 : 0]!, left, right);
    else if (this.hints && typeof left === 'string' && left === (right as unknown))
      this.doubt(site.goals[result ? 1 : 0]!, left, WRONG_TEXT);
    return result;
  }

  compute(index: number, left: number, right: number): unknown {
    const site = this.table.sites[index]!;
    const [mutant] = site.mutants as [number];
    return OPERATORS[this.on(mutant) ? this.table.mutants[mutant]!.replacement : site.operator!]!(left, right);
  }

  goOn(index: number, left: unknown): boolean {
    const site = this.table.sites[index]!;
    if (this.recording) for (const mutant of site.mutants) this.coverage.infect(mutant);
    const operator = this.replacement(site) ?? site.operator;
    const isForced = operator === 'true' || operator === 'false';
    this.held = isForced ? operator === 'true' : left;
    if (operator === 'fallback') return true;
    if (operator === '??') return left === undefined || left === null;
    return !isForced && Boolean(left) === (operator === '&&');
  }

  switching(value: unknown): unknown {
    return (this.switched = value);
  }

  candidate(index: number, value: unknown): unknown {
    if (!this.recording) return value;
    const site = this.table.sites[index]!;
    this.coverage.approach(
      site.goals[0]!,
      value === this.switched ? 0 : 1 + (gapBetween(value, this.switched) ?? UNKNOWN_GAP),
    );
    if (this.hints) this.hint(site, () => [{ seen: this.switched, wanted: value, as: 'value', operator: '===' }]);
    if (site.fallback !== undefined && value === this.switched) {
      this.coverage.approach(site.fallback, UNKNOWN_GAP);
      if (this.hints) this.doubt(site.fallback, value, typeof value === 'number' ? UNLISTED_NUMBER : WRONG_TEXT);
    }
    return value;
  }

  method(index: number, receiver: Record<string, Callable> | undefined): unknown {
    const site = this.table.sites[index]!;
    const name = site.operator!;
    const isMutated = site.mutants.some((mutant) => this.on(mutant));
    if ((!isMutated && !this.hints) || typeof receiver?.[name] !== 'function') return receiver;
    const replacement = this.replacement(site) ?? name;
    const standIn = (...args: unknown[]): unknown => {
      this.hint(site, () => hintsOfMethod(receiver, name, args).map((hint) => ({ ...hint, operator: name })));
      return replacement === '-' ? receiver : receiver[replacement]!(...args);
    };
    return { [name]: standIn };
  }

  derived(compute: Derived['compute'], assign: Derived['assign']): unknown {
    const value = compute();
    this.derivedVariables.push({ compute, assign, value });
    return value;
  }

  /** The offset of the statement that started last. */
  get statement(): number | undefined {
    return this.recording && this.lastStatement !== undefined
      ? this.table.goals[this.lastStatement]!.offset
      : undefined;
  }

  isCode(goal: number): boolean {
    return isCode(this.table.goals[goal]!);
  }

  route(key: string, args: unknown[], self: unknown, proceed: () => unknown): unknown {
    return this.seams ? this.seams.call(key, args, self, proceed) : proceed();
  }

  seam(callee: unknown, name: string): unknown {
    const key = this.index?.ofFunction(callee, name);
    return key === undefined ? callee : this.routed(key, callee);
  }

  seamOn(owner: unknown, member: string): unknown {
    const key = this.index?.ofMethod(owner, member);
    return key === undefined
      ? owner
      : { [member]: this.routed(key, (owner as Record<string, unknown>)[member], owner) };
  }

  /** The function, with its calls answered as the running scenario says. */
  routed(key: string, real: unknown, owner?: unknown): unknown {
    const callee = real ?? notWritten;
    if (typeof callee !== 'function') return callee;
    return new Proxy(callee, {
      apply: (_target, self, args: unknown[]) =>
        this.route(key, args, owner ?? self, () => Reflect.apply(callee, owner ?? self, args)),
      construct: (_target, args: unknown[]) =>
        this.route(key, args, undefined, () => Reflect.construct(callee, args)) as object,
    });
  }

  /** What the switched-on mutant puts in this site's place, if it is one of the site's. */
  private replacement({ mutants }: ProbeSite): string | undefined {
    return this.mutant !== NO_MUTANT && mutants.includes(this.mutant)
      ? this.table.mutants[this.mutant]!.replacement
      : undefined;
  }

  private decided({ goals }: ProbeSite, outcome: boolean, gapToOther: number): void {
    if (!this.recording) return;
    this.coverage.approach(goals[outcome ? 0 : 1]!, 0);
    this.coverage.approach(goals[outcome ? 1 : 0]!, gapToOther);
  }

  private doubt(goal: number, seen: unknown, other: Primitive): void {
    if (!this.doubts.has(goal)) this.doubts.set(goal, { seen, other });
  }

  private hint(site: ProbeSite, hintsOf: () => Hint[]): void {
    const count = this.hintCounts.get(site) ?? 0;
    if (!this.hints || !this.recording || count >= MOST_HINTS_PER_SITE) return;
    this.hintCounts.set(site, count + 1);
    const { inAction } = this.coverage;
    for (const hint of hintsOf()) this.hints.push({ ...hint, origin: { site, turn: count, inAction } });
  }
}
