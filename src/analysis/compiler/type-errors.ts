import { ts } from 'ts-morph';
import type { Program } from './program';

export interface TypeError {
  offset: number;
  message: string;
}

/** What the compiler objects to in a text, taken as the content of `file`. */
export function typeErrorsIn(program: Program, file: string, text: string): TypeError[] {
  const { fileName } = program.open(file, text);
  const { compiler } = program;
  const source = compiler.getSourceFile(fileName)!;
  const problems = [...compiler.getSyntacticDiagnostics(source), ...compiler.getSemanticDiagnostics(source)];
  return problems.map((problem) => ({
    offset: problem.start ?? 0,
    message: ts.flattenDiagnosticMessageText(problem.messageText, ' '),
  }));
}

/** A project may lack the types of its runner or mock library, which is no fault of new code. */
export function isAboutMissingTypes(message: string): boolean {
  return /^Could not find a declaration file for module|^An import path can only end with|^Cannot find (name|namespace|module) '(describe|it|test|expect|beforeEach|afterEach|vi|jest|sinon|chai|vitest|mocha|node:[\w/]+)'/.test(
    message,
  );
}
