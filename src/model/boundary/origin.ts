import path from 'node:path';
import { matchesWildcards } from '../words/text-patterns';
import type { Library, LibraryLookUp, Outside } from './library';

/** One step from a value to the next. An `await` is no step: a stand-in serves awaited or not. */
export type Hop = { kind: 'member'; name: string } | { kind: 'call' | 'new' | 'promisify' };

/** Where a value comes from: `axios.create().get` is the export `default` of `axios`, then `create`, a call and `get`. */
export interface Origin {
  from: 'parameter' | 'export' | 'global' | 'local';
  /** Of an export: an absolute file or a package specifier. */
  module?: string;
  name: string;
  path: readonly Hop[];
}

/** In any package these only build or inspect a value. */
const ONLY_COMPUTES = /^is[A-Z]|(Error|Exception|Command)$/;

export function memberNames(hops: readonly Hop[]): string[] {
  return hops.flatMap((hop) => (hop.kind === 'member' ? [hop.name] : []));
}

/** The names that lead to the first call. */
function leadingNames({ name, path: hops }: Origin): string[] {
  const call = hops.findIndex((hop) => hop.kind !== 'member');
  return [name, ...memberNames(call < 0 ? hops : hops.slice(0, call))];
}

export function matchesAny(wildcards: readonly string[] | undefined, names: readonly string[]): boolean {
  return wildcards?.some((each) => names.some((name) => matchesWildcards(each, name))) ?? false;
}

/** The specifier of the package, or `globalThis`. Undefined for the project's own code. */
export function packageOfOrigin({ from, module }: Origin): string | undefined {
  if (from === 'global') return 'globalThis';
  return module === undefined || path.isAbsolute(module) ? undefined : module;
}

export function libraryOfOrigin(origin: Origin, libraryOf: LibraryLookUp): Library | undefined {
  const specifier = packageOfOrigin(origin);
  return specifier === undefined ? undefined : libraryOf(specifier);
}

export function onlyComputes(origin: Origin): boolean {
  return leadingNames(origin).some((name) => ONLY_COMPUTES.test(name));
}

/** What the library table says that the calls on an origin's path lead to. */
export function listedReach(origin: Origin, libraryOf: LibraryLookUp): Outside | undefined {
  const library = libraryOfOrigin(origin, libraryOf);
  if (!library?.reaches || origin.path.every((hop) => hop.kind === 'member') || onlyComputes(origin)) return undefined;
  if (matchesAny(library.except, [origin.name, ...memberNames(origin.path)])) return undefined;
  const makesRecord = origin.path.every(({ kind }) => kind === 'new' || kind === 'member');
  if (makesRecord && matchesAny(library.records, leadingNames(origin))) return undefined;
  return !library.through || matchesAny(library.through, leadingNames(origin)) ? library.reaches : undefined;
}

/** What makes a function unfit to run on invented input, though it stays inside the process. */
export type Trait = 'random' | 'slow' | 'verifies' | 'exits' | 'scoped';

const TRAITS: Trait[] = ['exits', 'scoped', 'random', 'slow', 'verifies'];
/** For functions that the table does not list. */
const BY_NAME: Partial<Record<Trait, RegExp>> = {
  random: /^(randomUUID|nanoid|ulid|cuid|createId|uuid\w*)$/,
  verifies: /^(verify|jwtVerify|decrypt|decode)(?![a-z])/,
};

export function traitOf(origin: Origin, libraryOf: LibraryLookUp): Trait | undefined {
  const library = libraryOfOrigin(origin, libraryOf);
  const name = memberNames(origin.path).at(-1) ?? origin.name;
  const isNamedSo = (trait: Trait): boolean =>
    (trait === 'random' || (packageOfOrigin(origin) !== undefined && origin.from !== 'global')) &&
    BY_NAME[trait]?.test(name) === true;
  return TRAITS.find((trait) => (library?.[trait] ? matchesAny(library[trait], [name]) : isNamedSo(trait)));
}
