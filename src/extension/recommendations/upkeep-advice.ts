import * as vscode from 'vscode';
import type { Gap } from '../../assistant/check/check-types';
import { describeChange, REMOVED, type ChangedResult, type Remark } from '../../assistant/update/update-types';
import type { Snapshot } from '../documents/snapshot';
import { firstLine } from '../messages';
import type { Advice } from './advice';

const { Warning, Information } = vscode.DiagnosticSeverity;
const UPDATE_PAGE = 'docs/update.md#changed-results';

export function adviceOfChangedResult(result: ChangedResult, snapshot: Snapshot): Advice {
  const { titles, reason, rewrite } = result;
  const title = result.now === REMOVED ? 'Skip its tests' : 'Accept the changed result';
  return {
    kind: 'changed-result',
    message: `Changed result: ${describeChange(result)}.`,
    detail: reason,
    severity: Warning,
    location: result,
    snapshot,
    test: titles,
    page: UPDATE_PAGE,
    actions: rewrite ? [{ title, command: 'uta.acceptResults', arguments: [[result]] }] : [],
  };
}

export function adviceOfFailure(failure: Remark, snapshot: Snapshot): Advice {
  return {
    kind: 'still-failing',
    message: firstLine(failure.message),
    severity: Warning,
    location: failure,
    snapshot,
    test: failure.titles,
    page: UPDATE_PAGE,
    actions: [],
  };
}

export function adviceOfGap(gap: Gap, snapshot: Snapshot, close: vscode.Command): Advice {
  return {
    kind: gap.kind === 'branch' ? 'uncovered-branch' : 'surviving-mutant',
    message: gap.message,
    detail: gap.test && `This test would close it:\n${gap.test.code}`,
    severity: Information,
    location: gap,
    snapshot,
    page: 'docs/check.md',
    actions: gap.test ? [close] : [],
  };
}
