import path from 'node:path';
import { ts } from 'ts-morph';
import { moduleSymbolOf } from '../../analysis/compiler/symbols';
import { outlineOf } from '../../analysis/syntax/test-outline';
import type { ImportStatement } from '../../model/test/test-file';
import { CODE_EXTENSION } from '../../project/files/paths';
import { quote } from '../../render/values/syntax';
import { Draft } from '../editing/draft';
import { findAll, lineOf } from '../editing/syntax';
import type { Repair, RepairContext, Repairer } from './repair';
import { staleNames } from './stale-names';

function exportsOf({ compiler, checker }: RepairContext, file: string): string[] {
  const source = compiler.getSourceFile(file);
  const module = source && moduleSymbolOf(checker, source);
  return module ? checker.getExportsOfModule(module).map(({ name }) => name) : [];
}

/** The specifiers of the project's modules that are not there, each with the names that the file takes from it. */
export function lostImports({ compiler, file, project }: RepairContext): ImportStatement[] {
  const isOwn = (specifier: string): boolean =>
    specifier.startsWith('.') || project.conventions.aliases.some(({ prefix }) => specifier.startsWith(prefix));
  const isCode = (specifier: string): boolean => !/\.(json|css|scss|svg|png|txt|html|ya?ml)$|\?/.test(specifier);
  return outlineOf(compiler, file.fileName).imports.filter(
    ({ specifier, file: found }) => found === undefined && isOwn(specifier) && isCode(specifier),
  );
}

function movedModules(context: RepairContext): Repair[] {
  return lostImports(context).flatMap(({ specifier, names }) => {
    const wanted = names.map(({ exported }) => exported).filter((name) => name !== '*' && name !== 'default');
    const isNamesake = (file: string): boolean =>
      path.parse(file).name === path.basename(specifier).replace(CODE_EXTENSION, '');
    const home = context.change.files
      .filter((file) =>
        wanted.length > 0 ? wanted.some((name) => exportsOf(context, file).includes(name)) : isNamesake(file),
      )
      .sort((a, b) => Number(isNamesake(b)) - Number(isNamesake(a)))[0];
    if (home === undefined) return [];
    const places = findAll(context.file, ts.isStringLiteralLike).filter(({ text }) => text === specifier);
    const draft = new Draft(context);
    const moved = draft.imports.specifierOf(home);
    for (const place of places) draft.replaceText(place.getStart() + 1, place.end - 1, moved);
    const summary = `Pointed the import of ${specifier} to ${moved}.`;
    return [
      { summary, line: lineOf(places[0]!), isCertain: true, mayUncoverErrors: true, alternatives: [() => [draft]] },
    ];
  });
}

function movedExports(context: RepairContext): Repair[] {
  return staleNames(context).flatMap(({ name, nodes }) => {
    const specifier = nodes.map(({ parent }) => parent).find(ts.isImportSpecifier);
    const home = context.change.files.find((file) => exportsOf(context, file).includes(name));
    if (!specifier || home === undefined) return [];
    const draft = new Draft(context);
    const moved = draft.imports.specifierOf(home);
    const statement = specifier.parent.parent.parent;
    const { parent: list } = specifier;
    const { moduleSpecifier } = statement;
    if (list.elements.length === 1 && !list.parent.name) {
      draft.replaceText(moduleSpecifier.getStart() + 1, moduleSpecifier.end - 1, moved);
    } else {
      const keyword = list.parent.phaseModifier === ts.SyntaxKind.TypeKeyword ? 'import type' : 'import';
      draft.removeItems(list.elements, [specifier]);
      draft.insertAfter(statement, `${keyword} { ${specifier.getText()} } from ${quote(moved)};`);
    }
    const summary = `Imported ${name} from ${moved}, where it is now.`;
    return [
      { summary, line: lineOf(specifier), isCertain: true, mayUncoverErrors: true, alternatives: [() => [draft]] },
    ];
  });
}

/** Imports a module or an export from where it has moved to. */
export const followMove: Repairer = (context) => [...movedModules(context), ...movedExports(context)];
