import * as vscode from 'vscode';
import type { FileCoverageData } from '../../assistant/run/run-types';

type IstanbulRange = FileCoverageData['statementMap'][string];

/** Istanbul counts lines from 1, and may leave the end of a range open. */
function rangeOf({ start, end }: IstanbulRange): vscode.Range {
  return new vscode.Range(start.line - 1, start.column ?? 0, end.line - 1, end.column ?? Number.MAX_SAFE_INTEGER);
}

export function detailsOf(data: FileCoverageData): vscode.FileCoverageDetail[] {
  const statements = Object.entries(data.statementMap).map(
    ([id, range]) => new vscode.StatementCoverage(data.s[id] ?? 0, rangeOf(range)),
  );
  for (const [id, { loc, locations }] of Object.entries(data.branchMap)) {
    // VS Code hangs branches on statements. One made for the purpose would count as a statement too many.
    const around = statements.filter(({ location }) => (location as vscode.Range).contains(rangeOf(loc).start));
    const branches = locations.map(
      (arm, index) => new vscode.BranchCoverage(data.b[id]?.[index] ?? 0, arm.start.line ? rangeOf(arm) : undefined),
    );
    if (around.length > 0) around.at(-1)!.branches.push(...branches);
    else
      statements.push(
        new vscode.StatementCoverage(
          branches.some(({ executed }) => executed),
          rangeOf(loc),
          branches,
        ),
      );
  }
  const functions = Object.entries(data.fnMap).map(
    ([id, { name, loc }]) => new vscode.DeclarationCoverage(name, data.f[id] ?? 0, rangeOf(loc)),
  );
  return [...statements, ...functions];
}
