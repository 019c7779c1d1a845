import { dialectFor, type Dialect } from '../dialects/dialect';
import { Imports } from './imports';
import { Scope } from '../values/scope';
import type { Addition, Destination } from './test-file';

/** New code for a test file, with the imports that printing it calls for. */
export function additionOf(
  { project, file, outline }: Destination,
  print: (dialect: Dialect, scope: Scope) => string,
): Addition {
  // A first draft shows which names the imports will take, so that no variable hides one.
  const draft = new Imports(project, file, outline);
  print(dialectFor(draft), new Scope(draft.names));
  const imports = new Imports(project, file, outline);
  const body = print(dialectFor(imports), new Scope(draft.names));
  return {
    extensions: imports.edits(),
    header: imports.statements().join('\n'),
    body: [...imports.helpers(), body].join('\n\n'),
  };
}
