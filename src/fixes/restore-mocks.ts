import { nativeDialect } from '../render/dialects/mock-dialect';
import type { Fix } from './context';
import { Draft } from './editing/draft';
import { runAfterEach } from './editing/hooks';
import { targetTest } from './editing/tests';
import { firstSound } from './editing/verify';

export const restoreMocks: Fix = async (context) => {
  const draft = new Draft(context);
  // Sinon itself or one of its sandboxes.
  const sandbox = /([\w$]+)\s*\.(?:stub|spy|replace)\(/.exec(context.target.line?.text ?? '')?.[1];
  const isNative = /\b(spyOn|mock\.method)\(/.test(context.target.line?.text ?? '');
  const restore = sandbox
    ? `${sandbox}.restore();`
    : (isNative ? nativeDialect(draft.imports) : draft.dialect.mocks).restoreAll();
  runAfterEach(draft, targetTest(context), [restore]);
  return {
    files: await firstSound(context, [draft]),
    summary: 'Mocks are restored after each test.',
  };
};
