import { AsyncLocalStorage } from 'node:async_hooks';
import { syncBuiltinESMExports } from 'node:module';
import { IS_GUARDED, RETIRE_GUARD, type OutsideAccess } from '../../model/boundary/outside';
import type { AnyFunction } from '../reflection';
import { addonGates } from './addon-gates';
import { isAllowed } from './allow-list';
import { blockedError } from './blocked-error';
import { Callers } from './callers';
import { watchDenials } from './denials';
import { diagnosticGates } from './diagnostic-gates';
import { ffiGates } from './ffi-gates';
import { fileGates } from './file-gates';
import type { Call, Gate, Gatekeeper, Rule } from './gate';
import { hostGlobal } from './host';
import { lowLevelGates } from './low-level-gates';
import { networkGates } from './network-gates';
import { openFileGates } from './open-file-gates';
import { OpenFiles } from './open-files';
import { processGates } from './process-gates';
import { guardedProperty } from './replace-function';
import { sqliteGates } from './sqlite-gates';

export { isBlockedError } from './blocked-error';

export interface GuardOptions {
  /** When false the guard only watches. Reading files is never blocked. */
  block: boolean;
  /** What is reported but let through; see `isAllowed`. */
  allow?: string[];
  /** Called once for each attempt, inside the call and before it takes effect. */
  onAccess(access: OutsideAccess): void;
}

export interface Guard {
  /** Runs synchronous work of our own unguarded and unreported. */
  suspended<T>(work: () => T): T;
  uninstall(): void;
}

/** The verdict on a call, which also holds for the layers of Node beneath it. */
interface Verdict {
  refusal?: Error;
}

function perform(rule: Rule, call: Call): unknown {
  return rule.perform ? rule.perform(call) : call.proceed(call.args);
}

class InstalledGuard implements Guard, Gatekeeper {
  private readonly root = process.cwd();
  private readonly restorers: (() => void)[] = [];
  private stands = true;
  private judges = true;
  /** The verdict on the call that is on the stack. */
  private current: Verdict | undefined;
  /** The verdict on the call whose work goes on later. Using it slows every promise, so the usual refusals avoid it. */
  private readonly continuing = new AsyncLocalStorage<Verdict>();

  constructor(private readonly options: GuardOptions) {
    const openFiles = new OpenFiles();
    const gates = [
      ...fileGates(openFiles),
      ...openFileGates(openFiles, this),
      ...networkGates(),
      ...processGates(),
      ...addonGates(this),
      ...ffiGates(this),
      ...sqliteGates(this),
      ...diagnosticGates(),
      ...lowLevelGates(),
    ];
    for (const gate of gates) this.stand(gate);
    // A call that has a verdict is a compiler's, or was reported at its gate.
    watchDenials(this, (access) => void (this.current || this.report(access)));
    this.replace(hostGlobal, RETIRE_GUARD, { value: () => this.retire(), configurable: true });
    syncBuiltinESMExports();
  }

  stand(gate: Gate): void {
    const property = guardedProperty(gate, (call, entry) => this.intercept(gate, call, entry));
    if (property) this.replace(gate.owner, gate.name, property);
  }

  replace(owner: object, key: PropertyKey, descriptor: PropertyDescriptor): void {
    if (!this.stands) return;
    const before = Object.getOwnPropertyDescriptor(owner, key);
    Reflect.defineProperty(owner, key, descriptor);
    this.restorers.push(() =>
      before ? Reflect.defineProperty(owner, key, before) : Reflect.deleteProperty(owner, key),
    );
  }

  suspended<T>(work: () => T): T {
    return this.under({}, work);
  }

  uninstall(): void {
    this.retire();
    this.judges = false;
    this.continuing.disable();
  }

  private retire(): void {
    this.stands = false;
    for (const restore of this.restorers.splice(0).reverse()) restore();
    syncBuiltinESMExports();
  }

  private under<T>(verdict: Verdict, work: () => T): T {
    const outer = this.current;
    this.current = verdict;
    try {
      return work();
    } finally {
      this.current = outer;
    }
  }

  private obey(verdict: Verdict, rule: Rule, call: Call): unknown {
    const { refusal } = verdict;
    if (!refusal && rule.callsBack) return perform(rule, call);
    return this.under(verdict, () =>
      refusal && rule.refuse !== 'beneath' ? rule.refuse(refusal, call) : perform(rule, call),
    );
  }

  intercept(rule: Rule, call: Call, entry: AnyFunction): unknown {
    // Whoever kept one of our functions gets the original's behaviour once the guard is down.
    if (!this.judges || Reflect.get(hostGlobal, IS_GUARDED)?.() === false) return call.proceed(call.args);
    if (this.current && !this.current.refusal) return perform(rule, call);
    let known: Callers | undefined;
    const findCallers = (): Callers => (known ??= new Callers(entry));
    const attempt = rule.describe(call.args, call.self, findCallers);
    const reads = attempt?.kind === 'file-read';
    if (!attempt || (reads && this.current)) return this.obey({}, rule, call);
    if (this.current) return this.obey(this.current, rule, call);

    const callers = findCallers();
    const earlier = callers.isNodeLayer && !reads ? this.continuing.getStore() : undefined;
    if (earlier) return this.obey(earlier, rule, call);
    if (reads && (!callers.isProjectCode || /[\\/]node_modules[\\/]/.test(attempt.target)))
      return this.obey({}, rule, call);

    const verdict = callers.isCompiler ? {} : this.judge({ api: rule.api, ...attempt, blocked: false });
    const goesOn = verdict.refusal
      ? rule.isClass && rule.refuse === 'beneath'
      : !reads && !rule.callsBack && !rule.api.endsWith('Sync');
    return goesOn ? this.continuing.run(verdict, () => this.obey(verdict, rule, call)) : this.obey(verdict, rule, call);
  }

  private judge(attempt: OutsideAccess): Verdict {
    const { block, allow = [] } = this.options;
    const access = {
      ...attempt,
      blocked: block && attempt.kind !== 'file-read' && !isAllowed(allow, attempt, this.root),
    };
    this.report(access);
    return access.blocked ? { refusal: blockedError(access) } : {};
  }

  private report(access: OutsideAccess): void {
    this.suspended(() => this.options.onAccess(access));
  }
}

/** Stands between code under test and the outside world. It guards against accidents, not against hostile code. */
export function installGuard(options: GuardOptions): Guard {
  return new InstalledGuard(options);
}
