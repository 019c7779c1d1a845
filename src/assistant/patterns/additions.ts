import type { Program } from '../../analysis/compiler/program';
import { isAboutMissingTypes, typeErrorsIn } from '../../analysis/compiler/type-errors';
import type { Location } from '../../model/location';
import { isTypeScript } from '../../project/files/paths';
import { merged, type Addition, type Destination } from '../../render/file/test-file';
import type { GenerateResult } from '../generation/generation-types';

/** The first thing that the compiler objects to in a test file with the addition, and not without it. */
export function refusalOf(program: Program, destination: Destination, addition: Addition): string | undefined {
  const { file, text } = destination;
  if (!isTypeScript(file)) return undefined;
  const messages = (whole: string): string[] => typeErrorsIn(program, file, whole).map(({ message }) => message);
  const found = messages(merged(destination, addition)).filter((message) => !isAboutMissingTypes(message));
  const own = found.length > 0 && text !== '' ? messages(text) : [];
  return found.find((message) => !own.includes(message));
}

export function withTests(result: GenerateResult, text: string, tests: string[][]): GenerateResult {
  if (tests.length === 0) return result;
  return {
    ...result,
    text,
    tests: [...result.tests, ...tests],
    status: result.previousText === undefined ? 'created' : 'extended',
  };
}

export function locationIn(file: string, text: string, offset: number): Location {
  const lines = text.slice(0, offset).split('\n');
  return { file, line: lines.length, column: lines.at(-1)!.length + 1 };
}
