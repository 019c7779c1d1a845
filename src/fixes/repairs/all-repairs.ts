import { addFields } from './add-fields';
import { completeDoubles, completeModuleMocks } from './complete-doubles';
import { fitArguments } from './fit-arguments';
import { followMove } from './follow-move';
import { followRename } from './follow-rename';
import type { Repairer } from './repair';

/** Names come first: what is called must be found before its arguments can be judged. */
export const REPAIRERS: readonly Repairer[] = [
  followMove,
  followRename,
  fitArguments,
  addFields,
  completeModuleMocks,
  completeDoubles,
];
