import type { FileCoverageData } from 'istanbul-lib-coverage';
import { coverageOf } from '../../instrument/coverage-probes';
import { EditedSource } from '../../instrument/edited-source';
import type { Hits } from '../../model/trace/record';
import { readTextFileIfExists } from '../../project/files/text-file';
import type { Coverage } from './run-types';

/** Turns counters into istanbul's data, reading each source once. */
export class CoverageReader {
  private readonly readers = new Map<string, (hits: readonly number[]) => FileCoverageData>();

  constructor(private readonly overlays: Record<string, string>) {}

  read(hits: Hits): Coverage {
    return Object.fromEntries(Object.entries(hits).map(([file, counters]) => [file, this.readerFor(file)(counters)]));
  }

  readSum(all: Hits[]): Coverage {
    const sum: Hits = {};
    for (const [file, counters] of all.flatMap((hits) => Object.entries(hits))) {
      const totals = (sum[file] ??= []);
      counters.forEach((count, index) => (totals[index] = (totals[index] ?? 0) + count));
    }
    return this.read(sum);
  }

  private readerFor(file: string): (hits: readonly number[]) => FileCoverageData {
    const text = (): string => this.overlays[file] ?? readTextFileIfExists(file)?.text ?? '';
    const reader = this.readers.get(file) ?? coverageOf(new EditedSource(text(), file));
    this.readers.set(file, reader);
    return reader;
  }
}
