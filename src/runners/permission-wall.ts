import os from 'node:os';
import path from 'node:path';
import { installedPackage } from '../project/packages';
import type { Project } from '../project/project';
import { runsInHost, type HostReply } from './host-protocol';
import type { PermissionWall } from './runner';

const NETWORK_PLACE = /^(localhost|[\d.]+|[\w.*-]+:[\d*]+|\w+:\/\/.*)$/;
const DENIAL = /Access to this API has been restricted|Permission Model is enabled|ERR_ACCESS_DENIED/;

/** The guard judges these by name, and the runner and its compilers need them. A Node that lacks a flag does not ask. */
const GRANTS = ['addons', 'ffi', 'child-process', 'worker', 'wasi', 'net', 'inspector', 'openssl-store'];

/** Why Node's permission model cannot stand under the guard in a project. Undefined where it can. */
export function whyNoPermissionWall({ root, runner, settings }: Project): string | undefined {
  if (runsInHost(runner))
    return 'the tests run in the process of the runner itself, which starts ahead of its job and must be free to write';
  // The model knows neither functions nor commands, and forbids fsync and fchmod even where it grants a path.
  const entry = settings.allow.find((it) => !NETWORK_PLACE.test(it) && !installedPackage(root, it));
  return entry === undefined ? undefined : `"${entry}" in the setting allow may need to write files`;
}

/** The wall for a job that runs invented input and must itself write in the folders `writable`. */
export function permissionWallFor(project: Project, writable: string[] = []): PermissionWall | undefined {
  if (whyNoPermissionWall(project) !== undefined) return undefined;
  const user = process.geteuid?.() ?? os.userInfo().username;
  const compilerCaches = [
    ...[`tsx-${user}`, `tsx-cache-${user}`].map((name) => path.join(os.tmpdir(), name)),
    ...[project.root, project.runner.cwd].map((folder) => path.join(folder, 'node_modules', '.cache')),
  ];
  return { writable: [...writable, ...compilerCaches] };
}

/** The options of Node that leave a process no files to write but the wall's and those in `scratch`. */
export function permissionFlags(wall: PermissionWall | undefined, scratch: string): string[] {
  if (!wall) return [];
  const known = process.allowedNodeEnvironmentFlags;
  return [
    known.has('--permission') ? '--permission' : '--experimental-permission',
    '--allow-fs-read=*',
    ...[...new Set([scratch, ...wall.writable])].map((folder) => `--allow-fs-write=${path.join(folder, '*')}`),
    ...GRANTS.map((name) => `--allow-${name}`).filter((flag) => known.has(flag)),
  ];
}

/** True when the project does not load under the wall: it was denied something before any test, or a binding of Node. */
export function cannotLoadWalled(reply: HostReply): boolean {
  const { tests, errors } = 'outcome' in reply ? reply.outcome : { tests: [], errors: [{ message: reply.refusal }] };
  const messages = [...errors, ...tests.flatMap((test) => test.errors)].map(({ message }) => message);
  return messages.some((message) => message === 'process.binding' || (tests.length === 0 && DENIAL.test(message)));
}
