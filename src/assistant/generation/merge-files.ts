import type { Program } from '../../analysis/compiler/program';
import type { Project } from '../../project/project';
import { Imports } from '../../render/file/imports';
import { formatted } from '../../render/file/test-file';
import { destinationOf } from './typed-text';

/** Adds a whole test file of ours to the user's, under the names that the user's imports already give things. */
export async function mergeTestFiles(
  project: Project,
  program: Program,
  testFile: string,
  own: string,
  added: string,
): Promise<string> {
  const { outline } = destinationOf({ project, testFile }, program, added);
  const destination = destinationOf({ project, testFile }, program, own);
  const present = new Set(destination.outline.titles.map((titles) => JSON.stringify(titles)));
  if (outline.titles.every((titles) => present.has(JSON.stringify(titles)))) return own;
  const imports = new Imports(project, testFile, destination.outline);
  const renamed = new Map<string, string>();
  for (const { specifier, file, names } of outline.imports) {
    for (const { exported, local, typeOnly } of names) {
      const reference = {
        module: specifier.startsWith('.') ? (file ?? specifier) : specifier,
        exported,
        name: local,
        path: [],
      };
      renamed.set(local, typeOnly ? imports.type([reference]) : imports.value(reference));
    }
  }
  const importedNames = new Set(renamed.keys());
  for (const name of outline.declared.filter((each) => !importedNames.has(each))) {
    let free = name;
    for (let number = 2; imports.names.includes(free); number++) free = name + number;
    renamed.set(name, free);
  }
  const token = /'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|(?<![\w$]|(?<!\.\.)\.)[\w$]+(?![\w$:])/g;
  const body = added.slice(outline.importsEnd).replace(token, (word) => renamed.get(word) ?? word);
  return formatted(destination, { extensions: imports.edits(), header: imports.statements().join('\n'), body }, own);
}
