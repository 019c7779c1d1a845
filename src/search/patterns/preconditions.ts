import { isHole, type Clause, type StatedRules, type Template } from '../../model/subject/stated-rules';
import type { SubjectFile } from '../../model/subject/subject';
import { memberOf } from '../../model/test/reference';
import type { Reference } from '../../model/test/reference';
import type { Admits } from '../../runtime/explore/world';
import type { Evaluator } from './evaluator';

/** Refuses each call whose `@pre` tags do not hold. Undefined when the file has none. */
export function preconditionsOf(
  { subjects }: SubjectFile,
  { contracts }: StatedRules,
  evaluator: Evaluator,
  resolve: (reference: Reference) => unknown,
): Admits | undefined {
  const guarded = contracts
    .filter(({ pre }) => pre.length > 0)
    .map((contract) => {
      const { reference, callables } = subjects[contract.subject]!;
      const callee =
        contract.kind === 'function'
          ? (callables.find(({ name }) => name === contract.name)?.callee ?? memberOf(reference, contract.name))
          : reference;
      return { ...contract, live: resolve(callee) };
    });
  if (guarded.length === 0) return undefined;
  return (target, member, args) => {
    const valueOf = (part: Exclude<Template[number], string>): unknown => {
      if (!isHole(part)) return part.kind === 'reference' ? resolve(part.reference) : 'value' in part && part.value;
      if (part.hole !== 'argument') return target;
      if (part.rest) return args.slice(part.index);
      return args[part.index] === undefined ? part.byDefault : args[part.index];
    };
    const holds = ({ whole }: Clause): boolean => {
      try {
        return Boolean(evaluator.evaluate(whole, valueOf));
      } catch {
        return false;
      }
    };
    return guarded.every(({ kind, name, live, pre }) => {
      const applies =
        kind === 'function' || kind === 'constructor'
          ? member === undefined && target === live
          : member === name &&
            typeof live === 'function' &&
            target instanceof live &&
            (kind === 'method' || (kind === 'set') === args.length > 0);
      return !applies || pre.every(holds);
    });
  };
}
