import fs from 'node:fs';
import path from 'node:path';
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { instrument } from '../instrument/instrument';
import type { ProbePlan, Probes } from '../model/exchange/probes';
import type { Location } from '../model/location';
import { filesMeantBy } from '../project/conventions/imported-files';
import { stampOf } from '../project/files/file-stamp';
import { ancestors, normalPath, SOURCE_EXTENSION } from '../project/files/paths';
import { decodeText, type TextFile } from '../project/files/text-file';
import { probesFor } from './probes-for';
import { asRunnerReads, isMisread, isUtf16 } from './source-encoding';
import { isProjectFile } from './test-error';

export interface ServedCode {
  code: string;
  /** A source map, when the code has probes. */
  map?: NonNullable<ReturnType<typeof instrument>>['map'];
}

/** Taken now, because `overlayFs` replaces it with a function that asks us. */
const { readFileSync } = fs;

/** What each file holds for one job: its overlay or its text on disk, with the probes that the job asks for. */
export class JobSources {
  private readonly overlays: Map<string, string>;
  private readonly overlayFolders: Set<string>;
  private readonly unprobed: Set<string>;
  private readonly plan: ProbePlan;
  private readonly sources = new Map<string, ServedCode>();

  /** `unprobed` are files that run before or outside the code that defines the probes. */
  constructor(overlays: Record<string, string> = {}, plan: ProbePlan = {}, unprobed: string[] = []) {
    this.overlays = new Map(Object.entries(overlays).map(([file, text]) => [normalPath(file), text]));
    this.overlayFolders = new Set([...this.overlays.keys()].flatMap((file) => ancestors(path.dirname(file))));
    this.unprobed = new Set(unprobed.map((file) => normalPath(file)));
    this.plan = plan;
  }

  overlay(file: string): string | undefined {
    return this.overlays.get(normalPath(file));
  }

  overlayKind(anySpelling: string): 'file' | 'folder' | undefined {
    const file = normalPath(anySpelling);
    if (this.overlays.has(file)) return 'file';
    return this.overlayFolders.has(file) ? 'folder' : undefined;
  }

  /** The overlay with no file on disk that an import stands for. */
  resolveUnwritten(specifier: string, fromFolder: string): string | undefined {
    if (!specifier.startsWith('.') && !path.isAbsolute(specifier)) return undefined;
    return filesMeantBy(normalPath(path.resolve(fromFolder, specifier))).find(
      (file) => this.overlays.has(file) && stampOf(file) === undefined,
    );
  }

  /** True when a runner that reads the file from disk would not get what the job needs. */
  changes(file: string): boolean {
    if (this.overlay(file) !== undefined) return true;
    if (!SOURCE_EXTENSION.test(file) || !isProjectFile(normalPath(file)) || stampOf(file) === undefined) return false;
    return this.probesFor(file) !== undefined || isUtf16(decodeText(readFileSync(file)));
  }

  /** Equal for two jobs exactly when `read` gives them the same. Undefined for a file that does not exist. */
  version(file: string): string | undefined {
    const content = this.overlay(file) ?? stampOf(file);
    return content === undefined ? undefined : `${JSON.stringify(this.probesFor(file))} ${content}`;
  }

  /** Whether `read` gives exactly this code, as far as that can be told without parsing. */
  holds(file: string, code: string | undefined): boolean {
    if (this.version(file) === undefined) return false;
    const content = this.content(file);
    return content.text === code && !isMisread(content, file) && !this.probesFor(file, code);
  }

  read(anySpelling: string): ServedCode {
    const file = normalPath(anySpelling);
    const known = this.sources.get(file);
    if (known) return known;
    const code = asRunnerReads(this.content(file), file);
    const probes = this.probesFor(file, code);
    const source = (probes && instrument(code, file, probes)) ?? { code };
    this.sources.set(file, source);
    return source;
  }

  /** Takes a place in the text that `read` gave back to the text without probes. */
  original(place: Location): Location {
    const map = this.probesFor(place.file) && this.version(place.file) ? this.read(place.file).map : undefined;
    if (!map || place.line < 1) return place;
    const probed = { line: place.line, column: Math.max(0, place.column - 1) };
    const { line, column } = originalPositionFor(new TraceMap(map.toString()), probed);
    return line === null ? place : { file: place.file, line, column: column + 1 };
  }

  /** An overlay will be saved in the encoding that its file has. */
  private content(file: string): TextFile {
    const text = this.overlay(file);
    if (text === undefined) return decodeText(readFileSync(file));
    return { text, encoding: stampOf(file) === undefined ? 'utf8' : decodeText(readFileSync(file)).encoding };
  }

  private probesFor(file: string, text?: string): Probes | undefined {
    return this.unprobed.has(normalPath(file)) ? undefined : probesFor(this.plan, file, text);
  }
}
