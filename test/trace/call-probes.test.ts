import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { addCallProbes } from '../../src/instrument/call-probes';
import { coverageOf } from '../../src/instrument/coverage-probes';
import { EditedSource } from '../../src/instrument/edited-source';
import { Probes } from '../../src/runtime/trace/probes';
import { Recording } from '../../src/runtime/trace/recording';

const OPTIONS = { folder: '', isolate: false, allow: [], track: [], stubFiles: [] };

/** Every read, call and receiver goes into the log, so two programs with equal logs did the same things in the same order. */
const PRELUDE = `
  const make = (name) => ({
    name,
    get next() { log.push('next ' + name); return make(name + '>'); },
    get none() { log.push('none ' + name); return undefined; },
    get m() { log.push('read ' + name); return function (...args) { log.push('call ' + this?.name + ' ' + args.length); return make('r'); }; },
    boom() { throw new Error('boom ' + name); },
  });
  const a = make('a'), b = make('b'), nil = null;
  function f(...args) { log.push('f ' + this + ' ' + args.length); return make('f'); }
  function key() { log.push('key'); return 'm'; }
  class K { constructor(...args) { log.push('new ' + new.target.name + args.length); return make('k'); } }
`;

const { expression, statement } = fc.letrec<{ expression: string; statement: string; args: string }>((tie) => {
  const e = tie('expression');
  const join = (...parts: (string | fc.Arbitrary<string>)[]) =>
    fc.tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part))).map((it) => it.join(''));
  const member = fc.constantFrom('.m', '.m', '?.m', '\n.m', '[key()]', '?.[key()]', '.none', '?.none', '.boom');
  return {
    args: fc.oneof(fc.constant(''), e, join(e, ',\n', e, ','), join('...[', e, ']')),
    expression: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom('a', 'b', 'a', 'nil'),
      join(e, member, fc.constantFrom('(', '(', '?.(', ' /* ( */ ('), tie('args'), ')'),
      join(fc.constantFrom('a?.next', 'nil?.next', 'a?.none', 'b.next?.next.next'), '.m(', tie('args'), ')'),
      join(fc.constantFrom('f', 'a.m', 'a.none', 'b.next.m'), '`x${', e, '}`'),
      join('(', e, member, ')(', tie('args'), ')'),
      join(e, fc.constantFrom('.next', '?.next', '.none')),
      join(fc.constantFrom('f(', 'f?.(', 'nil?.(', 'new K(', '(0, a.m)('), tie('args'), ')'),
      join('(', e, fc.constantFrom(' && ', ' ?? ', ', ', ' || '), e, ')'),
      join('(', e, ' ? ', e, ' : ', e, ')'),
      join('((x = ', e, ') => ', e, ')()'),
    ),
    statement: fc.oneof(
      { maxDepth: 2 },
      join('log.push(typeof ', e, ')\n'),
      join('void ', e, '\n'),
      join('log.push(delete ', e, '?.name);'),
      join('if (', e, ') ', tie('statement')),
      join('if (', e, ') ', tie('statement'), ' else ', tie('statement')),
      join('for (const i of [1, 2]) ', tie('statement')),
      join('switch (typeof ', e, ") { case 'x': case 'object':", tie('statement'), ' default: }'),
    ),
  };
});

function probed(code: string, file = '/sample.js') {
  const source = new EditedSource(code, file);
  addCallProbes(source, { coverage: true });
  return source.edits.toString();
}

function logOf(code: string, probes?: Probes) {
  const log: unknown[] = [];
  try {
    new Function('log', '__uta', `'use strict';${code}`)(log, probes);
  } catch (error) {
    const { name, message } = error as Error;
    log.push(name, message.replace(/.* is not/s, 'is not'));
  }
  return log;
}

describe('call probes', () => {
  it.each(['recording', 'idle'])('change nothing that a program does while %s', (mode) => {
    const programs = fc.oneof(
      expression.map((it) => `log.push(typeof ${it});`),
      statement,
    );
    fc.assert(
      fc.property(programs, (body) => {
        const code = PRELUDE + body;
        const probes = new Probes();
        if (mode === 'recording') probes.recording = new Recording(OPTIONS);
        const log = logOf(probed(code), probes);
        probes.recording?.flow.stop();
        expect(log).toEqual(logOf(code));
        expect(log).not.toContain('SyntaxError');
        expect(probed(code).split('\n')).toHaveLength(code.split('\n').length);
      }),
      { seed: 7, numRuns: 300 },
    );
  });

  it('leaves hoisted mock factories as they are', () => {
    const mock = "jest.mock('./a', () => ({ load: jest.fn(() => make()) }));";

    expect(probed(`${mock}\nit('loads', () => load());`)).toContain(mock);
  });

  it('counts statements, branches and functions as istanbul does', () => {
    const code = `function sign(n = 0) {
      if (n > 0) return 'plus';
      return n < 0 && n !== -0 ? 'minus' : 'zero';
    }
    const unused = () => 1;
    sign(1); sign(2); sign();`;
    const probes = new Probes();
    logOf(probed(code), probes);

    const { s, b, f, branchMap } = coverageOf(new EditedSource(code, '/sample.js'))(probes.takeHits()['/sample.js']!);

    expect(Object.values(s)).toEqual([3, 2, 1, 1, 0, 1, 1, 1]);
    expect(Object.values(f)).toEqual([3, 0]);
    expect(Object.entries(b).map(([id, arms]) => [branchMap[id]!.type, arms])).toEqual([
      ['default-arg', [1]],
      ['if', [2, 1]],
      ['binary-expr', [1, 0]],
      ['cond-expr', [0, 1]],
    ]);
  });
});
