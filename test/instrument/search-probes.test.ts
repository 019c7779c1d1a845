import fc from 'fast-check';
import { expect, it } from 'vitest';
import { instrument, sitesOf } from '../../src/instrument/instrument';
import { REMOVED } from '../../src/model/subject/sites';
import { SearchProbes } from '../../src/runtime/explore/probes';

const { expression, statement } = fc.letrec<{ expression: string; statement: string }>((tie) => {
  const [value, step] = [tie('expression'), tie('statement')];
  const of = (parts: fc.Arbitrary<string>[], print: (...texts: string[]) => string) =>
    fc.tuple(...parts).map((texts) => print(...texts));
  const operator = fc.constantFrom('<', '<=', '>', '===', '!=', '+', '-', '*', '%', '&&', '||', '??');
  return {
    expression: fc.oneof(
      { maxDepth: 4, depthSize: 'medium' },
      fc.constantFrom(
        'a',
        'b',
        '0',
        '2',
        "''",
        "'x'",
        'true',
        'null',
        'n++',
        'o?.p',
        'o.q?.r.s',
        '[]',
        '`t${a}`',
        '/^x+$/.test(b)',
      ),
      of([value, operator, value], (left, token, right) => `(${left} /* ${token} */ ${token} ${right})`),
      of([value, value, value], (test, yes, no) => `(${test} ? ${yes} : ${no})`),
      of([value], (inner) => `!${inner}`),
      of([value], (inner) => `note(${inner})`),
      of([value], (inner) => `String(${inner}).trim().startsWith('x')`),
      of([value], (inner) => `((c = ${inner}) => ({ c }))().c`),
    ),
    statement: fc.oneof(
      { maxDepth: 3 },
      of([value], (inner) => `note(${inner})\n`),
      of([value], (inner) => `return ${inner};`),
      of([value], (inner) => `n += ${inner};`),
      of([value], (inner) => `throw ${inner};`),
      of([value, step, step], (test, yes, no) => `if (${test}) ${yes} else {${no}}`),
      of([step], (body) => `for (let i = 0; i < 2; i++) ${body}`),
      of(
        [value, value, step, step],
        (on, test, one, other) => `switch (${on}) { case 2: case ${test}: ${one} default: ${other} }`,
      ),
      of([step, step], (risky, after) => `try {${risky}} catch (error) {note(error);${after}}`),
    ),
  };
});

function behaviour(code: string, args: unknown[]) {
  const notes: unknown[] = [];
  const subject = new Function('note', `${code}; return subject;`)((value: unknown) => (notes.push(value), value));
  try {
    return { result: subject(...args), notes };
  } catch (error) {
    return { error, notes };
  }
}

function probed(code: string) {
  const sites = sitesOf(code, 'subject.js');
  const probes = new SearchProbes(sites);
  return { sites, probes, code: instrument(code, 'subject.js', { calls: false, loops: true, search: true })!.code };
}

it('changes neither results, effects nor line numbers while no mutant is on', () => {
  const input = fc.constantFrom(0, 2, -1, '', 'x', ' xx', null, undefined);
  const property = fc.property(
    fc.array(statement, { minLength: 1, maxLength: 3 }),
    expression,
    input,
    input,
    (body, last, a, b) => {
      const code = `function subject(a, b) { let n = 0; const o = { p: 1 }; ${body.join('')} return [n, ${last}]; }`;
      const instrumented = probed(code).code;
      expect(behaviour(instrumented, [a, b])).toEqual(behaviour(code, [a, b]));
      expect(instrumented.split('\n')).toHaveLength(code.split('\n').length);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 300 });
});

it.each([
  ['a < b', '<=', [2, 2], true],
  ['a + b', '-', [5, 2], 3],
  ['a && b', '||', [0, 7], 7],
  ["'text'", '""', [], ''],
  ["a.startsWith('x')", 'endsWith', ['ax'], true],
  ['/^x/.test(a)', '/x/', ['ax'], true],
  ['Math.pow(a, b)', 'b, a', [2, 3], 9],
  ['a += b', '(a = b)', [5, 2], 2],
  ['[...a, b].join()', '[b]', [[1], 2], '2'],
  ['Math.max(a, b)', 'b', [5, 2], 2],
  ['a.slice(0, 2)', '3', ['abcd'], 'abc'],
  ['a.toLowerCase()', '-', ['Ab'], 'Ab'],
  ['a.shift()', 'pop', [[1, 2]], 2],
  ['a && b ? 1 : 2', 'true', [0, 7], 1],
])('switches %s to %s', (original, replacement, args, result) => {
  const { sites, probes, code } = probed(`function subject(a, b) { return ${original}; }`);
  probes.mutant = sites.mutants.findIndex((mutant) => mutant.replacement === replacement);
  expect(behaviour(code, args).result).toBe(result);
});

it('leaves out a statement, and gives an entry of a table the value of another', () => {
  const source = 'const RATES = { eu: 2, us: 5 }; function subject(a) { note(a); return RATES[a]; }';
  const { sites, probes, code } = probed(source);
  const behaviourWith = (replacement: string) => {
    probes.mutant = sites.mutants.findIndex((mutant) => mutant.replacement === replacement);
    return behaviour(code, ['eu']);
  };

  expect(behaviourWith(REMOVED)).toEqual({ result: 2, notes: [] });
  expect(behaviourWith('5')).toEqual({ result: 5, notes: ['eu'] });
});

it('measures a smaller distance for input that is nearer to a branch', () => {
  const { sites, probes, code } = probed('function subject(a) { if (a === 100) return 1; }');
  const goal = sites.goals.findIndex(({ kind, phrase }) => kind === 'condition' && phrase === 'a is 100');
  const distances = [0, 90, 100].map((input) => {
    probes.reset();
    probes.coverage.inAction = true;
    behaviour(code, [input]);
    return probes.coverage.distances[goal];
  });
  expect(distances[0]).toBeGreaterThan(distances[1]);
  expect(distances[1]).toBeGreaterThan(0);
  expect(distances[2]).toBe(0);
});
