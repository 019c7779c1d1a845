import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import manifest from '../../../package.json';
import { manifestFolder } from '../../project/packages';
import { loadSettings } from '../../project/settings/settings';
import type { BulkRequest, FileOutcome } from './bulk-types';
import type { SourceFile } from './sources';

const FORMAT_VERSION = 1;

interface Entry {
  version: number;
  /** A digest of the product's version, the options and the settings. */
  recipe: string;
  /** A digest of each file that the outcome rests on. */
  inputs: Record<string, string>;
  outcome: FileOutcome;
}

export function digestOf(content: string | Buffer): string {
  return createHash('sha256').update(content).digest('hex').slice(0, 32);
}

function digestOfFile(file: string): string {
  try {
    return digestOf(fs.readFileSync(file));
  } catch {
    return 'absent';
  }
}

export function digestsOf(files: readonly string[]): Entry['inputs'] {
  return Object.fromEntries(files.map((file) => [file, digestOfFile(file)]));
}

/** What earlier runs finished. Each source has a file of its own, so that a killed run or a parallel one spoils nothing. */
export class Memory {
  private readonly recipes = new Map<string, string>();

  constructor(private readonly request: BulkRequest) {}

  recall(source: SourceFile): FileOutcome | undefined {
    if (this.request.fresh) return undefined;
    const recipe = this.recipeIn(source.root);
    try {
      const entry = JSON.parse(fs.readFileSync(this.fileOf(source), 'utf8')) as Entry;
      if (entry.version !== FORMAT_VERSION || entry.recipe !== recipe) return undefined;
      if (Object.entries(entry.inputs).some(([file, digest]) => digestOfFile(file) !== digest)) return undefined;
      const { status } = entry.outcome;
      const now = status === 'created' || status === 'extended' ? 'unchanged' : status;
      return { ...entry.outcome, status: now, tests: [], dropped: 0, remembered: true };
    } catch {
      // A missing or damaged entry only means that the work is done again.
      return undefined;
    }
  }

  keep(source: SourceFile, outcome: FileOutcome, inputs: Entry['inputs']): void {
    const entry: Entry = { version: FORMAT_VERSION, recipe: this.recipeIn(source.root), inputs, outcome };
    const file = this.fileOf(source);
    try {
      fs.mkdirSync(path.dirname(file), { recursive: true });
      writeFileAtomic.sync(file, JSON.stringify(entry), { fsync: false });
    } catch {
      // With a read-only node_modules, every run is a first one.
    }
  }

  private fileOf({ file, root }: SourceFile): string {
    return path.join(manifestFolder(root), 'node_modules', '.cache', 'uta', `${digestOf(file)}.json`);
  }

  private recipeIn(root: string): string {
    if (!this.recipes.has(root)) {
      const { skeleton, mocks, injection, seed, budgetSeconds } = this.request;
      const settings = { ...loadSettings(root), authorship: undefined, bulk: undefined, recommendations: undefined };
      this.recipes.set(
        root,
        digestOf(JSON.stringify([manifest.version, skeleton, mocks, injection, seed, budgetSeconds, settings])),
      );
    }
    return this.recipes.get(root)!;
  }
}
