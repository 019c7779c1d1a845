/** The commands that a later release runs on the files of a recording. */
export const ONE_FUNCTION = 'generate src/till.ts#total';
export const FOLDER_RUN = 'generate src';
export const MERGE = 'report shards --out merged';

export const CACHE = 'node_modules/.cache/uta';
export const SHARDS = ['shards/uta-shard-1-of-2.json', 'shards/uta-shard-2-of-2.json'];
export const MERGED = 'merged/uta-report.json';
export const GENERATED = 'src/till.spec.ts';
