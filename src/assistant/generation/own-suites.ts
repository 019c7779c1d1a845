import { applyEdits } from '../../model/location';
import { fixContextOf } from '../fix/fix-context';
import type { GenerateResult } from './generation-types';
import type { Job } from './job';

/** Moves the new tests into the suites that their file already has, where they use its set-up. */
export async function inOwnSuites(job: Job, result: GenerateResult, isSkeleton = false): Promise<GenerateResult> {
  const { testFile: file, previousText, text, fixture } = result;
  if (result.status === 'unchanged' || !previousText) return result;
  const overlays = { ...job.overlays, ...(fixture && { [fixture.file]: fixture.text }), [file]: text };
  const context = await fixContextOf(job.workspace, { project: job.project, file, overlays }, job.task);
  const { foldIntoSuites } = await import(/* webpackChunkName: "fixes" */ '../../fixes/folding/fold-into-suites');
  const { files, moves } = await foldIntoSuites(context, previousText, isSkeleton);
  const moved = (titles: string[]): string[] => {
    const move = moves.find(({ from }) => from.every((title, index) => titles[index] === title));
    return move ? [...move.to, ...titles.slice(move.from.length)] : titles;
  };
  return { ...result, text: applyEdits(text, files[0]?.edits ?? []), tests: result.tests.map(moved) };
}
