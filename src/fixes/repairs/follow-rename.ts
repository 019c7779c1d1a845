import { distance } from 'fastest-levenshtein';
import { ts } from 'ts-morph';
import { declarationOf, isPrivate, resolveAlias } from '../../analysis/compiler/symbols';
import { wordsOf } from '../../model/words/names';
import { Draft } from '../editing/draft';
import { findAll, lineOf, usesIn } from '../editing/syntax';
import { suitesIn } from '../editing/tests';
import { earlierDeclarations, likeness } from './earlier-declarations';
import { isInChangedSource, type RepairContext, type Repairer } from './repair';
import { membersOf, ownerName, staleNames, usesOfBinding, type StaleName } from './stale-names';

const MOST_CANDIDATES = 3;
/** Two declarations that share this much of their text are one that was renamed. */
const CERTAIN_LIKENESS = 0.8;
/** With no more than this in common, only a like name speaks for a rename. */
const CHANCE_LIKENESS = 0.5;

interface Candidate {
  name: string;
  /** To the old declaration, where git knows it. */
  likeness: number;
}

function haveLikeNames(old: string, name: string): boolean {
  const telling = wordsOf(old).filter((word) => word.length > 3);
  return wordsOf(name).some((word) => telling.includes(word)) || distance(old, name) <= old.length / 4;
}

/** The members that may be the stale one under a new name: those that are new, or without git those that no test names. */
function candidatesFor(context: RepairContext, { name: old, owner }: StaleName): Candidate[] {
  const { change, checker, file } = context;
  const isUsed = (declaration: ts.Node, name: string): boolean =>
    findAll(file, ts.isIdentifier).some((node) => {
      const symbol = node.text === name ? checker.getSymbolAtLocation(node) : undefined;
      return symbol !== undefined && declarationOf(resolveAlias(checker, symbol)) === declaration;
    });
  const candidates = membersOf(context, owner).flatMap((member): Candidate[] => {
    const declaration = declarationOf(resolveAlias(checker, member));
    if (!declaration || !isInChangedSource(context, declaration) || isPrivate(member)) return [];
    const [before] = earlierDeclarations(change, declaration, old) ?? [];
    if (!before) return isUsed(declaration, member.name) ? [] : [{ name: member.name, likeness: 0 }];
    const isNew = earlierDeclarations(change, declaration, member.name)?.length === 0;
    const candidate = { name: member.name, likeness: likeness(before, declaration) };
    return isNew && (candidate.likeness > CHANCE_LIKENESS || haveLikeNames(old, member.name)) ? [candidate] : [];
  });
  return [...new Map(candidates.map((each) => [each.name, each])).values()]
    .sort((a, b) => b.likeness - a.likeness || distance(old, a.name) - distance(old, b.name))
    .slice(0, MOST_CANDIDATES);
}

/** The new name of a declaration that git shows to be like the old one, though not enough to follow it. */
export function doubtfulRename(context: RepairContext, stale: StaleName): string | undefined {
  return candidatesFor(context, stale).find((candidate) => candidate.likeness > CHANCE_LIKENESS)?.name;
}

/** Snapshots are filed under titles, so a file with snapshots keeps its titles. */
function suiteTitles({ file }: RepairContext, name: string): ts.StringLiteralLike[] {
  if (/\btoMatchSnapshot\b/.test(file.text)) return [];
  return suitesIn(file).flatMap(({ call: { arguments: args } }) =>
    args
      .slice(0, 1)
      .filter(ts.isStringLiteralLike)
      .filter(({ text }) => text === name),
  );
}

function renamed(context: RepairContext, { name: old, nodes }: StaleName, name: string): Draft {
  const draft = new Draft(context);
  const put = (node: ts.Node, text: string): void => {
    const inset = ts.isStringLiteralLike(node) ? 1 : 0;
    draft.replaceText(node.getStart() + inset, node.end - inset, text);
  };
  const isTaken = usesIn(context.file).some(({ text }) => text === name);
  const variables = new Set<ts.Node>();
  for (const node of nodes) {
    const { parent } = node;
    const isBinding = (ts.isImportSpecifier(parent) || ts.isBindingElement(parent)) && !parent.propertyName;
    const isFollowed = isBinding && !isTaken;
    if (isFollowed) for (const use of usesOfBinding(context, node)) variables.add(use);
    if (ts.isShorthandPropertyAssignment(parent)) put(node, variables.delete(node) ? name : `${name}: ${old}`);
    else if (isBinding && !isFollowed)
      put(node, ts.isImportSpecifier(parent) ? `${name} as ${old}` : `${name}: ${old}`);
    else put(node, name);
  }
  for (const use of variables) {
    if (!nodes.includes(use as ts.Identifier))
      put(use, ts.isShorthandPropertyAssignment(use.parent) ? `${old}: ${name}` : name);
  }
  for (const title of suiteTitles(context, old)) put(title, name);
  return draft;
}

/** Gives a member or an export its new name, in calls, doubles, spies and types. */
export const followRename: Repairer = (context) =>
  staleNames(context).flatMap((stale) =>
    candidatesFor(context, stale).map((candidate, rank, all) => ({
      summary: `Renamed ${stale.name} to ${candidate.name}, as in ${ownerName(stale.owner)}.`,
      line: lineOf(stale.nodes[0]!),
      isCertain: rank === 0 && candidate.likeness >= CERTAIN_LIKENESS && candidate.likeness > (all[1]?.likeness ?? 0),
      guessedName: candidate.name,
      mayUncoverErrors: true,
      alternatives: [() => [renamed(context, stale, candidate.name)]],
    })),
  );
