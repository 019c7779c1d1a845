import * as vscode from 'vscode';
import type { Advice } from './advice';

export interface PlacedAdvice {
  advice: Advice;
  place: vscode.Location;
}

/** All current advice, by the file whose run or generation gave it. */
export class AdviceList {
  private readonly changed = new vscode.EventEmitter<void>();
  /** Also fires when an edit may have moved some advice. */
  readonly onDidChange = this.changed.event;
  private readonly byOrigin = new Map<string, Advice[]>();

  /** Replaces what one file gave, apart from what `keep` holds on to. */
  replace(origin: string, advice: Advice[], keep: (old: Advice) => boolean = () => false): void {
    const kept = (this.byOrigin.get(origin) ?? []).filter(keep);
    this.byOrigin.delete(origin);
    this.byOrigin.set(origin, [...kept, ...advice]);
    this.changed.fire();
  }

  replaceMany(byOrigin: Map<string, Advice[]>): void {
    for (const [origin, advice] of byOrigin) this.byOrigin.set(origin, advice);
    this.changed.fire();
  }

  remove(isGone: (advice: Advice) => boolean): void {
    for (const [origin, all] of this.byOrigin) {
      const kept = all.filter((advice) => !isGone(advice));
      this.byOrigin.set(origin, kept);
    }
    this.changed.fire();
  }

  /** Returns what brings back the advice that a file gives or has now. */
  save(file: string): () => void {
    const saved = new Map(this.byOrigin);
    return () => {
      for (const origin of new Set([...this.byOrigin.keys(), ...saved.keys()])) {
        const isOwn = ({ location }: Advice): boolean => origin === file || location.file === file;
        const others = (this.byOrigin.get(origin) ?? []).filter((advice) => !isOwn(advice));
        this.byOrigin.set(origin, [...others, ...(saved.get(origin) ?? []).filter(isOwn)]);
      }
      this.changed.fire();
    };
  }

  fileChanged(file: string): void {
    if (this.all().some(({ location, related }) => location.file === file || related?.file === file)) {
      this.changed.fire();
    }
  }

  /** Where each one is now. Advice about a line that was deleted is left out, and comes back with undo. */
  placed(): PlacedAdvice[] {
    return this.all().flatMap((advice) => {
      const place = advice.snapshot.place(advice.location);
      return place ? [{ advice, place }] : [];
    });
  }

  /** The file that ran last comes first. */
  private all(): Advice[] {
    return [...this.byOrigin.values()].reverse().flat();
  }
}

export function byFile(all: PlacedAdvice[]): [vscode.Uri, PlacedAdvice[]][] {
  const groups = new Map<string, [vscode.Uri, PlacedAdvice[]]>();
  for (const placed of all) {
    const { file } = placed.advice.location;
    if (!groups.has(file)) groups.set(file, [placed.place.uri, []]);
    groups.get(file)![1].push(placed);
  }
  return [...groups.values()];
}
