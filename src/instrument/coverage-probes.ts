import type { Function as FunctionNode, Node } from '@babel/types';
import type { FileCoverageData, Range } from 'istanbul-lib-coverage';
import { encodeSite, TRACER } from '../model/trace/site';
import { isOffLimits, keyName } from './call-probes-names';
import type { EditedSource } from './edited-source';
import { unwrapped } from './expressions';
import { isInSourceTests } from './in-source-tests';
import { walk, type Path } from './walk';

const COUNTED_STATEMENT =
  /^(Expression|Return|Throw|Break|Continue|If|Switch|Try|For|ForIn|ForOf|While|DoWhile|Labeled)Statement$/;

/** One thing that is counted. An arm of a branch names the branch that it belongs to. */
type Counter =
  | { counts: 'statement'; node: Node }
  | { counts: 'function'; node: FunctionNode }
  | { counts: 'arm'; node: Node; branch: Node }
  | { counts: 'missing else'; node: Node; branch: Node };

function isStatement({ node, parent, key }: Path): boolean {
  if (parent?.node.type === 'LabeledStatement') return false;
  if (COUNTED_STATEMENT.test(node.type)) return true;
  if (parent?.node.type === 'ArrowFunctionExpression' && key === 'body') return node.type !== 'BlockStatement';
  const declaration = node.type === 'ExportNamedDeclaration' ? node.declaration : node;
  if (declaration?.type !== 'VariableDeclaration' || declaration.declare) return false;
  return !/^(init|left|declaration)$/.test(key) && declaration.declarations.some(({ init }) => init);
}

/** The outermost operator of a chain such as `a && (b || c)`. */
function chainOf(path: Path | undefined): Node | undefined {
  if (path?.node.type === 'ParenthesizedExpression') return chainOf(path.parent);
  return path?.node.type === 'LogicalExpression' ? (chainOf(path.parent) ?? path.node) : undefined;
}

function branchOf({ node, parent, key }: Path): Node | undefined {
  const outer = parent?.node;
  if (outer?.type === 'IfStatement' || outer?.type === 'ConditionalExpression')
    return key === 'test' ? undefined : outer;
  if (outer?.type === 'LogicalExpression')
    return unwrapped(node).type === 'LogicalExpression' ? undefined : chainOf(parent);
  // Wrapping a function that is a default value would cost it the name that it takes from the parameter.
  const isDefault =
    outer?.type === 'AssignmentPattern' && key === 'right' && !/Function|Class/.test(unwrapped(node).type);
  return isDefault || node.type === 'SwitchCase' ? outer : undefined;
}

function countersAt(path: Path): Counter[] {
  for (let at: Path | undefined = path; at; at = at.parent) if (isInSourceTests(at.node)) return [];
  const { node } = path;
  const branch = branchOf(path);
  const counters: (Counter | false | undefined)[] = [
    branch && { counts: 'arm', node, branch },
    isStatement(path) && { counts: 'statement', node },
    node.type === 'IfStatement' && !node.alternate && { counts: 'missing else', node, branch: node },
    path.key === 'body' &&
      'params' in path.parent!.node && { counts: 'function', node: path.parent!.node as FunctionNode },
  ];
  return counters.filter((counter) => !!counter);
}

function insert(source: EditedSource, { node, parent, key }: Path, counter: Counter, hit: string): void {
  const { edits } = source;
  if (counter.counts === 'missing else') {
    source.wrap((node as Extract<Node, { type: 'IfStatement' }>).consequent, '{', `} else ${hit};`);
  } else if (node.type === 'SwitchCase') {
    edits.appendLeft(node.consequent[0]?.start ?? node.end!, `${hit};`);
  } else if (node.type === 'BlockStatement') {
    edits.appendLeft(node.directives.at(-1)?.end ?? node.start! + 1, `;${hit};`);
  } else if (!/(Statement|Declaration)$/.test(node.type)) {
    source.wrap(node, `(${hit}, `, ')');
  } else {
    const inList = Array.isArray((parent!.node as unknown as Record<string, unknown>)[key]);
    source.wrap(node, inList ? `${hit};` : `{${hit};`, inList ? '' : '}');
  }
}

/** A visitor that adds counters. It numbers them in the order of the walk, as `coverageOf` does. */
export function coverageProbes(source: EditedSource): (path: Path) => void {
  const file = encodeSite(source.file);
  let next = 0;
  return (path) => {
    for (const counter of countersAt(path)) insert(source, path, counter, `${TRACER}.hit(${file}, ${next++})`);
  };
}

function rangeOf({ loc }: Node): Range {
  const { start, end } = loc!;
  return { start: { line: start.line, column: start.column }, end: { line: end.line, column: end.column } };
}

const BRANCH_TYPES: Record<string, string> = {
  IfStatement: 'if',
  ConditionalExpression: 'cond-expr',
  LogicalExpression: 'binary-expr',
  SwitchStatement: 'switch',
  AssignmentPattern: 'default-arg',
};

/** Returns a function that turns a file's counters into istanbul's format. Its results share their maps. */
export function coverageOf(source: EditedSource): (hits: readonly number[]) => FileCoverageData {
  const counters: Counter[] = [];
  walk(source.program, (path) => {
    counters.push(...countersAt(path));
    return !isOffLimits(path.node);
  });
  const statements: number[] = [];
  const functions: number[] = [];
  const branches = new Map<Node, number[]>();
  counters.forEach((counter, index) => {
    if ('branch' in counter) branches.set(counter.branch, [...(branches.get(counter.branch) ?? []), index]);
    else (counter.counts === 'statement' ? statements : functions).push(index);
  });
  // The missing else is met at the `if`, before the arm that is written; istanbul lists it second.
  for (const arms of branches.values()) if (counters[arms[0]!]!.counts === 'missing else') arms.reverse();
  const place = (index: number): Range => rangeOf(counters[index]!.node);
  const byIndex = <T>(items: T[]): Record<string, T> => Object.fromEntries(items.entries());
  const statementMap = byIndex(statements.map(place));
  const fnMap = byIndex(
    functions.map((index, order) => {
      const { id, key } = counters[index]!.node as { id?: Node; key?: Node };
      const named = id ?? key;
      const loc = place(index);
      const name = (named && keyName(named, false)) ?? `(anonymous_${order})`;
      return { name, decl: named ? rangeOf(named) : loc, loc, line: loc.start.line };
    }),
  );
  const branchMap = byIndex(
    [...branches].map(([node, arms]) => ({
      type: BRANCH_TYPES[node.type]!,
      loc: rangeOf(node),
      locations: arms.map(place),
      line: node.loc!.start.line,
    })),
  );
  return (hits) => {
    const count = (index: number): number => hits[index] ?? 0;
    const [s, f] = [byIndex(statements.map(count)), byIndex(functions.map(count))];
    const b = byIndex([...branches.values()].map((arms) => arms.map(count)));
    return { path: source.file, statementMap, fnMap, branchMap, s, f, b };
  };
}
