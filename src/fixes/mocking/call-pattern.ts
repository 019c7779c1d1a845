import { matchesMockable, patternOf } from '../../model/boundary/mockable-pattern';
import { CODE_EXTENSION } from '../../project/files/paths';
import type { SourceCall } from './source-call';

/**
 * The narrowest pattern that names a call in generation too. The run's name will not do where a barrel renames the
 * function, or where a library's class has another name than its type.
 */
export function patternFor({ record, dependency }: SourceCall): string | undefined {
  const traced = patternOf(record.callee);
  const names = dependency?.names ?? [];
  if (names.length === 0 || (traced && names.some((name) => matchesMockable([traced], name)))) return traced;
  const name =
    (record.callee.exportName === undefined ? names[0] : names.findLast(({ exportName }) => exportName)) ?? names[0]!;
  return patternOf({ ...name, module: name.module?.replace(CODE_EXTENSION, '') });
}
