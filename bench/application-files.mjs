// Sorts the files of an application by their names, their syntax and what git says of them.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';

const TYPESCRIPT = /(?<!\.d)\.[cm]?tsx?$/;
const TEST = /\.(test|spec)\.[cm]?tsx?$/;
const TEST_FOLDER = /\/(tests?|__tests__|__mocks__)\//;
const DATA_SCRIPT = /\b(migration|seed|seeder)s?\b/;

function git(folder, command, ...args) {
  const output = execFileSync('git', [command, '-z', ...args], { cwd: folder, encoding: 'utf8', maxBuffer: 1e8 });
  return output.split('\0').filter(Boolean);
}

export const isTest = (file) => TEST.test(file);

/** The files that differ from the last commit. Ignored ones count too, but for the installed packages. */
export function changesIn(folder) {
  return {
    added: git(folder, 'ls-files', '--others', '--exclude=node_modules'),
    edited: git(folder, 'diff', '--name-only', '--relative', '--no-renames', '--diff-filter=d', 'HEAD'),
    removed: git(folder, 'diff', '--name-only', '--relative', '--no-renames', '--diff-filter=D', 'HEAD'),
  };
}

function holdsLogic(node) {
  if (ts.isDecorator(node)) return false;
  const body = ts.isFunctionLike(node) && node.body;
  if (body && (ts.isBlock(body) ? body.statements.length > 0 : !ts.isCallOrNewExpression(node.parent))) return true;
  return ts.forEachChild(node, holdsLogic) ?? false;
}

const isExport = (statement) =>
  ts.isExportDeclaration(statement) ||
  ts.isExportAssignment(statement) ||
  statement.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.ExportKeyword);

function kindOf(file, text) {
  const tree = ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true);
  if (!holdsLogic(tree)) return 'no logic';
  if (DATA_SCRIPT.test(file)) return 'migration or seed';
  return tree.statements.some(isExport) ? 'logic' : 'entry point';
}

/** The committed sources under `src`, each with its kind. */
export function sourcesOf(folder) {
  return git(folder, 'ls-files', 'src')
    .filter((file) => TYPESCRIPT.test(file) && !isTest(file) && !TEST_FOLDER.test(file))
    .filter((file) => fs.existsSync(path.join(folder, file)))
    .map((source) => ({ source, kind: kindOf(source, fs.readFileSync(path.join(folder, source), 'utf8')) }));
}

/** Of the sources that a test imports and whose path holds its name, the one whose path is most like its own. */
export function sourceOfTest(test, imported) {
  const wordsOf = (file) => file.split(/[/.-]/);
  const name = path
    .basename(test)
    .replace(TEST, '')
    .replace(/\.isolated$/, '');
  const namesake = (source) => Number(name.endsWith(path.parse(source).name));
  const shared = (source) => wordsOf(source).filter((word) => wordsOf(test).includes(word)).length;
  return imported
    .filter((source) => wordsOf(name).every((word) => wordsOf(source).includes(word)))
    .sort((a, b) => namesake(b) - namesake(a) || shared(b) - shared(a) || a.length - b.length)[0];
}
