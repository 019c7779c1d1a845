import { shuffled } from '../file-process/shuffled';
import { publishedJob, queuedHooks } from './sandbox-bridge';

type Register = (hook: () => unknown, timeout?: number) => void;

interface JestGlobals extends Record<'beforeAll' | 'beforeEach' | 'afterEach' | 'afterAll', Register> {
  expect: { getState(): { testPath: string; snapshotState: { save(): object } } };
}

interface Block {
  name: string;
  parent?: Block;
  children?: Block[];
}

/** jest-circus keeps this on the sandbox's global object. Nothing public gives a test's titles one by one. */
interface CircusState {
  currentlyRunningTest: Block;
  rootDescribeBlock: Block & { hooks: { type: string }[] };
}

declare const __non_webpack_require__: (name: '@jest/globals') => JestGlobals;

const NO_TIMEOUT = 2 ** 31 - 1;

function circusState(): CircusState {
  const key = Object.getOwnPropertySymbols(globalThis).find(({ description }) => description === 'JEST_STATE_SYMBOL');
  if (!key) throw new Error('Only the default test runner of Jest, jest-circus, is supported.');
  return Reflect.get(globalThis, key);
}

function titlesOf({ name, parent }: Block): string[] {
  return parent ? [...titlesOf(parent), name] : [];
}

function shuffle(block: Block, seed: number): void {
  block.children &&= shuffled(block.children, seed);
  for (const child of block.children ?? []) shuffle(child, seed);
}

const { beforeAll, beforeEach, afterEach, afterAll, expect } = __non_webpack_require__('@jest/globals');
const queued = queuedHooks();
const { testPath, snapshotState } = expect.getState();
const { hooks } = circusState().rootDescribeBlock;

// A new snapshot passes, as under plain Jest, but is not written.
snapshotState.save = () => ({ deleted: false, saved: false });

const { shuffleSeed } = publishedJob();
if (shuffleSeed !== undefined) beforeAll(() => shuffle(circusState().rootDescribeBlock, shuffleSeed));
for (const hook of queued.beforeEach) {
  beforeEach(() => void hook({ file: testPath, titles: titlesOf(circusState().currentlyRunningTest) }));
}
const firstLate = hooks.length;
for (const hook of queued.afterEach) afterEach(async () => hook(), NO_TIMEOUT);
for (const hook of queued.afterAll) afterAll(async () => hook(), NO_TIMEOUT);

// Jest runs the hooks of a block in the order of their declaration, and these must follow the project's.
const late = hooks.length - firstLate;
hooks.push = (...added) => hooks.splice(hooks.length - late, 0, ...added).length;
