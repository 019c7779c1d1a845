import { ts } from 'ts-morph';
import type { TextEdit } from '../../model/location';
import { importGroup } from '../../render/file/import-statements';
import type { FileImports } from './file-imports';
import type { Layout } from './layout';

/** Orders imports as generated tests have them: Node's modules, packages, and then the project's own. */
function sortKey(statement: string): string {
  const specifier = /['"]([^'"]*)['"][^'"]*$/.exec(statement)?.[1] ?? '';
  return `${importGroup(specifier)}${specifier}`;
}

/** Puts new imports in their order among the file's own, and `hoisted` statements such as `vi.mock` below them all. */
export async function headerEdits(
  file: ts.SourceFile,
  layout: Layout,
  imports: FileImports,
  hoisted: string[],
): Promise<TextEdit[]> {
  const { importsEnd, imports: present } = imports.present;
  const lineAfter = (node: ts.Node): number => file.text.indexOf('\n', node.end) + 1 || file.end;
  const declarations = file.statements.filter(ts.isImportDeclaration);
  const placeOf = (statement: string): number => {
    // An import for its effects, such as a polyfill's, stays ahead of whatever is added.
    const before = declarations.findLast(
      (each) => !each.importClause || sortKey(each.getText()).localeCompare(sortKey(statement), 'en') <= 0,
    );
    if (before) return lineAfter(before);
    return declarations[0] ? layout.lineStart(declarations[0].getStart()) : importsEnd;
  };
  const added = imports.statements();
  const lastMock = file.statements.findLast((each) => /^(vi|jest)\.mock\(/.test(each.getText()));
  const places = added.map((code) => ({ at: placeOf(code), code, apart: false }));
  const below = [...imports.helpers(), ...hoisted];
  if (below.length > 0) {
    const apart = !lastMock && present.length + added.length > 0;
    places.push({ at: lastMock ? lineAfter(lastMock) : importsEnd, code: below.join('\n'), apart });
  }
  const edits = places.map(async ({ at, code, apart }, index) => {
    const endsNewHeader = index === places.length - 1 && present.length === 0 && at < file.end;
    const lines = [...(apart ? [''] : []), ...(await layout.statements(code, '')), ...(endsNewHeader ? [''] : []), ''];
    return { start: at, end: at, text: layout.joined(lines, Math.max(at - 1, 0), '') };
  });
  return Promise.all(edits);
}
