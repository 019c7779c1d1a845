import { ts } from 'ts-morph';
import { UserError } from '../../model/errors';
import type { FileEdits } from '../../model/fix-offer';
import type { FixContext } from '../context';
import { Draft } from '../editing/draft';
import { contains, stepsOf } from '../editing/syntax';
import { blockAt, suitesIn, titlesOf, type Block } from '../editing/tests';
import { breaksNothing, firstSound } from '../editing/verify';
import { Rewrite } from './rewrite';
import { reuseSetUp, sharedConstruction } from './reuse-set-up';

const PHASE_COMMENT = /^[ \t]*\/\/ (Given|When|Then)\r?\n/gm;

interface Way {
  reusesSetUp: boolean;
  /** Tests join the file's own suite for their member, whose hooks may not suit them. */
  joinsMembers: boolean;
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

function append(draft: Draft, suite: Block, code: string[]): void {
  if (code.length > 0) draft.append(suite.callback, code.join('\n\n'), { blankBefore: true });
}

/** False when the suite has to stay as it is. */
function fold(draft: Draft, added: Block, own: Block[], way: Way): boolean {
  const name = titleOf(added);
  const host = own.find((suite) => isAbout(suite, name)) ?? own.find((suite) => sharedConstruction(suite, name));
  if (!host) return false;
  const rewrite = new Rewrite();
  const completeDoubles = way.reusesSetUp ? reuseSetUp(rewrite, added, host, name) : undefined;
  const steps = stepsOf(added.callback).filter((step) => !rewrite.removes(step));
  const setUp = steps.filter((step) => !blockAt(step));
  const parts = steps.filter((step) => blockAt(step));
  const [first] = parts;
  if (setUp.length > 0) {
    // Set-up of their own can go along only inside a suite of their own.
    const member = parts.length === 1 ? blockAt(first!) : undefined;
    if (!member?.isSuite) return false;
    rewrite.insert(member.callback.body.getStart() + 1, `\n${setUp.map((step) => rewrite.textOf(step)).join('\n')}\n`);
  }
  const apart = parts.filter((part) => {
    const member = blockAt(part)!;
    const canJoin = member.isSuite && way.joinsMembers && setUp.length === 0;
    const namesake = own.find(
      (suite) => canJoin && contains(host.callback, suite.call) && isAbout(suite, titleOf(member)),
    );
    if (namesake)
      append(
        draft,
        namesake,
        stepsOf(member.callback).map((step) => rewrite.textOf(step)),
      );
    return !namesake;
  });
  append(
    draft,
    host,
    apart.map((part) => rewrite.textOf(part)),
  );
  completeDoubles?.(draft);
  const statement = added.call.parent;
  draft.replaceText(
    statement.getStart() - /\s*$/.exec(draft.file.text.slice(statement.pos, statement.getStart()))![0].length,
    statement.end,
    '',
  );
  return true;
}

/** Moves the suites that were added to the end of a file into its own, if all tests then fare as they do now. */
export async function foldIntoSuites(context: FixContext, previousText: string): Promise<FileEdits[]> {
  const { file } = context;
  const topSuites = ({ statements }: ts.SourceFile): Block[] =>
    statements.flatMap((each) => blockAt(each) ?? []).filter(({ isSuite }) => isSuite);
  const previous = ts.createSourceFile(file.fileName, previousText, ts.ScriptTarget.Latest, true);
  const added = topSuites(file).slice(topSuites(previous).length);
  const runs = ({ call, callback }: Block): boolean =>
    ts.isIdentifier(call.expression) && ts.isBlock(callback.body) && ts.isExpressionStatement(call.parent);
  const own = suitesIn(file).filter(
    (suite) =>
      runs(suite) && !added.some(({ call }) => contains(call, suite.call)) && !titlesOf(suite).join().includes('${}'),
  );
  const attempts = WAYS.flatMap((way) => {
    const draft = new Draft(context);
    return added.filter((suite) => fold(draft, suite, own, way)).length > 0 ? [draft] : [];
  });
  try {
    return attempts.length === 0 ? [] : await firstSound(context, attempts, breaksNothing(context));
  } catch (error) {
    if (error instanceof UserError) return [];
    throw error;
  }
}
