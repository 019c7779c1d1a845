import type { ts } from 'ts-morph';
import { libraryOf } from '../../libraries/libraries';
import type { Policy } from '../../model/boundary/decision';
import type { Outside } from '../../model/boundary/library';
import type { Project, RunnerSetup } from '../../project/project';
import type { CustomStub } from '../../project/settings/custom-stubs';
import type { Dependencies } from './dependencies';
import type { Habits } from './habits';
import type { Reach } from './reach';
import type { SettingsData } from './settings-data';
import type { Use, Uses } from './uses';
import type { Wrappers } from './wrappers';

/** What earlier attempts to run the source showed, by absolute file or package name. */
export interface IsolationEvidence {
  /** The modules that cannot load, each with the reason. */
  failsToLoad: ReadonlyMap<string, string>;
  /** The packages through which the guard saw the code go outside. */
  seenOutside: ReadonlyMap<string, Outside>;
}

export const NO_EVIDENCE: IsolationEvidence = { failsToLoad: new Map(), seenOutside: new Map() };

/** What the parts of one file's boundary share. */
export interface Tools {
  project: Project;
  checker: ts.TypeChecker;
  policy: Policy;
  evidence: IsolationEvidence;
  uses: Uses;
  reach: Reach;
  wrappers: Wrappers;
  /** Whether a use gives one of the source's handlers to an import, which must be a stand-in if the source exports no code. */
  registers(use: Use): boolean;
  dependencies: Dependencies;
  habits: Habits;
  data: SettingsData;
  /** Whether git ignores the file and it holds secrets, so that tests must do without it. */
  isSecret: (file: ts.SourceFile) => boolean;
  isCommonJs(specifier: ts.StringLiteralLike): boolean;
}

/** Where a compiler or Node leaves no export to stub, only a stand-in for the module will do. */
export function stubsExportsByModule(runner: RunnerSetup): boolean {
  return runner.replacesModules && runner.frozenExports !== undefined;
}

export function policyOf({ settings, root }: Project, subjectFile: string, stubs: readonly CustomStub[]): Policy {
  return {
    mockableMethods: settings.mockableMethods,
    customStubPatterns: stubs.map(({ pattern }) => pattern),
    testedSet: { entries: settings.testedSet, root, subjectFile },
    external: settings.external,
    libraryOf,
  };
}
