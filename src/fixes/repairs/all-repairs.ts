import { addFields } from './add-fields';
import { completeDoubles } from './complete-doubles';
import { completeModuleMocks } from './complete-module-mocks';
import { fitArguments } from './fit-arguments';
import { followMocks } from './follow-mocks';
import { followMove } from './follow-move';
import { followRename } from './follow-rename';
import type { Repairer } from './repair';

/** Names come first: what is called must be found before its arguments can be judged. */
export const REPAIRERS: readonly Repairer[] = [
  followMove,
  followMocks,
  followRename,
  fitArguments,
  addFields,
  completeModuleMocks,
  completeDoubles,
];
