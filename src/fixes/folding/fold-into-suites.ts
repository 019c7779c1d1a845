import { ts } from 'ts-morph';
import { UserError } from '../../model/errors';
import type { FileEdits } from '../../model/trace/fix-offer';
import type { FixContext } from '../context';
import { Draft } from '../editing/draft';
import { addToSuite } from '../editing/hooks';
import { namesDeclaredBy } from '../editing/locals';
import { contains, gist, stepsOf, usesIn } from '../editing/syntax';
import { blockAt, hooksIn, scopesOf, suitesIn, testsIn, titlesOf, type Block } from '../editing/tests';
import { firstSound } from '../editing/verify';
import { carrySetUp } from './carry-set-up';
import { reuseSetUp, sharedConstruction } from './reuse-set-up';
import { Rewrite } from './rewrite';
import { shareData } from './shared-data';

const PHASE_COMMENT = /^[ \t]*\/\/ (Given|When|Then)\r?\n/gm;

interface Way {
  reusesSetUp: boolean;
  /** Tests join the file's own suite for their member, whose hooks may not suit them. */
  joinsMembers: boolean;
}

/** The titles of a suite of ours, and of the one that took its tests. */
export interface Move {
  from: string[];
  to: string[];
}

const WAYS: Way[] = [
  { reusesSetUp: true, joinsMembers: true },
  { reusesSetUp: false, joinsMembers: true },
  { reusesSetUp: false, joinsMembers: false },
];

/** New tests name their phases only where the file's own do. */
export function inPlainStyle(text: string, previousText: string | undefined): string {
  const isPlain = previousText && !/\/\/\s*(Given|When|Then|Arrange|Act|Assert)\b/i.test(previousText);
  return isPlain ? text.replace(PHASE_COMMENT, '') : text;
}

function titleOf(block: Block): string {
  return titlesOf(block).at(-1)!;
}

function isAbout(suite: Block, name: string): boolean {
  return titleOf(suite).replace(/^[.#]|\(\)$/g, '') === name;
}

/** A suite such as `Till.total`, which is about one member. */
function isAboutMember(suite: Block, subject: Block, member: Block): boolean {
  return ['.', '#', ' '].some((mark) => isAbout(suite, titleOf(subject) + mark + titleOf(member)));
}

function append(draft: Draft, suite: Block, code: string[]): void {
  if (code.length > 0) draft.append(suite.callback, code.join('\n\n'), { blankBefore: true });
}

function cut(draft: Draft, statement: ts.Node): void {
  const gap = /\s*$/.exec(draft.file.text.slice(statement.pos, statement.getStart()))![0];
  draft.replaceText(statement.getStart() - gap.length, statement.end, '');
}

function isConstant(step: ts.Node): boolean {
  return ts.isVariableStatement(step) && (step.declarationList.flags & ts.NodeFlags.Const) !== 0;
}

/** Writes the set-up of a member's suite, and that around it, into each of its tests. Its constants stay. */
function dissolveSetUp(rewrite: Rewrite, member: Block, outerSetUp: string): boolean {
  const own = stepsOf(member.callback).filter((step) => !isConstant(step) && !blockAt(step));
  const setUp = [outerSetUp, ...own.map((step) => rewrite.textOf(step))].filter(Boolean).join('\n');
  if (!carrySetUp(rewrite, setUp, testsIn(member.callback))) return false;
  for (const step of own) rewrite.remove(step);
  return true;
}

/** Moves the tests of a member, and their constants, into the file's own suite for it. */
function join(draft: Draft, rewrite: Rewrite, member: Block, namesake: Block, outerSetUp: string): boolean {
  const [steps, theirs] = [stepsOf(member.callback), stepsOf(namesake.callback)];
  const constants = steps.filter(isConstant);
  const visible = scopesOf(namesake.callback).flatMap(({ statements }) => statements.flatMap(namesDeclaredBy));
  const scope = draft.scopeAt(member.callback.body);
  for (const name of constants.flatMap(namesDeclaredBy).filter((each) => visible.includes(each)))
    rewrite.rename(member.callback, name, scope.declare(name));
  if (!dissolveSetUp(rewrite, member, outerSetUp)) return false;
  const code = constants.map((step) => rewrite.textOf(step)).join('\n');
  if (code) draft.insertBefore(theirs.find(blockAt) ?? theirs[0]!, code, { blankAfter: true });
  append(
    draft,
    namesake,
    steps.filter(blockAt).map((step) => rewrite.textOf(step)),
  );
  return true;
}

/** Undefined when this way cannot move the suite. */
function fold(draft: Draft, rewrite: Rewrite, added: Block, host: Block, way: Way): Move[] | undefined {
  const reused = way.reusesSetUp ? reuseSetUp(rewrite, added, host, titleOf(added)) : undefined;
  const steps = stepsOf(added.callback).filter((step) => !rewrite.removes(step));
  const textsOf = (nodes: ts.Node[]): string[] => nodes.map((node) => rewrite.textOf(node));
  const declared = steps.flatMap(namesDeclaredBy);
  // What only cleans up can serve the file's own tests too.
  const cleanUps: ts.Node[] = hooksIn(added.callback.body as ts.Block, /^afterEach$/)
    .map(({ call }) => call.parent)
    .filter((hook) => way.joinsMembers && steps.includes(hook))
    .filter((hook) => !usesIn(hook).some(({ text }) => declared.includes(text)));
  const setUp = textsOf(steps.filter((step) => !blockAt(step) && !cleanUps.includes(step))).join('\n');
  const moves = [{ from: titlesOf(added), to: titlesOf(host) }];
  const apart: ts.Node[] = [];
  for (const part of steps.filter(blockAt)) {
    const member = blockAt(part)!;
    const candidates = member.isSuite && way.joinsMembers ? suitesIn(host.callback).filter(takesTests) : [];
    const namesake =
      way.joinsMembers && isAboutMember(host, added, member)
        ? host
        : candidates.find((suite) => isAbout(suite, titleOf(member)));
    const tests = testsIn(part);
    if (namesake && join(draft, rewrite, member, namesake, setUp)) {
      moves.unshift({ from: titlesOf(member), to: titlesOf(namesake) });
      continue;
    }
    if (!member.isSuite && !carrySetUp(rewrite, setUp, tests)) return undefined;
    if (member.isSuite && reused?.isPerTest && !dissolveSetUp(rewrite, member, setUp)) return undefined;
    if (member.isSuite && setUp && !reused?.isPerTest)
      rewrite.insert(member.callback.body.getStart() + 1, `\n${setUp}\n`);
    apart.push(part);
  }
  for (const hook of textsOf(cleanUps)) addToSuite(draft, host.callback.body as ts.Block, hook);
  append(draft, host, textsOf(apart));
  reused?.completeDoubles(draft);
  cut(draft, added.call.parent);
  return moves;
}

function takesTests(suite: Block): boolean {
  const { call, callback } = suite;
  const runs = ts.isIdentifier(call.expression) && ts.isBlock(callback.body) && ts.isExpressionStatement(call.parent);
  return runs && testsIn(callback).length > 0 && !titlesOf(suite).join().includes('${}');
}

/** The statements below all those that the file had. */
function addedTo({ statements, fileName }: ts.SourceFile, previousText: string): ts.Statement[] {
  const previous = ts.createSourceFile(fileName, previousText, ts.ScriptTarget.Latest, true).statements;
  const last = gist(previous.at(-1)?.getText() ?? '');
  const index = statements.findIndex((each, at) => at >= previous.length - 1 && gist(each.getText()) === last);
  return index < 0 ? [] : statements.slice(index + 1);
}

function attempt(context: FixContext, added: ts.Statement[], way: Way): { draft: Draft; moves: Move[] } | undefined {
  const own = suitesIn(context.file).filter((suite) => takesTests(suite) && suite.call.end <= added[0]!.pos);
  const suites = added.flatMap((each) => blockAt(each) ?? []).filter(({ isSuite }) => isSuite);
  const pairs = suites.flatMap((suite) => {
    const name = titleOf(suite);
    const [member, ...others] = stepsOf(suite.callback).flatMap((step) => blockAt(step) ?? []);
    const ofMember =
      member && others.length === 0 && way.joinsMembers
        ? own.find((each) => isAboutMember(each, suite, member))
        : undefined;
    const host =
      own.find((each) => isAbout(each, name)) ?? ofMember ?? own.find((each) => sharedConstruction(each, name));
    return host ? [{ suite, host }] : [];
  });
  if (pairs.length === 0) return undefined;
  const [draft, rewrite] = [new Draft(context), new Rewrite()];
  const staying = suites.filter((suite) => !pairs.some((pair) => pair.suite === suite));
  const hosts = pairs.map(({ host }) => host);
  shareData(draft, rewrite, added, [...hosts, ...staying]);
  // A table is read while its suite is collected, so its data has to stand above that.
  const data = added.filter((each) => !blockAt(each));
  const kept = data.filter((each) => !rewrite.removes(each)).map((each) => rewrite.textOf(each));
  const first = context.file.statements.find((each) => hosts.some(({ call }) => contains(each, call)))!;
  if (kept.length > 0) draft.insertBefore(first, kept.join('\n'), { blankBefore: true, blankAfter: true });
  for (const each of data) cut(draft, each);
  for (const { call } of staying) draft.replaceText(call.getStart(), call.end, rewrite.textOf(call));
  const moves = pairs.map(({ suite, host }) => fold(draft, rewrite, suite, host, way));
  return moves.includes(undefined) ? undefined : { draft, moves: (moves as Move[][]).flat() };
}

/**
 * Moves the suites that were added to the end of a file into its own, if all tests then fare as they do now. A skeleton
 * is never run, so it has only to compile, and keeps its own set-up.
 */
export async function foldIntoSuites(
  context: FixContext,
  previousText: string,
  isSkeleton = false,
): Promise<{ files: FileEdits[]; moves: Move[] }> {
  const added = addedTo(context.file, previousText);
  const ways = added.length === 0 ? [] : WAYS.filter(({ reusesSetUp }) => !isSkeleton || !reusesSetUp);
  for (const way of ways) {
    const { draft, moves = [] } = attempt(context, added, way) ?? {};
    try {
      if (draft) return { files: await firstSound(context, [draft], isSkeleton ? 'unrun' : {}), moves };
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
    }
  }
  return { files: [], moves: [] };
}
