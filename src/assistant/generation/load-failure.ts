import path from 'node:path';
import { UserError } from '../../model/errors';
import { secretHider } from '../../model/secrets';

const MISSING = /Cannot find (?:package|module) '(?<name>(?:@[\w.-]+\/)?\w[\w.-]*(?=['/]))?/;
/** A SyntaxError of `JSON.parse` says so, and depends on data. */
const UNCOMPILED = /^SyntaxError: (?!.*JSON)/;

function remedyFor(reason: string): string {
  if (MISSING.test(reason)) return 'Install the missing package, or correct the import.';
  return UNCOMPILED.test(reason)
    ? 'Set up your test runner to compile the syntax that it and its imports use, such as decorators.'
    : 'Move that work into a function, or provide what it needs in a set-up file of your test runner.';
}

/** The source threw while the test runner imported it. */
export class LoadFailure extends UserError {
  readonly missingPackage: string | undefined;
  readonly isAboutSyntax: boolean;

  /** `place` is empty, or a phrase such as " at a.ts:1". */
  constructor(file: string, place: string, reason: string) {
    super(`Importing ${path.basename(file)} fails${place}: ${secretHider()(reason)}.`, remedyFor(reason));
    this.missingPackage = MISSING.exec(reason)?.groups?.name;
    this.isAboutSyntax = UNCOMPILED.test(reason);
  }
}
