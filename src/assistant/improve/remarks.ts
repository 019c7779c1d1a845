import type { Remark } from '../update/update-types';
import { quotedTitle } from '../verify/verify-types';
import type { Case, Version } from './version';

/** Says of each test that differs between two versions what became of it. */
export function remarksOn(original: Version, improved: Version): Remark[] {
  const { file } = improved;
  const gone = new Set(original.cases.filter((each) => !improved.has(each)));
  const take = (isIt: (old: Case) => boolean): Case | undefined => {
    const found = [...gone].find(isIt);
    if (found) gone.delete(found);
    return found;
  };
  const remarks = improved.cases
    .filter((each) => !original.has(each))
    .map(({ path, label, given, claims, lines: [line] }) => {
      const old =
        take((each) => each.label === label) ?? take((each) => each.given === given && each.claims === claims);
      const retitled = old && old.label !== label && `Retitled ${quotedTitle(old.path)} as`;
      return {
        file,
        line,
        column: 1,
        titles: path,
        message: `${retitled || (old ? 'Changed' : 'Wrote')} ${quotedTitle(path)}`,
      };
    });
  return [
    ...remarks,
    ...[...gone].map(({ path }) => ({ file, line: 1, column: 1, message: `Replaced or removed ${quotedTitle(path)}` })),
  ];
}
