import { isBuiltin } from 'node:module';
import { packageNameOf, type Library } from '../model/boundary/library';
import { GLOBALS, NODE_MODULES } from './node';
import { PACKAGES } from './packages';

function entry(table: Readonly<Record<string, Library>>, name: string): Library | undefined {
  return Object.hasOwn(table, name) ? table[name] : undefined;
}

/** Undefined for a package that we know nothing of. The globals go by the specifier `globalThis`. */
export function libraryOf(specifier: string): Library | undefined {
  if (specifier === 'globalThis') return GLOBALS;
  const name = packageNameOf(specifier);
  if (specifier.startsWith('node:') || isBuiltin(specifier)) return entry(NODE_MODULES, name) ?? {};
  return entry(PACKAGES, specifier) ?? entry(PACKAGES, name) ?? entry(PACKAGES, name.replace(/\/.*/, ''));
}
