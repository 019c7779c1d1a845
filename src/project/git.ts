import { spawnSync } from 'node:child_process';

/** What git prints, or undefined when it fails or is not installed. */
export function git(cwd: string, args: readonly string[], input?: string): string | undefined {
  const { status, stdout } = spawnSync('git', args, {
    cwd,
    input,
    encoding: 'utf8',
    maxBuffer: Infinity,
    windowsHide: true,
  });
  return status === 0 ? stdout : undefined;
}
