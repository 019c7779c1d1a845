import type { CallExpression, Node } from '@babel/types';
import { parseProgram } from '../../instrument/parse';
import { walk, type Path } from '../../instrument/walk';
import { findRows, plainText, type WrittenRow } from './find-rows';

/** A test or suite as it is written. */
export interface WrittenTest {
  start: number;
  end: number;
  /** Its first and last line, from 1. */
  lines: [number, number];
  /** What selects it in a run, suites first. With a computed title, that is the nearest suite whose title is plain. */
  titles: string[];
  /** False when `titles` selects more than this one. */
  exact: boolean;
  /** Its own title, as code where that is no plain text. */
  label: string;
  /** Its own title after those of its suites, with `${}` for what is computed. */
  pattern: string[];
  isSuite: boolean;
  /** Of a table that is written out. */
  rows?: WrittenRow[];
}

const SUITES = new Set(['describe', 'suite', 'context']);
const TESTS = new Set(['it', 'test', 'specify']);
const TABLES = new Set(['each', 'for']);

/** `it.skip.each([])` gives `it`, `skip`, `each`. */
function namesIn(callee: Node): string[] {
  if (callee.type === 'Identifier') return [callee.name];
  if (callee.type === 'MemberExpression') return [...namesIn(callee.object), ...namesIn(callee.property)];
  if (callee.type === 'CallExpression') return namesIn(callee.callee);
  return callee.type === 'TaggedTemplateExpression' ? namesIn(callee.tag) : [''];
}

function titleAsPattern(title: Node): string {
  if (title.type === 'TemplateLiteral') return title.quasis.map(({ value }) => value.cooked).join('${}');
  return plainText(title) ?? '${}';
}

function hasBody(call: CallExpression): boolean {
  return call.arguments.slice(1).some((argument) => argument.type.endsWith('FunctionExpression'));
}

/** Finds tests by syntax alone, which is light enough for the editor's own process. Throws on a syntax error. */
export function findTests(text: string, file: string): WrittenTest[] {
  const found = new Map<Node, WrittenTest>();
  const suiteAround = (path: Path | undefined): WrittenTest | undefined =>
    path && (found.get(path.node) ?? suiteAround(path.parent));

  walk(parseProgram(text, file), ({ node, parent }) => {
    if (node.type !== 'CallExpression' || !hasBody(node)) return true;
    const [name = '', ...modifiers] = namesIn(node.callee);
    const isSuite = SUITES.has(name);
    if (!isSuite && !TESTS.has(name)) return true;

    const { titles, exact, pattern } = suiteAround(parent) ?? { titles: [], exact: true, pattern: [] };
    const written = node.arguments[0]!;
    const isTable = modifiers.some((modifier) => TABLES.has(modifier));
    const title = exact && !isTable ? plainText(written) : undefined;
    const label = plainText(written) ?? text.slice(written.start!, written.end!);
    found.set(node, {
      ...{ start: node.start!, end: node.end!, isSuite, label },
      ...(title === undefined ? { titles, exact: false } : { titles: [...titles, title], exact }),
      lines: [node.loc!.start.line, node.loc!.end.line],
      pattern: [...pattern, titleAsPattern(written)],
      rows: isTable ? findRows(node.callee, label, text) : undefined,
    });
    return isSuite;
  });
  return [...found.values()];
}
