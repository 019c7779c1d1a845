import path from 'node:path';
import { globSync } from 'tinyglobby';
import { matchesMockable, type Callee } from '../../model/boundary/mockable-pattern';
import { CODE_ENDINGS, NOT_SOURCES } from '../files/paths';
import { readTextFile } from '../files/text-file';
import type { Project } from '../project';

/** An exported function without parameters that returns the stand-in for the calls that match `pattern`. */
export interface CustomStub {
  pattern: string;
  file: string;
  exportName: string;
}

const STUB_MODULES = `**/*.{stub,stubs}.${CODE_ENDINGS}`;
const TAGGED_EXPORT =
  /@uta\.stub[ \t]+((?:new )?\S+?)(?=\s|\*\/)(?:(?!\*\/)[^])*\*\/\s*(?:export\s+(?:function|const)\s+|(?:module\.)?exports\.)([\w$]+)/g;

export function customStubsIn(file: string, text: string): CustomStub[] {
  return [...text.matchAll(TAGGED_EXPORT)].map((match) => ({ pattern: match[1]!, file, exportName: match[2]! }));
}

export function findCustomStubs({ root, settings }: Project, overlays: Record<string, string> = {}): CustomStub[] {
  return globSync([STUB_MODULES, ...settings.stubs], { cwd: root, ignore: NOT_SOURCES, followSymbolicLinks: false })
    .sort()
    .map((file) => path.resolve(root, file))
    .flatMap((file) => customStubsIn(file, overlays[file] ?? readTextFile(file).text));
}

/** A stub that names the callee exactly wins over one with wildcards. */
export function customStubFor(stubs: readonly CustomStub[], callee: Callee): CustomStub | undefined {
  const matching = stubs.filter(({ pattern }) => matchesMockable([pattern], callee));
  return matching.find(({ pattern }) => !pattern.includes('*')) ?? matching[0];
}
