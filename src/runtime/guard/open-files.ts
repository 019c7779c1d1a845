import fs from 'node:fs';
import type { Attempt } from './gate';

// Taken before the guard stands, or a test mocks them.
const { fstatSync, readlinkSync } = fs;

const STANDARD_OUTPUTS = [1, 2];

interface Opened {
  path: string;
  writable: boolean;
  /** Tells the file from a later one with the same descriptor. */
  identity: string | undefined;
}

function identityOf(descriptor: number): string | undefined {
  try {
    const { dev, ino } = fstatSync(descriptor);
    return `${dev} ${ino}`;
  } catch {
    return undefined;
  }
}

function descriptorOf(file: unknown): number | undefined {
  const descriptor: unknown = typeof file === 'number' ? file : Object(file).fd;
  return typeof descriptor === 'number' ? descriptor : undefined;
}

/** Only Linux tells the path of a descriptor. */
function placeOf(descriptor: number): string {
  try {
    return readlinkSync(`/proc/self/fd/${descriptor}`);
  } catch {
    return `descriptor ${descriptor}`;
  }
}

/** What was opened under the guard. Each `file` here is a descriptor or a FileHandle. */
export class OpenFiles {
  private readonly opened = new Map<number, Opened>();

  note(file: unknown, path: string | undefined, writable: boolean): void {
    const descriptor = descriptorOf(file);
    if (descriptor !== undefined && path !== undefined)
      this.opened.set(descriptor, { path, writable, identity: identityOf(descriptor) });
  }

  /** A change of size, mode, owner or times. A file that was opened to write was judged then. */
  changing(file: unknown): Attempt | undefined {
    const descriptor = descriptorOf(file);
    if (descriptor === undefined) return undefined;
    const noted = this.opened.get(descriptor);
    const opened = noted?.identity === identityOf(descriptor) ? noted : undefined;
    return opened?.writable ? undefined : { kind: 'file-write', target: opened?.path ?? placeOf(descriptor) };
  }

  writing(file: unknown): Attempt | undefined {
    return STANDARD_OUTPUTS.includes(descriptorOf(file)!) ? undefined : this.changing(file);
  }
}
