import fs from 'node:fs';
import type { Program } from '../../analysis/compiler/program';
import { isAboutMissingTypes, typeErrorsIn } from '../../analysis/compiler/type-errors';
import { CODE_EXTENSION, isTypeScript } from '../../project/files/paths';
import { readTextFile } from '../../project/files/text-file';
import type { Project } from '../../project/project';
import { readRunnerConfig } from '../../project/runner/runner-config';
import { codeFilesIn } from '../bulk/sources';
import { placeAt, type Candidate } from './candidate';
import type { Problem } from './verify-types';

/** A declaration for everyone, or an import of a package that is there for its declarations, such as a library of matchers. */
const ADDS_TYPES = /^(declare (global|module)\b|\/\/\/ <reference types|import ['"][\w@])/m;

/** The files that can give a test types without being imported by it. */
function filesThatAddTypes({ root, runner }: Project): string[] {
  const setUp = readRunnerConfig(runner).setupFiles.filter((file) => CODE_EXTENSION.test(file) && fs.existsSync(file));
  return [
    ...setUp,
    ...codeFilesIn(root).filter((file) => isTypeScript(file) && ADDS_TYPES.test(readTextFile(file).text)),
  ];
}

/** The compiler first sees only what the file imports. More of the project is read before an error is believed. */
export function typeProblems(program: Program, { project, file, syntax }: Candidate): Problem[] {
  const problems = (): Problem[] =>
    typeErrorsIn(program, file, syntax.text)
      .filter(({ message }) => !isAboutMissingTypes(message))
      .map(({ offset, message }) => ({ kind: 'type-error', ...placeAt(syntax, offset), message }));
  if (problems().length === 0) return [];
  for (const each of filesThatAddTypes(project)) program.open(each);
  return problems();
}
