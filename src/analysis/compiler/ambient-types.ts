import path from 'node:path';
import { ts } from 'ts-morph';

const DECLARES_GLOBALS = /^\s*(declare (global\b|module ['"])|export as namespace React\b)/m;
const REFERENCED_PATH = /^\/\/\/ <reference path=["'](.+?)["']/gm;

/** Whether a package's types say anything to a file that does not import it. */
function isAmbient(entry: string): boolean {
  const text = ts.sys.readFile(entry) ?? '';
  if (DECLARES_GLOBALS.test(text) || !/^(import|export)\b/m.test(text)) return true;
  return [...text.matchAll(REFERENCED_PATH)].some(([, file]) =>
    /^\s*declare global\b/m.test(ts.sys.readFile(path.resolve(path.dirname(entry), file!)) ?? ''),
  );
}

/**
 * Before version 6 the compiler loaded every @types package, and most projects still count on that. These are the ones
 * that count: the others, often a third of all that is parsed, are loaded when something imports them.
 */
export function ambientTypePackages(options: ts.CompilerOptions): string[] {
  const from = path.join(path.dirname(String(options.configFilePath)), 'types.ts');
  return ts.getAutomaticTypeDirectiveNames({ ...options, types: ['*'] }, ts.sys).filter((name) => {
    const entry = ts.resolveTypeReferenceDirective(name, from, options, ts.sys).resolvedTypeReferenceDirective;
    return entry?.resolvedFileName !== undefined && isAmbient(entry.resolvedFileName);
  });
}
