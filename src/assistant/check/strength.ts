import type { Goal, Mutant } from '../../model/subject/sites';
import { percentOf } from '../../report/coverage';
import type { Share } from '../generation/generation-types';
import { runUnmutated, type Baseline, type Unmutated } from './baselines';
import type { Gap, Strength } from './check-types';
import { branchGaps, mutantGaps, type Findings, type OpenGap } from './gaps';
import { survivorsAmong } from './kill-mutants';
import type { Mutated } from './mutation-run';

/** What some test files do to one source. */
export interface Measured extends Strength {
  gaps: OpenGap[];
  unmutated: Unmutated;
  /** The tests that fail without any mutant, and so count for nothing. */
  failed: Baseline[];
  findings: Findings;
  survivors: Set<number>;
}

/** `text` is the source's. With `lines`, only those count. */
export async function measureSource(
  mutated: Mutated,
  text: string,
  testFiles: string[],
  lines?: Set<number>,
): Promise<Measured> {
  const { file, sites } = mutated;
  const unmutated = await runUnmutated(mutated, testFiles);
  const { baselines, disturbed } = unmutated;
  const failed = baselines.filter(({ test }) => test.status === 'failed' && !disturbed.includes(test));
  const records = unmutated.records.filter((record) => !failed.some((each) => each.record === record));
  const isWanted = ({ line }: Goal | Mutant): boolean => lines?.has(line) ?? true;
  const [reached, infecting] = [
    new Set(records.flatMap(({ goals }) => goals)),
    new Set(records.flatMap((each) => each.infecting)),
  ];
  const findings: Findings = { file, text, sites, reached, infecting, isWanted };

  const branches = [...sites.goals.keys()].filter(
    (id) => sites.goals[id]!.kind === 'branch' && isWanted(sites.goals[id]!),
  );
  const mutants = [...sites.mutants.keys()].filter(
    (id) => isWanted(sites.mutants[id]!) && !sites.mutants[id]!.inLogging,
  );
  const { survivors } = await survivorsAmong(mutated, mutants, testFiles, unmutated);
  return {
    branches: { covered: branches.filter((id) => reached.has(id)).length, total: branches.length },
    mutants: { covered: mutants.length - survivors.size, total: mutants.length },
    gaps: mutated.workspace.secrets
      .hideIn([...branchGaps(findings), ...mutantGaps(findings, survivors)])
      .sort((a, b) => a.line - b.line || a.column - b.column),
    ...{ unmutated, failed, findings, survivors },
  };
}

function sumOf(shares: Share[]): Share {
  const sum = (key: keyof Share): number => shares.reduce((total, share) => total + share[key], 0);
  return { covered: sum('covered'), total: sum('total') };
}

export function totalStrength(all: readonly Strength[]): Strength & { score: number } {
  const [branches, mutants] = [sumOf(all.map((each) => each.branches)), sumOf(all.map((each) => each.mutants))];
  return { branches, mutants, score: percentOf(sumOf([branches, mutants])) ?? 100 };
}

/** Without the index of its goal or mutant. */
export function publicGap({ kind, file, line, column, message, test }: Gap): Gap {
  return { kind, file, line, column, message, test };
}
