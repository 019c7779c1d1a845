import type { BlockStatement, Node, SwitchStatement } from '@babel/types';
import { isStatement } from '@babel/types/lib/validators/generated';
import { SEARCH_GLOBAL as PROBE } from '../model/subject/sites';
import { closest } from './call-probes-names';
import { LOOPED } from './component-code';
import { describeCase, describeCondition } from './describe-condition';
import { unwrapped } from './expressions';
import { nameOf } from './name-of';
import { isFunction, type SiteBuilder } from './site-builder';
import type { Path } from './walk';

const NOT_EXECUTED = /^(BlockStatement|EmptyStatement|FunctionDeclaration|ClassDeclaration|Export\w+|TS\w+)$/;

function isSuperCall(node: Node): boolean {
  return (
    node.type === 'ExpressionStatement' &&
    node.expression.type === 'CallExpression' &&
    node.expression.callee.type === 'Super'
  );
}

/** The name of the function that starts with this statement or expression. */
function functionOpenedBy(sites: SiteBuilder, { node, parent }: Path): string | undefined {
  const isFirst = parent?.node.type === 'BlockStatement' && parent.node.body[0] === node;
  const owner = isFirst ? parent.parent : parent;
  if (!owner || !isFunction(owner.node)) return undefined;
  const named = [owner.node, owner.parent?.node]
    .map((each) => each && (('id' in each && each.id) || ('key' in each && each.key)))
    .find(Boolean);
  return named && /^(Identifier|PrivateName|MemberExpression)$/.test(named.type)
    ? sites.source.textOf(named).replace(/\s*:[^]*/, '')
    : undefined;
}

/** A block whose statements are skipped, and the entry of a function. */
function probeBlock(sites: SiteBuilder, path: Path, block: BlockStatement): void {
  const owner = path.parent!.node;
  // Compilers want `super()` to stay where it is, at the top level of the constructor.
  if (block.body.some(isSuperCall)) return;
  const [first, last] = [block.body[0], block.body.at(-1)];
  if (!first || !last) {
    if (isFunction(owner))
      sites.source.edits.appendLeft(block.end! - 1, `;${PROBE}.hit(${sites.goal('statement', block)});`);
    return;
  }
  const [mutant] = sites.mutants(path, ['{}']);
  if (mutant === undefined) return;
  if (isFunction(owner)) sites.source.edits.appendRight(first.start!, `;if(${PROBE}.on(${mutant}))return;`);
  else sites.source.wrap(block, `{if(!${PROBE}.on(${mutant}))`, '}');
}

export function probeStatement(sites: SiteBuilder, path: Path): void {
  const { node, parent, key } = path;
  if (!parent) return;
  if (node.type === 'CatchClause') {
    const caught = node.param?.type === 'Identifier' ? node.param.name : 'undefined';
    const site = sites.site([sites.goal('condition', node, { phrase: describeFailure(sites, parent.node) })], []);
    sites.source.edits.appendLeft(node.body.start! + 1, `${PROBE}.caught(${site},${caught});`);
  }
  if (parent.node.type === 'ThrowStatement') sites.through(node, 'thrown');
  if (node.type === 'BlockStatement') return probeBlock(sites, path, node);
  if (key === 'body' && parent.node.type === 'ArrowFunctionExpression') {
    const [mutant] = sites.mutants(path, ['undefined']);
    return sites.source.wrap(
      node,
      `(${PROBE}.hit(${sites.goal('statement', node, { opens: functionOpenedBy(sites, path) })}),${PROBE}.on(${mutant})?void 0:`,
      ')',
    );
  }
  // A probe may start with a parenthesis, which would continue the line before it.
  if (parent.node.type === 'Program')
    return node.type === 'ExpressionStatement' ? sites.source.wrap(node, ';', '') : undefined;
  const isHead = key === 'init' || key === 'left' || key === 'declaration' || parent.node.type === 'LabeledStatement';
  if (!isStatement(node) || NOT_EXECUTED.test(node.type) || isHead || isSuperCall(node)) return;
  const owner = closest(path, isFunction);
  const isExit = /^(Return|Throw)Statement$/.test(node.type) && !closest(owner?.parent, isFunction);
  const holder = parent.node.type === 'BlockStatement' ? parent.parent! : parent;
  const isGuard = isExit && holder.node.type === 'IfStatement';
  const hit = `${PROBE}.hit(${sites.goal('statement', node, { opens: functionOpenedBy(sites, path), isExit, isGuard })});`;
  const standsInList = Array.isArray(parent.node[key as keyof Node]);
  sites.source.wrap(node, standsInList ? `;${hit}` : `{${hit}`, standsInList ? '' : '}');
}

function describeFailure(sites: SiteBuilder, statement: Node): string {
  const text = statement.type === 'TryStatement' ? sites.source.textOf(statement.block) : '';
  const called = /await\s+[\w$.?]*?([\w$]+)\(/.exec(text) ?? /([\w$]+)\(/.exec(text);
  return `${called?.[1] ?? 'the work'} fails`;
}

function probeSwitch(sites: SiteBuilder, path: Path, node: SwitchStatement): void {
  sites.through(node.discriminant, 'switching');
  const cases: number[] = [];
  let fallback: number | undefined;
  for (const clause of node.cases) {
    const phrase = describeCase(sites.source, node.discriminant, clause.test);
    const branch = sites.goal('branch', clause, { phrase: clause.test ? undefined : phrase });
    if (clause.test) {
      cases.push(sites.site([sites.goal('condition', clause, { phrase })], []));
      sites.through(clause.test, 'candidate', cases.at(-1));
    } else fallback = branch;
    const first = clause.consequent[0];
    const [mutant] = first ? sites.mutants({ node: clause, parent: path, key: 'cases' }, ['case:']) : [];
    const hit = `${PROBE}.hit(${branch});`;
    if (!first) sites.source.edits.appendLeft(clause.end!, hit);
    // Declarations in a clause are visible in later ones, so they cannot go into a block of ours.
    else if (mutant === undefined || clause.consequent.some((each) => each.type.endsWith('Declaration')))
      sites.source.edits.appendRight(first.start!, hit);
    else {
      sites.source.edits.appendRight(first.start!, `${hit}if(!${PROBE}.on(${mutant})){`);
      sites.source.edits.prependLeft(clause.end!, '}');
    }
  }
  for (const site of cases) sites.table.sites[site]!.fallback = fallback;
}

/** A loop in markup shows something or nothing. It takes a list, a collection, a record or a number. */
function probeLoopedList(sites: SiteBuilder, list: Node): void {
  const name = nameOf(sites.source, list);
  // An empty list runs no code, and a condition around the loop often rules it out.
  const goals = [
    sites.goal('branch', list, { phrase: `${name} has items` }),
    sites.goal('condition', list, { phrase: `${name} is empty` }),
  ];
  const size = "typeof list==='number'?list:list?.size??Object.keys(list??[]).length";
  sites.source.wrap(list, `((list)=>(${PROBE}.decide(${sites.site(goals, [])},(${size})>0),list))(`, ')');
}

/** Switch clauses and default values; the branches of decisions are in condition-probes. */
export function probeBranch(sites: SiteBuilder, path: Path): void {
  const { node, parent, key } = path;
  if (node.type === 'SwitchStatement') probeSwitch(sites, path, node);
  if (key === LOOPED) probeLoopedList(sites, node);
  if (
    key === 'right' &&
    parent?.node.type === 'AssignmentPattern' &&
    !isFunction(node) &&
    node.type !== 'ClassExpression'
  ) {
    const phrase = `${nameOf(sites.source, parent.node.left)} is omitted`;
    sites.source.wrap(node, `(${PROBE}.hit(${sites.goal('branch', node, { phrase })}),`, ')');
  }
  if (key === 'test' && (parent?.node.type === 'IfStatement' || parent?.node.type === 'ConditionalExpression')) {
    const { whenTrue, whenFalse } = describeCondition(sites.source, node);
    const goals = [whenTrue, whenFalse].map((phrase) => sites.goal('branch', node, { phrase }));
    sites.through(
      node,
      'decide',
      // In a conditional expression, an operator has these mutants of its own.
      sites.site(
        goals,
        parent.node.type === 'IfStatement' || !/^(Binary|Logical)/.test(unwrapped(node).type)
          ? sites.mutants(path, ['true', 'false'])
          : [],
      ),
    );
  }
}
