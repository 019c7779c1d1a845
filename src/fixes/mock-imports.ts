import path from 'node:path';
import { ts } from 'ts-morph';
import { Boundary } from '../analysis/boundary/boundary';
import { Exports } from '../analysis/boundary/exports';
import { NO_EVIDENCE, type IsolationEvidence } from '../analysis/boundary/tools';
import { ShapeBuilder } from '../analysis/shapes/shape-builder';
import { packageNameOf } from '../model/boundary/library';
import { UserError } from '../model/errors';
import type { FixResult, LoadError } from '../model/trace/fix-offer';
import { normalPath } from '../project/files/paths';
import { ModuleMocks } from '../render/set-up/module-mocks';
import type { FixContext } from './context';
import { Draft } from './editing/draft';
import { firstLineOf } from './editing/harm';
import { firstSound, type Proof } from './editing/verify';
import { canMockModules } from './mocking/module-access';

function importedSources({ file, checker, project }: FixContext): ts.SourceFile[] {
  const exports = new Exports(checker, project.root);
  return file.statements
    .filter(ts.isImportDeclaration)
    .filter(({ importClause }) => importClause?.phaseModifier !== ts.SyntaxKind.TypeKeyword)
    .flatMap(({ moduleSpecifier }) => exports.moduleOf(moduleSpecifier as ts.StringLiteral).file ?? []);
}

/** What the source alone shows comes first. Then the blame goes to the project's innermost file, or else the outermost package. */
function suspicions({ message, frames }: LoadError, ownFiles: string[]): IsolationEvidence[] {
  const packageOf = (file: string): string | undefined =>
    /.*\/node_modules\/(.+)/.exec(file.replaceAll('\\', '/'))?.[1];
  const files = frames.map(({ file }) => file);
  const firstOfProject = files.findIndex((file) => packageOf(file) === undefined);
  const packages = files.slice(0, Math.max(firstOfProject, 1)).flatMap((file) => packageOf(file) ?? []);
  const modules = [
    ...files.filter((file) => packageOf(file) === undefined && !ownFiles.includes(file)).slice(0, 1),
    ...packages.slice(-1).map(packageNameOf),
  ];
  return [NO_EVIDENCE, ...modules.map((module) => ({ ...NO_EVIDENCE, failsToLoad: new Map([[module, message]]) }))];
}

/** The module mocks and the environment that generated tests of these sources would have. */
function isolating(
  context: FixContext,
  sources: ts.SourceFile[],
  evidence: IsolationEvidence,
  withHandles: boolean,
): Draft[] {
  const { compiler, project, file } = context;
  const isolations = sources.map((source) =>
    new Boundary(new ShapeBuilder(compiler, project.root, source), compiler, project, [], {
      test: { file: normalPath(file.fileName), text: undefined },
      evidence,
    }).isolation(),
  );
  const draft = new Draft(context);
  const taken = new Set(draft.imports.present.mockedModules);
  const scope = draft.scopeAt(file);
  const blocks = isolations.flatMap(({ moduleMocks: planned, pinnedVariables, seams }) => {
    const moduleMocks = planned.filter(({ module }) => !taken.has(draft.imports.specifierOf(module)));
    for (const { module } of moduleMocks) taken.add(draft.imports.specifierOf(module));
    // Jest moves no assignment above the imports.
    const pins = project.runner.name === 'vitest' ? pinnedVariables : [];
    const held = new Set(seams.filter(({ role }) => withHandles && role === 'outside').map(({ key }) => key));
    return new ModuleMocks(draft.imports, { moduleMocks, pinnedVariables: pins }, held, scope).print();
  });
  if (blocks.length === 0) return [];
  draft.hoist(blocks.join('\n\n'));
  return [draft];
}

const fileLoads: Proof = async ({ after: { tests, errors } }) =>
  tests.length > 0 ? undefined : `the test file would still not load (${firstLineOf(errors)})`;

/** Replaces the modules that keep a test file from loading. */
export async function mockImports(context: FixContext, error: LoadError): Promise<FixResult> {
  const remedy = 'Move that work into a function, or provide what it needs in a set-up file of your test runner.';
  if (!canMockModules(context.project))
    throw new UserError('A fix can replace a module only under Vitest, and under Jest in CommonJS.', remedy);
  const sources = importedSources(context);
  const ownFiles = [context.file, ...sources].map(({ fileName }) => path.resolve(fileName));
  // Variables for the mocks let later fixes stub them, but a project may refuse unused ones.
  const drafts = [true, false].flatMap((withHandles) =>
    suspicions(error, ownFiles).flatMap((evidence) => isolating(context, sources, evidence, withHandles)),
  );
  if (drafts.length === 0) throw new UserError('No import was found that a mock could replace.', remedy);
  const files = await firstSound(context, drafts, { proof: fileLoads });
  return { files, summary: 'Mocked the imports that cannot load.' };
}
