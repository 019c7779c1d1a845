import { UserError } from '../errors';

/** As `engines` in package.json. */
export const NEEDED_NODE = 'Node.js 20.19, or 22.3 or later';

export const compareVersions = new Intl.Collator('en', { numeric: true }).compare;

/** Node 21 to 22.2 lack `process.getBuiltinModule`, which came to 20 later. */
export function isSupportedNode(version: string): boolean {
  return compareVersions(version, version.startsWith('20.') ? '20.19' : '22.3') >= 0;
}

export function tooOld(node: string, version: string): string {
  return `${node} is Node.js ${version}, which is too old.`;
}

/** Refuses a Node on which the runners would fail for a reason that seems to be theirs. */
export function requireUsableNode(): void {
  if (typeof process.getBuiltinModule !== 'function')
    throw new UserError(tooOld(process.execPath, process.versions.node), `Install ${NEEDED_NODE}.`);
}
