import fs from 'node:fs';
import path from 'node:path';
import { globSync } from 'tinyglobby';
import { ts } from 'ts-morph';
import type { Creator, Shapes } from '../../model/subject/shape';
import { CODE_ENDINGS, NOT_SOURCES } from '../../project/files/paths';
import type { ShapeBuilder } from '../shapes/shape-builder';
import { declaredSignature } from '../shapes/signatures';

const CODE = `*.${CODE_ENDINGS}`;
const HELPER_FILES = [
  `**/{test,tests,__tests__,testing,test-utils,factories,fixtures,__fixtures__}/**/${CODE}`,
  `**/*{factory,factories,fixture,fixtures,builder,builders,test-utils,test-helpers}${CODE}`,
];
const NEVER = [...NOT_SOURCES, '**/*.{test,spec,d}.*'];
const TEST_FOLDER =
  /(^|\/)(test|tests|__tests__|testing|test-utils|(__)?fixtures(__)?)\/|(fixtures?|test-utils|test-helpers)\.\w+$/;
const EVIDENT_BUILDER = /export\s+(function|const)\s+(build|make|create|fake|an?)[A-Z]/;
const TAG = '@uta.factory';
const MOST_FILES = 20;

/** The files that may hold factories: tagged ones, test helpers with builders, and modules that the compiler has loaded anyway. */
export function factoryFiles(root: string, subjectFile: string): string[] {
  const beside = path.relative(root, path.dirname(subjectFile)).replaceAll(path.sep, '/');
  const files = globSync(HELPER_FILES, { cwd: root, ignore: NEVER, followSymbolicLinks: false, deep: 8 }).sort();
  const holdsFactories = (file: string): boolean => {
    const text = fs.readFileSync(path.join(root, file), 'utf8');
    return (
      text.includes(TAG) || (TEST_FOLDER.test(file) && !TEST_FOLDER.test(`${beside}/`) && EVIDENT_BUILDER.test(text))
    );
  };
  return files
    .filter(holdsFactories)
    .slice(0, MOST_FILES)
    .map((file) => path.join(root, file));
}

/** A function that is tagged, or is in a test helper, has a builder's name and needs no arguments. */
export function findFactories(builder: ShapeBuilder, program: ts.Program, helpers: readonly string[]): Creator[] {
  const isHelper = (source: ts.SourceFile): boolean => helpers.includes(path.resolve(source.fileName));
  const sources = program
    .getSourceFiles()
    .filter((source) => !source.isDeclarationFile && (isHelper(source) || source.text.includes(TAG)));
  return sources.flatMap((source) =>
    [...builder.references.exportsOfFile(source)].flatMap(([symbol, callee]) => {
      const [declared] = builder.checker.getTypeOfSymbol(symbol).getCallSignatures();
      const statement = declared && ts.findAncestor(symbol.valueDeclaration, ts.isStatement);
      if (!statement) return [];
      const isTagged = source.text.slice(statement.pos, statement.getStart()).includes(TAG);
      if (!isTagged && !(isHelper(source) && EVIDENT_BUILDER.test(`export const ${symbol.name}`))) return [];
      const signature = declaredSignature(builder, declared, 1);
      return isTagged || signature.parameters.every(({ optional }) => optional)
        ? [{ callee, constructs: false, signature }]
        : [];
    }),
  );
}

/** Makes each factory the only way to build its type. */
export function installFactories(shapes: Shapes, factories: readonly Creator[]): void {
  for (const factory of factories) {
    const shape = shapes[factory.signature.returns]!;
    if (shape.kind === 'object' && !shape.members.some((member) => member.kind === 'method' && member.range))
      Object.assign(shape, { creators: [factory], role: 'data', hasFactory: true });
  }
}
