import fs from 'node:fs';
import path from 'node:path';
import { RealFileSystemHost } from '@ts-morph/common';
import { stampOf } from '../project/file-stamp';
import { decodeText } from '../project/text-file';

/** Most of a library's declaration file is documentation, which the compiler would parse and we never read. */
function withoutDocumentation(file: string, text: string): string {
  return /\.d\.[cm]?ts$/.test(file) ? text.replace(/^[ \t]*\/\*\*\s[^]*?\*\//gm, '') : text;
}

/** The disk as the compiler sees it: with unsaved text laid over it, and a memory of what was read. */
export class OverlayFileSystem extends RealFileSystemHost {
  /** The files that were asked for lately, the latest last. */
  readonly read: string[] = [];
  private overlays = new Map<string, string>();
  private readonly stamps = new Map<string, string | undefined>();

  overlay(file: string, text: string): void {
    this.overlays.set(path.resolve(file), text);
  }

  /** Replaces the overlays, and returns the files that may now read differently. */
  reset(overlays: Record<string, string>): string[] {
    const earlier = [...this.overlays.keys()];
    this.overlays = new Map(Object.entries(overlays).map(([file, text]) => [path.resolve(file), text]));
    const changed = [...this.stamps].filter(([file, stamp]) => stampOf(file) !== stamp).map(([file]) => file);
    for (const file of changed) this.stamps.delete(file);
    return [...new Set([...earlier, ...this.overlays.keys(), ...changed])];
  }

  override fileExistsSync(file: string): boolean {
    return this.overlays.has(path.resolve(file)) || super.fileExistsSync(file);
  }

  override directoryExistsSync(folder: string): boolean {
    const prefix = path.resolve(folder) + path.sep;
    return super.directoryExistsSync(folder) || [...this.overlays.keys()].some((file) => file.startsWith(prefix));
  }

  override readFileSync(file: string): string {
    this.read.push(file);
    const overlay = this.overlays.get(path.resolve(file));
    if (overlay !== undefined) return overlay;
    const stamp = stampOf(file);
    if (stamp === undefined) return super.readFileSync(file);
    if (file.includes('/node_modules/')) return withoutDocumentation(file, super.readFileSync(file));
    this.stamps.set(path.resolve(file), stamp);
    return decodeText(fs.readFileSync(file)).text;
  }
}
