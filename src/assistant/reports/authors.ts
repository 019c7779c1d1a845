import path from 'node:path';
import type { Location } from '../../model/location';
import { realPath } from '../../project/files/paths';
import { nearestPackage } from '../../project/packages';
import { Authorship } from '../../report/authorship/authorship';
import { currentText } from '../edits/files';
import { documentedIn } from '../generation/documented';
import type { Workspace } from '../workspace';

export type Place = Pick<Location, 'file' | 'line'>;
export type Authored<Item> = Item & { author: string };

/** Says who a line belongs to, by the settings of the package that it is in. */
export class Authors {
  private readonly packages = new Map<string, Authorship>();

  constructor(private readonly overlays: Record<string, string> = {}) {}

  /** Stops at faulty authorship settings, which is better done before long work than after it. */
  check(folder: string): void {
    this.authorshipIn(folder);
  }

  of({ file, line }: Place): string {
    return this.authorshipIn(path.dirname(file)).authorAt(file, line);
  }

  /** The author that a login, email, full name or `me` stands for in a folder. */
  named(name: string, folder: string): string {
    return this.authorshipIn(folder).authorNamed(name);
  }

  /** Gives each item its author and, with `only`, keeps those of one person. */
  attribute<Item extends Place>(items: readonly Item[], only?: string): Authored<Item>[] {
    return this.keep(
      items.map((item) => ({ ...item, author: this.of(item) })),
      only,
    );
  }

  keep<Item extends Authored<Place>>(items: readonly Item[], only: string | undefined): Item[] {
    return items.filter(({ file, author }) => only === undefined || author === this.named(only, path.dirname(file)));
  }

  private authorshipIn(folder: string): Authorship {
    const root = nearestPackage(folder)?.folder ?? folder;
    const { overlays } = this;
    const authorship =
      this.packages.get(root) ??
      new Authorship(root, {
        overlays,
        declarationsOf: (file) => documentedIn(currentText(file, overlays) ?? '', file),
      });
    this.packages.set(root, authorship);
    return authorship;
  }
}

export interface AuthorsRequest {
  places: Place[];
  /** Unsaved text of open files, by absolute path. */
  overlays?: Record<string, string>;
}

/** For each place in turn, who it belongs to and whether that is the current user. */
export async function authors(
  _workspace: Workspace,
  { places, overlays = {} }: AuthorsRequest,
): Promise<{ author: string; mine: boolean }[]> {
  const all = new Authors(Object.fromEntries(Object.entries(overlays).map(([file, text]) => [realPath(file), text])));
  return places.map(({ file, line }) => {
    const real = realPath(file);
    const author = all.of({ file: real, line });
    return { author, mine: author === all.named('me', path.dirname(real)) };
  });
}
