import { ts } from 'ts-morph';
import { specifierOf } from '../../analysis/compiler/symbols';
import { Draft } from '../editing/draft';
import { namesDeclaredBy } from '../editing/locals';
import { contains, lineOf, rootOf, stepsOf, usesIn } from '../editing/syntax';
import { hookAround, scopesOf, testsIn, titlesOf, type Block } from '../editing/tests';
import { isBeyondTrial, resultsOf } from './beyond-trial';
import { lostImports } from './follow-move';
import { doubtfulRename } from './follow-rename';
import { failureMessagesOf, hasErrorIn, type RepairContext } from './repair';
import { staleNames, usesOfBinding, type StaleName } from './stale-names';

/** The tests of something that was removed, and the draft that puts them to rest. */
export interface Retirement {
  /** What no longer exists. */
  name: string;
  /** The name that it may have taken. */
  mayNowBe?: string;
  tests: { titles: string[]; line: number }[];
  draft: Draft;
}

function isInImport(node: ts.Node): boolean {
  const variable = ts.findAncestor(node, ts.isVariableDeclaration);
  return (
    !!ts.findAncestor(node, ts.isImportDeclaration) || !!(variable?.initializer && specifierOf(variable.initializer))
  );
}

/** The statements outside all tests that need the removed thing, and the tests that need it or one of those. */
function dependents(context: RepairContext, uses: ts.Node[]): { tests: Set<Block>; statements: Set<ts.Node> } {
  const all = testsIn(context.file);
  const [tests, statements] = [new Set<Block>(), new Set<ts.Node>()];
  for (const use of uses) {
    const test = all.find(({ call }) => contains(call, use));
    if (test && contains(test.callback, use)) {
      tests.add(test);
      continue;
    }
    const [suite] = scopesOf(use);
    const statement = suite!.statements.find((each) => contains(each, use));
    if (!statement || statements.has(statement)) continue;
    statements.add(statement);
    const served = hookAround(use) ? suite! : statement;
    for (const each of all.filter(({ call }) => contains(served, call))) tests.add(each);
    const names = namesDeclaredBy(statement);
    uses.push(...usesIn(suite!).filter(({ text }) => names.includes(text)));
  }
  return { tests, statements };
}

function skip(draft: Draft, { call, callback }: Block, name: string): void {
  const root = rootOf(call.expression)!;
  const modifier = /^\.(only|skip)\b/.exec(call.getSourceFile().text.slice(root.end, call.expression.end))?.[0] ?? '';
  draft.replaceText(root.end, root.end + modifier.length, '.skip');
  const steps = stepsOf(callback);
  const [first] = steps;
  if (!first) return;
  if (!ts.isBlock(callback.body)) draft.replaceText(first.getStart(), first.getStart(), '{ ');
  draft.commentOut(first.getStart(), steps.at(-1)!.end, `${name} no longer exists.`);
  if (!ts.isBlock(callback.body)) draft.replaceText(first.end, first.end, '}');
}

/** None where one of the tests passes, or may when it is not isolated, whatever the types say. */
function retirementOf(context: RepairContext, name: string, uses: ts.Node[]): Retirement[] {
  const { tests, statements } = dependents(
    context,
    uses.filter((use) => !isInImport(use)),
  );
  const mayPass = resultsOf(context, [...tests]).some((test) => test.status === 'passed' || isBeyondTrial(test));
  if (tests.size === 0 || mayPass) return [];
  const draft = new Draft(context);
  const isCommentedOut = (node: ts.Node): boolean =>
    [...statements].some((each) => each !== node && contains(each, node));
  for (const statement of [...statements].filter((each) => !isCommentedOut(each)))
    draft.commentOut(statement.getStart(), statement.end);
  for (const test of [...tests].filter(({ call }) => !isCommentedOut(call))) skip(draft, test, name);
  return [{ name, draft, tests: [...tests].map((test) => ({ titles: titlesOf(test), line: lineOf(test.call) })) }];
}

/** That no declaration was found for a name is not enough: the compiler or a failure has to say that it is missing. */
function isMissed(context: RepairContext, { name, nodes }: StaleName): boolean {
  return (
    nodes.some((node) => hasErrorIn(context, node)) ||
    failureMessagesOf(context.run).some((message) => message.split(/[^\w$]+/).includes(name))
  );
}

/** Skips the tests of what was removed, and keeps their code as comments, so that the file compiles and loses nothing. */
export function retirements(context: RepairContext): Retirement[] {
  const ofMembers = staleNames(context)
    .filter((stale) => isMissed(context, stale))
    .map((stale) => {
      const { name, nodes } = stale;
      // A double or a piece of data may keep a member that is gone. It is the code that calls it which cannot stay.
      const uses = nodes.flatMap((node) =>
        ts.isPropertyAccessExpression(node.parent) || ts.isCallExpression(node.parent)
          ? [node]
          : usesOfBinding(context, node),
      );
      return retirementOf(context, name, uses).map((each) => ({ ...each, mayNowBe: doubtfulRename(context, stale) }));
    });
  const ofModules = lostImports(context).map(({ specifier, names }) => {
    const uses = usesIn(context.file).filter(({ text }) => names.some(({ local }) => local === text));
    return retirementOf(context, specifier, uses);
  });
  return [...ofModules, ...ofMembers].flat();
}
