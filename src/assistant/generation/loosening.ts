import type { Primitive } from '../../model/subject/shape';
import { lastName } from '../../model/test/reference';
import { jsonDataOf, valuesOf, type Check, type Expected } from '../../model/test/scenario';
import type { TestCase } from '../../model/test/test-case';
import { descendants, fingerprint } from '../../model/test/value';

/** A whole number up to this is taken for a count or a size, and not for a time or a random draw. */
const LARGEST_PLAIN_NUMBER = 1e6;

function withoutComputed(expected: Expected, known: ReadonlySet<Primitive>): Expected {
  switch (expected.kind) {
    case 'array':
      return { ...expected, items: expected.items.map((item) => withoutComputed(item, known)) };
    case 'object':
      return { ...expected, entries: expected.entries.map(([key, value]) => [key, withoutComputed(value, known)]) };
    case 'made':
      if (expected.variant) return { ...expected, args: expected.args.map((each) => withoutComputed(each, known)) };
      if (jsonDataOf(expected)) return { kind: 'any', type: 'String' };
      return expected.callee.name === 'Date' ? { kind: 'any', type: 'Date' } : expected;
    case 'literal': {
      const { value } = expected;
      if (known.has(value)) return expected;
      if (typeof value === 'string') return { kind: 'any', type: 'String' };
      const isOdd = typeof value === 'number' && !(Number.isInteger(value) && Math.abs(value) <= LARGEST_PLAIN_NUMBER);
      return isOdd ? { kind: 'any', type: 'Number' } : expected;
    }
    default:
      return expected;
  }
}

/** An error by its message alone, and after that by the message's start, as the rest may quote code or a drawn value. */
function looserError(expected: Expected): Expected {
  const [text] = expected.kind === 'made' ? expected.args : [];
  if (expected.kind === 'made' && text?.kind === 'literal' && text.value)
    return { kind: 'error', message: String(text.value), className: lastName(expected.callee), entries: [] };
  const start = expected.kind === 'error' && /^(?:[\p{L}:]+ ){2}[\p{L}]+(?= )/u.exec(expected.message)?.[0];
  return start ? { ...expected, message: start, entries: [] } : expected;
}

/** A spy on an import also counts the calls of the shared set-up, and of other files, which the search does not see. */
function withoutCallsOfImports({ checks, scenario }: TestCase): Check[] {
  return checks.filter(
    ({ observation }) => observation.at !== 'calls' || !scenario.stubs.some(({ mock }) => mock.id === observation.of),
  );
}

/**
 * The test with only the type asserted of each value that is neither an input nor a literal of the source. Such a
 * value can differ from one process to the next, as when a module draws it while it loads, which the search cannot see.
 * Without such a value, it loses its checks of calls to imports. Undefined when nothing is left to loosen.
 */
export function loosened(test: TestCase, literals: readonly Primitive[]): TestCase | undefined {
  if (test.rule) return undefined;
  const inputs = descendants(valuesOf(test.scenario)).flatMap((value) =>
    value.kind === 'literal' ? [value.value] : [],
  );
  const known = new Set([...literals, ...inputs]);
  const checks = test.checks.map((check): Check => ({
    ...check,
    expected: check.observation.at === 'thrown' ? looserError(check.expected) : withoutComputed(check.expected, known),
  }));
  // A kind's own data may name its checks by their places.
  const looser = [checks, ...(test.kindData ? [] : [withoutCallsOfImports(test)])].find(
    (each) => each.length > 0 && fingerprint(each) !== fingerprint(test.checks),
  );
  // Which mutants it still kills is not known, so none is claimed.
  return looser && Object.assign({ ...test, checks: looser }, { kills: [] });
}
