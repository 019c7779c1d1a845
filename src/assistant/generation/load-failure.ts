import path from 'node:path';
import { gistOf, UserError } from '../../model/errors';
import type { FailedLoad } from '../../model/exchange/search';
import type { Project, RunnerSetup } from '../../project/project';
import { whyNoModuleMocks } from '../../project/runner/fixed-exports';
import { readTsconfig, tsconfigAliases } from '../../project/tsconfig';
import { plainMessage } from '../plain-message';
import type { Job } from './job';

const MISSING =
  /(?:Cannot find (?:package|module) '|Failed to (?:resolve import "|load url ))(?=(?<specifier>[^'" ]*))(?<name>(?:@[\w.-]+\/)?\w[\w.-]*(?=['"/ ]))?/;
/** A SyntaxError of `JSON.parse` says so, and depends on data. */
const UNCOMPILED = /^SyntaxError: (?!.*JSON)/;

const ALIAS_SETTINGS: Record<RunnerSetup['name'], string> = {
  vitest: 'Add it to "resolve.alias" in the config of Vitest, or use the plug-in vite-tsconfig-paths',
  jest: 'Add it to "moduleNameMapper" in the config of Jest',
  mocha: 'Load the tests with tsx, which reads it',
  'node:test': 'Load the tests with tsx, which reads it',
};

function remedyFor(reason: string, { runner, tsconfig }: Project): string {
  const specifier = MISSING.exec(reason)?.groups?.specifier;
  if (specifier !== undefined) {
    const aliases = tsconfig ? tsconfigAliases(tsconfig, readTsconfig(tsconfig)) : [];
    const alias = aliases.find(({ prefix }) => `${specifier}/`.startsWith(prefix));
    if (!alias) return 'Install the missing package, or correct the import.';
    return `The alias ${alias.prefix} is in ${path.basename(tsconfig!)}, but the test runner does not resolve this import. ${ALIAS_SETTINGS[runner.name]}.`;
  }
  if (UNCOMPILED.test(reason))
    return 'Set up your test runner to compile the syntax that it and its imports use, such as decorators.';
  const move = 'Move that work into a function, or provide what it needs in a set-up file of your test runner.';
  return runner.replacesModules
    ? `${move} A module that need not load can be named in "modules.mock" of uta.config.json.`
    : `${move} ${whyNoModuleMocks(runner)}`;
}

/** The source threw while the test runner imported it. */
export class LoadFailure extends UserError {
  readonly missingPackage: string | undefined;
  readonly isAboutSyntax: boolean;
  /** A module is missing or does not compile, which no mock should hide. */
  readonly isAboutSetUp: boolean;

  /** `place` is empty, or a phrase such as " at a.ts:1". */
  constructor(
    { file, project }: Pick<Job, 'file' | 'project'>,
    place: string,
    readonly outcome: FailedLoad,
  ) {
    const reason = plainMessage(outcome.reason);
    super(
      `Importing ${path.basename(file)} fails${place}: ${reason}.`,
      remedyFor(reason, project),
      `${gistOf(reason)}. That stops the import of ${path.basename(file)}${place}.`,
    );
    this.missingPackage = MISSING.exec(reason)?.groups?.name;
    this.isAboutSyntax = UNCOMPILED.test(reason);
    this.isAboutSetUp = this.isAboutSyntax || (MISSING.test(reason) && !outcome.culprits.isPackageLoading);
  }
}
