import { ts } from 'ts-morph';
import type { Fix } from './context';
import { Draft } from './editing/draft';
import { localsOf } from './editing/locals';
import { isCallback, stepAround } from './editing/syntax';
import { targetNode } from './editing/tests';
import { firstSound } from './editing/verify';

/** Removes a stub, and the values and imports that only it used. */
export const removeStub: Fix = async (context) => {
  const stub = stepAround(targetNode(context));
  const callback = ts.findAncestor(stub, isCallback);
  const draft = new Draft(context);
  const own = callback && stub.parent === callback.body ? localsOf(stub, callback).own : [];
  for (const step of [...own, stub]) draft.remove(step);
  return { files: await firstSound(context, [draft]), summary: 'Removed the unused stub.' };
};
