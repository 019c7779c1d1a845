import type { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { packageNameOf } from '../../src/model/boundary/library';
import { realPath } from '../../src/project/files/paths';
import { retryWhileLocked } from '../../src/project/files/while-locked';
import { patternOfFolder } from '../../src/runners/jest/jest-config';
import { endTreeOf } from '../../src/runners/process-tree';
import { culpritsIn } from '../../src/runtime/explore/stacks';
import { emptyProject } from '../support/project';

afterEach(() => void vi.restoreAllMocks());

const failure = (code: string) => (): never => {
  throw Object.assign(new Error(code), { code });
};

describe('a real path', () => {
  const project = emptyProject();
  project.write({ 'Src/Cart.ts': '' });

  it('has the letter case that is on disk, also above a file that is not yet there', () => {
    const { existsSync } = fs;
    const { native } = fs.realpathSync;
    const onDisk = (file: fs.PathLike) =>
      String(file)
        .replace(/SRC(?=$|.\w+\.ts$)/, 'Src')
        .replace('CART', 'Cart');
    vi.spyOn(fs, 'existsSync').mockImplementation((file) => existsSync(onDisk(file)));
    vi.spyOn(fs.realpathSync, 'native').mockImplementation((file) => native(onDisk(file)));

    expect(['SRC/CART.ts', 'SRC/new.ts'].map((file) => realPath(project.path(file)))).toEqual(
      ['Src/Cart.ts', 'Src/new.ts'].map(project.path),
    );
  });

  it.each([
    ['a virtual drive', failure('EISDIR')],
    ['a mapped drive', () => '\\\\server\\share\\Src'],
  ])('stays on %s', (_, native) => {
    vi.spyOn(fs.realpathSync, 'native').mockImplementation(native);

    expect(realPath(project.path('Src'))).toBe(project.path('Src'));
  });
});

it('keeps Jest from transforming our files under either drive letter', () => {
  const pattern = new RegExp(patternOfFolder('c:\\uta (1)\\dist', path.win32));
  const files = ['c:\\uta (1)\\dist\\a.js', 'C:\\uta (1)\\dist\\a.js', 'D:\\uta (1)\\dist\\a.js'];

  expect(files.map((file) => pattern.test(file))).toEqual([true, true, false]);
});

it("names the files of a stack as the compiler's side does", () => {
  const stack = 'Error\n    at open (C:/app/src/db.ts:1:1)\n    at C:\\app\\src\\db.ts:2:1';

  expect(culpritsIn(stack, 'C:\\app', path.win32).files).toEqual(['C:\\app\\src\\db.ts']);
});

it('takes no path of a file for the name of a package', () => {
  expect(['C:\\app\\post.ts', '/app/post.ts', '@acme/kit/post'].map(packageNameOf)).toEqual(['', '', '@acme/kit']);
});

describe('ending a process tree', () => {
  function end(exitCode: number | null, status: number) {
    const kill = vi.spyOn(process, 'kill').mockReturnValue(true);
    const run = vi.fn().mockReturnValue({ status });
    endTreeOf({ pid: 42, exitCode, signalCode: null }, 'win32', run as unknown as typeof spawnSync);
    return { ran: run.mock.calls.map((call) => call.slice(0, 2)), killed: kill.mock.calls };
  }

  it("uses the system's own taskkill", () => {
    const taskkill = expect.stringMatching(/^.:\\.*\\System32\\taskkill\.exe$/);

    expect(end(null, 0)).toEqual({ ran: [[taskkill, ['/pid', '42', '/t', '/f']]], killed: [] });
  });

  it('ends the process itself where taskkill is forbidden', () => {
    expect(end(null, 1).killed).toEqual([[42, 'SIGKILL']]);
  });

  it('leaves alone a number that may be a stranger’s by now', () => {
    expect(end(0, 0)).toEqual({ ran: [], killed: [] });
  });
});

it('waits for a locked file, but not for any other failure', () => {
  const locked = vi.fn().mockImplementationOnce(failure('EPERM')).mockImplementationOnce(failure('EBUSY'));
  const full = vi.fn(failure('ENOSPC'));

  retryWhileLocked(locked, 'win32');

  expect(() => retryWhileLocked(full, 'win32')).toThrow('ENOSPC');
  expect([locked.mock.calls.length, full.mock.calls.length]).toEqual([3, 1]);
});
