import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { list, phrase } from '../../src/analysis/patterns/phrases';
import { diagramOfFlow } from '../../src/patterns/diagrams/flow-diagram';
import { pathsThrough } from '../../src/patterns/diagrams/paths';
import { readDiagrams } from '../../src/patterns/diagrams/read-diagrams';

function pathsIn(text) {
  const { diagrams, problems } = readDiagrams(text);
  expect(problems).toEqual([]);
  return pathsThrough(diagrams[0].body).map(({ conditions, messages }) => [
    ...conditions,
    ...messages.map(({ from, to, isReply, text: said }) => `${from}${isReply ? '~' : '>'}${to} ${said}`),
  ]);
}

describe('reading diagrams', () => {
  it.each([
    ['A->>B: go(1)', 'A>B go(1)'],
    ['A ->>+ B : go', 'A>B go'],
    ['B-->>-A: a: b', 'B~A a: b'],
    ['A-)B: go;', 'A>B go'],
    ['queue--xbox: failed', 'queue~box failed'],
  ])('takes the Mermaid arrow %s', (line, message) => {
    expect(
      pathsIn(`\uFEFF%%{init: {}}%%\r\nsequenceDiagram\r\n\tautonumber\r\n\tNote over A: a->b: c\r\n\t${line}\r\n`),
    ).toEqual([[message]]);
  });

  it.each([
    ['A -> B : go(1)', 'A>B go(1)'],
    ['A->box: go', 'A>box go'],
    ['order->xml: go', 'order>xml go'],
    ['A <-- B: done', 'B~A done'],
    ['"Web shop" -[#red]>> B ++ #gold: go', 'Web shop>B go'],
    ['[-> B: go', '>B go'],
  ])('takes the PlantUML arrow %s', (line, message) => {
    expect(pathsIn(`@startuml\n' remark\n/' a\nX -> Y: no '/\n== Start ==\n${line}\n@enduml`)).toEqual([[message]]);
  });

  it('has a path for each branch, and ends one at a break', () => {
    const text = 'sequenceDiagram\nbreak late\nA->>B: stop\nend\nalt big\nloop\nA->>B: one\nend\nelse\nA->>B: two\nend';

    expect(pathsIn(text)).toEqual([
      ['when late', 'A>B stop'],
      ['unless late', 'when big', 'A>B one'],
      ['unless late', 'unless big', 'A>B two'],
    ]);
  });

  it('passes over other kinds of diagram', () => {
    const text = '```mermaid\nflowchart LR\nA-->B\n```\n```plantuml\nclass Shop {\n}\nShop --> Stock\n```';

    expect(readDiagrams(text)).toEqual({ diagrams: [], problems: [] });
  });

  it.each(['process.exit(1)', '1); run(', '`${run()}`', 'new Function("x")', '[].constructor', '() => 1', 'Date'])(
    'takes %s for prose, never for code',
    (text) => {
      expect(phrase(text).isData).toBe(false);
    },
  );

  it('gives only lines of its file, whatever it holds', () => {
    const line = fc.oneof(
      fc.string(),
      fc.constantFrom('sequenceDiagram', '@startuml', 'alt a', 'else', 'end', 'A->>B: x', 'return', '```'),
    );

    fc.assert(
      fc.property(fc.array(line), (lines) => {
        const { diagrams, problems } = readDiagrams(lines.join('\n'));
        for (const each of [...diagrams, ...problems]) expect(each.line).toBeLessThanOrEqual(lines.length);
      }),
      { seed: 1, numRuns: 300 },
    );
  });

  it('reads back any text that a saved flow holds', () => {
    const text = fc.string({
      unit: fc.oneof(
        fc.constantFrom(...';#%:,()"\'\\<\n\u2028', '#59;'),
        fc.string({ unit: 'grapheme', maxLength: 1 }),
      ),
      maxLength: 8,
    });

    fc.assert(
      fc.property(text, text, (argument, reply) => {
        const callee = { className: 'Shop', member: 'order' };
        const node = {
          label: 'Shop.order',
          kind: 'real',
          callee,
          args: [argument, 1],
          outcome: { kind: 'returned', value: reply },
          children: [],
        };
        const [call, answer] = readDiagrams(diagramOfFlow('flow', [node], () => true)).diagrams[0].body;

        expect(list(call.text.slice('order('.length, -1)).map((each) => JSON.parse(each.text))).toEqual([argument, 1]);
        expect(JSON.parse(phrase(answer.text).text)).toBe(reply);
      }),
      { seed: 1, numRuns: 200 },
    );
  });
});
