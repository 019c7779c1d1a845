import { codeReachedIn, type Fix, type DraftRun } from './context';
import { editsOf } from './editing/verify';
import { plainAnswer } from './mocking/answers';
import { stubAttempts } from './mocking/approaches';
import { nearbyValues } from './mocking/nearby-values';
import { sourceCallOf } from './mocking/source-call';
import { answering } from './mocking/stub-call';
import { stub } from './mocking/verified-stub';

/** Each value costs a run of the test. */
const MOST_TRIALS = 12;

/** Tries values near the plain one, and keeps the one that reaches the most of what the file's tests do not reach yet. */
export const mockItToCover: Fix = async (context) => {
  const call = sourceCallOf(context);
  const { file } = call.record.site!;
  const plain = plainAnswer(call);
  const values = [plain.value, ...nearbyValues(call, plain.value)];
  const known = codeReachedIn(await context.trial({ coverage: true }), file);
  const total = (trial: DraftRun): number =>
    Object.keys(trial.coverage?.[file]?.s ?? {}).length + Object.values(trial.coverage?.[file]?.b ?? {}).flat().length;
  let best = { value: plain.value, gain: -1 };
  for (const value of values.slice(0, MOST_TRIALS)) {
    const [draft] = stubAttempts(context, { call, stubbing: answering(call, { ...plain, value }) });
    const trial = await context.trial({
      texts: (await editsOf([draft!])).texts,
      test: context.target.test,
      coverage: true,
    });
    const gain = [...codeReachedIn(trial, file)].filter((id) => !known.has(id)).length;
    if (gain > best.gain) best = { value, gain };
    if (known.size + gain === total(trial)) break;
  }
  const result = await stub(context, { call, stubbing: answering(call, { ...plain, value: best.value }) });
  const reach =
    best.gain > 0
      ? `reaches ${best.gain} more statements and branches`
      : 'reaches no new code; no value that was tried does';
  return result.files.length > 0
    ? { ...result, summary: `Mocked ${call.record.label} with a value that ${reach}.` }
    : result;
};
