import fs from 'node:fs';
import path from 'node:path';
import { ts } from 'ts-morph';
import { CODE_EXTENSION } from '../../project/files/paths';
import { quote } from '../../render/values/syntax';
import { keyOf } from '../accepting/written-values';
import { Draft } from '../editing/draft';
import { findAll, lineOf, stepAround } from '../editing/syntax';
import { changedImports, moduleMocksIn, type ChangeContext, type ModuleMock } from './module-mocks';
import type { Repairer } from './repair';

/** A mock that no longer stands in for what it did, since that has another home. */
interface DeadMock {
  mock: ModuleMock;
  home: string;
  names: string[];
  /** The sources take nothing more from its module that it stands in for. */
  isWhole: boolean;
}

export function deadMocks(context: ChangeContext): DeadMock[] {
  const mocks = moduleMocksIn(context);
  const imports = mocks.length > 0 ? changedImports(context) : [];
  return mocks.flatMap((mock) => {
    const { file, specifier, literal } = mock;
    const keys = literal?.properties.flatMap((each) => keyOf(each) ?? []);
    const isLost = file ? !fs.existsSync(file) : specifier.text.startsWith('.');
    const isNamesake = (other: string): boolean =>
      path.parse(other).name === path.basename(specifier.text).replace(CODE_EXTENSION, '');
    const moved = imports.filter(({ name, from, before }) => {
      if (from === undefined || from === file || mocks.some((other) => other.file === from)) return false;
      const isMocked = !keys || keys.includes(name) || keys.includes('default');
      return before === undefined || before === from
        ? isLost && (keys?.includes(name) || isNamesake(from))
        : before === file && isMocked;
    });
    const home = moved[0]?.from;
    if (home === undefined) return [];
    const names = moved.filter(({ from }) => from === home).map(({ name }) => name);
    const staying = keys
      ? keys.filter((key) => !names.includes(key) && !/^(__esModule|default)$/.test(key))
      : imports.filter(({ from }) => from === file);
    return { mock, home, names, isWhole: isLost ? moved.every(({ from }) => from === home) : staying.length === 0 };
  });
}

function repointed(context: ChangeContext, { mock, home, names, isWhole }: DeadMock): Draft {
  const { call, specifier, literal, library } = mock;
  const draft = new Draft(context);
  const moved = draft.imports.specifierOf(home);
  if (isWhole) {
    const isOfMock = (text: ts.Node): boolean => !ts.isImportDeclaration(text.parent);
    for (const place of findAll(context.file, ts.isStringLiteralLike).filter(
      (each) => each.text === specifier.text && isOfMock(each),
    ))
      draft.replaceText(place.getStart() + 1, place.end - 1, moved);
    return draft;
  }
  const taken = literal?.properties.filter((each) => names.includes(keyOf(each) ?? '')) ?? [];
  const rest = literal
    ? [`() => ({ ${taken.map((each) => each.getText()).join(', ')} })`]
    : call.arguments.slice(1).map((each) => each.getText());
  if (literal) draft.removeItems(literal.properties, taken);
  draft.insertAfter(stepAround(call), `${library}.mock(${[quote(moved), ...rest].join(', ')});`);
  return draft;
}

/** Mocks a module or an export where it has moved to. A mock that is left behind lets the real thing run unnoticed. */
export const followMocks: Repairer = (context) =>
  deadMocks(context).map((dead) => ({
    summary: `Mocked ${dead.names.join(', ')} in ${new Draft(context).imports.specifierOf(dead.home)}, where it is now.`,
    line: lineOf(dead.mock.call),
    isCertain: true,
    mayUncoverErrors: true,
    alternatives: [() => [repointed(context, dead)]],
  }));
