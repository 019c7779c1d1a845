import * as vscode from 'vscode';
import type { FixOffer } from '../../assistant/fix/fix-types';
import type { Finding, GenerateResult } from '../../assistant/generation/generation-types';
import { learnMore, type Location, type Recommendation } from '../../assistant/run/run-types';
import type { Snapshot } from '../documents/snapshot';

/** Something to tell the user about one line: a recommendation, a suspected bug, or a branch without a test. */
export interface Advice {
  kind: string;
  message: string;
  /** Further lines, for where there is room. */
  detail?: string;
  severity: vscode.DiagnosticSeverity;
  location: Location;
  related?: Location;
  snapshot: Snapshot;
  /** The titles of the test that it is about, suites first. */
  test?: string[];
  /** The name of the method or function whose call it is about. */
  member?: string;
  /** A page of the docs with an anchor. */
  page: string;
  /** The preferred one comes first. */
  actions: vscode.Command[];
}

const { Warning, Information, Hint } = vscode.DiagnosticSeverity;

export function fixCommand(file: string, offer: FixOffer): vscode.Command {
  return { title: offer.title, command: 'uta.applyFix', arguments: [file, offer] };
}

function coverCommand({ file, line }: Location, snapshot: Snapshot): vscode.Command {
  return { title: 'Cover this line', command: 'uta.coverPlace', arguments: [snapshot, { file, line, column: 1 }] };
}

export function adviceOfRecommendation(recommendation: Recommendation, testFile: string, snapshot: Snapshot): Advice {
  const { kind, message, severity, related, test, offers } = recommendation;
  const cover = kind === 'uncovered-code' ? [coverCommand(recommendation, snapshot)] : [];
  return {
    ...{ kind, message, related, test, snapshot },
    location: recommendation,
    severity: severity === 'warning' ? Warning : Hint,
    member: related && offers[0]?.target.call?.callee.member,
    page: learnMore(kind),
    actions: [...cover, ...offers.map((offer) => fixCommand(testFile, offer))],
  };
}

function adviceOfFinding(finding: Finding, snapshot: Snapshot): Advice {
  const addTest = { title: 'Add failing test', command: 'uta.addFailingTest', arguments: [finding] };
  return {
    kind: finding.kind,
    message: finding.message,
    detail: [finding.input, finding.stack].filter(Boolean).join('\n'),
    severity: finding.plausible && finding.kind !== 'suspicion' ? Warning : Information,
    location: finding,
    snapshot,
    page: /contract|suspicion/.test(finding.kind) ? 'docs/patterns.md#findings' : 'docs/editor.md#suspected-bugs',
    actions: finding.reproduction ? [addTest] : [],
  };
}

export function adviceOfGeneration(
  { findings, measures }: Pick<GenerateResult, 'findings' | 'measures'>,
  snapshot: Snapshot,
): Advice[] {
  const unreached = (measures?.unreached ?? []).map((branch) => ({
    kind: 'unreached-branch',
    message: `No generated test reaches this branch: ${branch.condition}`,
    severity: Hint,
    location: branch,
    snapshot,
    page: 'docs/editor.md#coverage',
    actions: [coverCommand(branch, snapshot)],
  }));
  return [...findings.map((finding) => adviceOfFinding(finding, snapshot)), ...unreached];
}
