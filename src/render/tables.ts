import { actionOf, constructionLength, type TestCase } from '../model/scenario';
import { isNullish, optionsOf, parameterAt, type Shapes } from '../model/shape';
import { fingerprint, type Value } from '../model/value';

const FEWEST_ROWS = 3;

function isPlainLiteral(shapes: Shapes, value: Value): boolean {
  const isWide = (option: number): boolean =>
    ['string', 'number', 'boolean', 'unknown'].includes(shapes[option]!.kind) || isNullish(shapes[option]!);
  return value.kind === 'literal' && optionsOf(shapes, value.slot).every(isWide);
}

/** Equal for tests that differ only in their literal arguments and result; undefined for any other test. */
function tableKey(shapes: Shapes, test: TestCase): string | undefined {
  const { scenario, checks, runs } = test;
  const action = actionOf(scenario);
  const [check] = checks;
  const construction = scenario.steps.slice(0, constructionLength(scenario));
  const isBare =
    scenario.steps.length === construction.length + 1 &&
    scenario.stubs.length === 0 &&
    scenario.environment.length === 0 &&
    !test.uses.random;
  const run = runs.at(-1)!;
  if (
    !isBare ||
    checks.length !== 1 ||
    check?.observation.at !== 'result' ||
    check.expected.kind !== 'literal' ||
    run.elapsedMs > 0
  )
    return undefined;
  if (
    !('signature' in action) ||
    action.args.length === 0 ||
    !action.args.every((value) => isPlainLiteral(shapes, value))
  )
    return undefined;
  const columns = action.args.map(
    (value, index) => `${parameterAt(action.signature, index)?.name} ${value.kind === 'literal' && typeof value.value}`,
  );
  return fingerprint([construction.map((step) => step.args), columns, run.ending]);
}

/** Splits the tests of one `describe` block into tables, and groups of one for the rest, in their order. */
export function groupIntoTables(shapes: Shapes, tests: readonly TestCase[]): TestCase[][] {
  const keys = tests.map((test) => tableKey(shapes, test));
  return tests.flatMap((test, index) => {
    const rows = keys[index] === undefined ? [] : tests.filter((_, other) => keys[other] === keys[index]);
    if (rows.length < FEWEST_ROWS) return [[test]];
    return rows[0] === test ? [rows] : [];
  });
}

/** The first row's test, with variables of these names in place of its arguments and its result. */
export function tableTemplate(row: TestCase, parameters: readonly string[], result: string): TestCase {
  const action = actionOf(row.scenario);
  const args = action.args.map((value, index): Value => ({
    kind: 'reference',
    reference: { name: parameters[index]!, path: [] },
    slot: value.slot,
  }));
  return {
    ...row,
    scenario: {
      ...row.scenario,
      steps: row.scenario.steps.map((step) => (step === action ? { ...action, args } : step)),
    },
    checks: [{ observation: { at: 'result' }, expected: { kind: 'reference', reference: { name: result, path: [] } } }],
  };
}
