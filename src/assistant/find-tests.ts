import type { CallExpression, Node } from '@babel/types';
import { parseProgram } from '../instrument/parse';
import { walk, type Path } from '../instrument/walk';

/** A test or suite as it is written. */
export interface WrittenTest {
  start: number;
  end: number;
  /** What selects it in a run, suites first. With a computed title, that is the nearest suite whose title is plain. */
  titles: string[];
  /** False when `titles` selects more than this one. */
  exact: boolean;
  /** Its own title, as code where that is no plain text. */
  label: string;
  isSuite: boolean;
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

function plainTitle({ arguments: [title] }: CallExpression): string | undefined {
  if (title?.type === 'StringLiteral') return title.value;
  const isPlain = title?.type === 'TemplateLiteral' && title.expressions.length === 0;
  return isPlain ? title.quasis[0]?.value.cooked : undefined;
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

    const { titles, exact } = suiteAround(parent) ?? { titles: [], exact: true };
    const title = exact && !modifiers.some((modifier) => TABLES.has(modifier)) ? plainTitle(node) : undefined;
    const selection = title === undefined ? { titles, exact: false } : { titles: [...titles, title], exact };
    const label = plainTitle(node) ?? text.slice(node.arguments[0]!.start!, node.arguments[0]!.end!);
    found.set(node, { start: node.start!, end: node.end!, isSuite, label, ...selection });
    return isSuite;
  });
  return [...found.values()];
}
