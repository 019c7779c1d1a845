import os from 'node:os';
import path from 'node:path';
import { git } from '../../project/files/git';
import { relativePath } from '../../project/files/paths';
import type { AuthorshipSettings } from '../../project/settings/authorship-schema';
import { originOfSetting } from '../../project/settings/setting-origin';
import { loadSettings } from '../../project/settings/settings';
import { readAuthorMap, type MapEntry } from './author-map';
import { taggedAuthor, type Documented } from './author-tags';
import { blame } from './blame';
import { Identities, type Names } from './identities';
import { readAuthorshipProperties } from './properties';

export interface Texts {
  /** Unsaved text of open files, by absolute path. */
  overlays: Record<string, string>;
  declarationsOf(file: string): Documented[];
}

function settingsOf(root: string, origin: string): AuthorshipSettings {
  const own = loadSettings(root).authorship ?? {};
  if (own.properties === undefined) return own;
  const given = readAuthorshipProperties(path.resolve(origin, own.properties));
  return {
    ...given,
    ...own,
    users: [...(own.users ?? []), ...(given.users ?? [])],
    mappings: { ...given.mappings, ...own.mappings },
  };
}

function login(): string | undefined {
  try {
    return os.userInfo().username;
  } catch {
    // A container may run under a user id that has no name.
    return undefined;
  }
}

function remembered<Value>(memory: Map<string, Value>, key: string, find: () => Value): Value {
  if (!memory.has(key)) memory.set(key, find());
  return memory.get(key)!;
}

/** Says who the lines of one package belong to. It reads each file once, so it serves one command. */
export class Authorship {
  private readonly origin: string;
  private readonly settings: AuthorshipSettings;
  private readonly identities: Identities;
  private readonly map: MapEntry[];
  private readonly blames = new Map<string, Map<number, Names>>();
  private readonly declarations = new Map<string, Documented[]>();
  private user: Names | undefined;

  constructor(
    private readonly root: string,
    private readonly texts: Texts,
  ) {
    this.origin = originOfSetting(root, 'authorship');
    this.settings = settingsOf(root, this.origin);
    this.identities = new Identities(this.settings);
    const { mapFile } = this.settings;
    this.map = mapFile ? readAuthorMap(path.resolve(this.origin, mapFile)) : [];
  }

  authorAt(file: string, line: number): string {
    const names = this.committer(file, line) ?? this.mapped(file) ?? this.tagged(file, line);
    return this.identities.authorOf(names ?? (this.settings.currentUser === false ? [] : this.currentUser()));
  }

  /** The author that a login, email or full name stands for; `me` is the current user. */
  authorNamed(name: string): string {
    return this.identities.authorOf(name === 'me' ? this.currentUser() : [name]);
  }

  private committer(file: string, line: number): Names | undefined {
    if (this.settings.sourceControl === false) return undefined;
    return remembered(this.blames, file, () => blame(file, this.texts.overlays[file])).get(line);
  }

  private mapped(file: string): Names | undefined {
    const [relative, absolute] = [relativePath(this.origin, file), file.replaceAll(path.sep, '/')];
    const entry = this.map.find(({ pattern, isAbsolute }) => pattern.test(isAbsolute ? absolute : relative));
    return entry && [entry.author];
  }

  private tagged(file: string, line: number): Names | undefined {
    if (this.settings.tags === false) return undefined;
    return taggedAuthor(
      remembered(this.declarations, file, () => this.texts.declarationsOf(file)),
      line,
    );
  }

  /** As blame would name the user's next commit, so that what is committed and what is not have one author. */
  private currentUser(): Names {
    if (this.user) return this.user;
    const [name, email] = ['user.name', 'user.email'].map((key) => git(this.root, ['config', key])?.trim());
    const contact = name && git(this.root, ['check-mailmap', '--stdin'], `${name} <${email ?? ''}>\n`);
    const mapped = contact ? /^(.*) <(.*)>/.exec(contact)?.slice(1) : undefined;
    const names = (mapped ?? [name, email]).filter((each): each is string => !!each);
    return (this.user = names.length > 0 ? names : [login()].filter((each) => each !== undefined));
  }
}
