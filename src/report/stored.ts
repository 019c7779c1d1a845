import fs from 'node:fs';
import path from 'node:path';
import { globSync } from 'tinyglobby';
import { messageOf, UserError } from '../model/errors';
import { isData } from '../project/files/jsonc';
import { readTextFile } from '../project/files/text-file';
import { REPORT_FORMAT, reportSchema, type Report } from './report';

export function jsonNameOf({ shard }: Pick<Report, 'shard'>): string {
  return shard ? `uta-shard-${shard.index}-of-${shard.count}.json` : 'uta-report.json';
}

/** A folder stands for the shards' results in and below it or, without any, for its whole reports. */
export function resultFilesOf(target: string): string[] {
  if (!fs.statSync(target, { throwIfNoEntry: false })?.isDirectory()) return [target];
  const find = (name: string): string[] =>
    globSync(`**/${name}`, { cwd: target, ignore: ['**/node_modules/**'] })
      .sort()
      .map((file) => path.join(target, file));
  const shards = find('uta-shard-*-of-*.json');
  const found = shards.length > 0 ? shards : find(jsonNameOf({}));
  if (found.length > 0) return found;
  throw new UserError(`${target} holds no results.`, 'Write some with "uta generate --shard" or --report.');
}

export function readReport(file: string): Report {
  const { text } = readTextFile(file);
  const remedy = 'Name a file that --shard or --report wrote.';
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch (error) {
    throw new UserError(`${file} is not valid JSON: ${messageOf(error)}.`, remedy);
  }
  if (!isData(data) || data.format !== REPORT_FORMAT.format) throw new UserError(`${file} is not a result.`, remedy);
  if (data.version !== REPORT_FORMAT.version) {
    throw new UserError(
      `${file} has format version ${String(data.version)}, and this uta reads version ${REPORT_FORMAT.version}.`,
      'Use one version of uta for the shards and the report.',
    );
  }
  const result = reportSchema.safeParse(data);
  if (result.success) return result.data;
  throw new UserError(`${file} is damaged at "${result.error.issues[0]!.path.join('.')}".`, remedy);
}
