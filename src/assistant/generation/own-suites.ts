import type { FixContext } from '../../fixes/context';
import { applyEdits } from '../../model/location';
import { fixContextOf } from '../fix/fix-context';
import type { GenerateResult } from './generation-types';
import type { Job } from './job';

/** Moves the new tests into the suites that their file already has, where they use its set-up, constants and builders. */
export async function inOwnSuites(job: Job, result: GenerateResult, isSkeleton = false): Promise<GenerateResult> {
  const { testFile: file, previousText, text, fixture } = result;
  if (result.status === 'unchanged' || !previousText) return result;
  const contextFor = (current: string): Promise<FixContext> => {
    const overlays = { ...job.overlays, ...(fixture && { [fixture.file]: fixture.text }), [file]: current };
    return fixContextOf(job.workspace, { project: job.project, file, overlays }, job.task);
  };
  const { foldIntoSuites } = await import(/* webpackChunkName: "fixes" */ '../../fixes/folding/fold-into-suites');
  const { files, moves } = await foldIntoSuites(await contextFor(text), previousText, isSkeleton);
  const folded = applyEdits(text, files[0]?.edits ?? []);
  const { useOwnValues } = await import(/* webpackChunkName: "fixes" */ '../../fixes/folding/own-values');
  const [reworded] = isSkeleton ? [] : await useOwnValues(await contextFor(folded), previousText);
  const moved = (titles: string[]): string[] => {
    const move = moves.find(({ from }) => from.every((title, index) => titles[index] === title));
    return move ? [...move.to, ...titles.slice(move.from.length)] : titles;
  };
  return { ...result, text: applyEdits(folded, reworded?.edits ?? []), tests: result.tests.map(moved) };
}
