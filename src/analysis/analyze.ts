import fs from 'node:fs';
import path from 'node:path';
import { ts } from 'ts-morph';
import { UserError } from '../model/errors';
import { NothingToTest } from '../model/nothing-to-test';
import { scriptOf } from '../model/source-format';
import { optionOfKind, type ShapeId, type Shapes, type Signature } from '../model/subject/shape';
import type { Subject, SubjectFile } from '../model/subject/subject';
import type { Reference } from '../model/test/reference';
import { sampleDataFiles } from '../project/conventions/sample-data';
import type { Project } from '../project/project';
import { Boundary, type Circumstances } from './boundary/boundary';
import { declarationFileOf, DeclaredSignatures } from './compiler/declaration-file';
import type { Program } from './compiler/program';
import { resolveAlias, visitAll } from './compiler/symbols';
import type { KindAnalysis, KindRequest } from './kind-analysis';
import { askedValuesOf } from './samples/asked-values';
import { addClockValues, momentsIn } from './samples/clock-values';
import { factoryFiles, findFactories, installFactories } from './samples/factories';
import { addProjectValues } from './samples/project-values';
import { addExamples, documentedExamples, findSeeds } from './samples/seeds';
import { markClientHolders } from './shapes/client-holders';
import { markEndless } from './shapes/endless-shapes';
import { eventsOfEntities, keepDomainReal, markEntities } from './shapes/entities';
import { errorReadingOf } from './shapes/error-reading';
import { ShapeBuilder } from './shapes/shape-builder';
import { untypedMethods } from './shapes/signatures';
import { trimAnswers } from './shapes/trim-answers';
import { handedFunctions } from './subjects/handed-functions';
import { findRegistrations } from './subjects/registered-handlers';
import { findSubjects } from './subjects/subjects';
import { isMemberCall } from './syntax/expressions';
import { narrowingsOf } from './syntax/narrowings';

const MOST_NEIGHBOURS = 60;

function refuseSyntaxErrors(compiler: ts.Program, source: ts.SourceFile): void {
  const [problem] = compiler.getSyntacticDiagnostics(source);
  if (!problem) return;
  const { line, character } = source.getLineAndCharacterOfPosition(problem.start);
  const message = ts.flattenDiagnosticMessageText(problem.messageText, ' ');
  throw new UserError(
    `${source.fileName}:${line + 1}:${character + 1} has a syntax error: ${message}`,
    'Correct it and generate again.',
  );
}

function nothingToTest(builder: ShapeBuilder): UserError {
  const exported = [...builder.references.exportsOfFile(builder.file).keys()];
  const name = builder.file.fileName;
  if (exported.length === 0)
    return new NothingToTest(
      `${name} exports nothing, so a test could not reach its code.`,
      'Export a class or a function.',
    );
  const isOwn = (symbol: ts.Symbol): boolean =>
    symbol.declarations?.some((each) => each.getSourceFile() === builder.file) === true;
  const own = exported.some((symbol) => symbol.flags & ts.SymbolFlags.Value) ? 'constants and types' : 'types';
  const what = exported.some(isOwn) ? own : 'what other files declare';
  return new NothingToTest(
    `${name} exports only ${what}, so there is nothing to test.`,
    'Choose a file that declares and exports a class or a function.',
  );
}

function findClasses(builder: ShapeBuilder, subjects: readonly Subject[]): SubjectFile['classes'] {
  const classes = new Map<ShapeId, Reference>(
    subjects.flatMap(({ instances, reference }) => (instances ? [[instances.shape, reference]] : [])),
  );
  visitAll(builder.file, (node) => {
    const isInstanceOf = ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword;
    const tested = isInstanceOf ? node.right : undefined;
    const isStaticCall =
      isMemberCall(node) && builder.isLocal(builder.checker.getSymbolAtLocation(node.expression.name));
    const owner = isStaticCall ? node.expression.expression : tested;
    const named = ts.isNewExpression(node) ? node.expression : owner;
    const alias = named && builder.checker.getSymbolAtLocation(named);
    const symbol = alias && resolveAlias(builder.checker, alias);
    const reference = symbol && symbol.flags & ts.SymbolFlags.Class ? builder.references.to(symbol) : undefined;
    if (reference)
      classes.set(builder.idOf(builder.checker.getDeclaredTypeOfSymbol(symbol!), isInstanceOf ? 1 : 2), reference);
  });
  return [...classes].map(([shape, reference]) => ({ reference, shape }));
}

/** Gives the methods of collaborators the stubs that the user wrote for them. */
function installCustomStubs(builder: ShapeBuilder, shapes: Shapes, boundary: Boundary): void {
  for (const shape of shapes.filter((each) => each.kind === 'object')) {
    for (const member of shape.members.filter(({ kind, range }) => kind === 'method' && !range)) {
      const customStub = boundary.customStubOf([{ className: shape.name, member: member.name }]);
      const method = optionOfKind(shapes, member.shape, 'function');
      if (customStub && method) member.shape = builder.add({ ...method, customStub });
    }
  }
}

function namedSignatures(shapes: Shapes, subject: Subject): [string, Signature][] {
  const { name, callables, instances } = subject;
  const each = (key: string, signatures: readonly Signature[] = []): [string, Signature][] =>
    signatures.map((signature) => [key, signature]);
  return [
    ...callables.flatMap((callable) => each(callable.name, callable.signatures)),
    ...each(
      name,
      instances?.creators.map((creator) => creator.signature),
    ),
    ...(instances?.members ?? [])
      .filter((member) => member.range)
      .flatMap((member) => each(member.name, optionOfKind(shapes, member.shape, 'function')?.signatures)),
  ];
}

/** Sources beside the file that import it. Tests are left out, so that a second generation is not steered by the first. */
function callersOf(file: string): string[] {
  const { dir, name, base } = path.parse(file);
  const neighbours = fs
    .readdirSync(dir, { withFileTypes: true })
    .filter(
      (entry) =>
        entry.isFile() &&
        entry.name !== base &&
        /\.[cm]?[jt]sx?$/.test(entry.name) &&
        !/[.-](test|spec)\./.test(entry.name),
    );
  return neighbours
    .slice(0, MOST_NEIGHBOURS)
    .map((entry) => fs.readFileSync(path.join(dir, entry.name), 'utf8'))
    .filter((text) => text.includes(`./${name}`));
}

/** Everything that generation needs to know about one source file, as plain data. */
export function analyze(
  program: Program,
  project: Project,
  file: string,
  circumstances: Circumstances,
  kinds: readonly KindAnalysis[],
  injection = project.settings.injection,
): SubjectFile {
  const request: KindRequest = { program, project, file, injection };
  for (const kind of kinds) kind.open?.(request);
  const helpers = factoryFiles(project.root, file);
  for (const helper of helpers) program.open(helper);
  const declarations = declarationFileOf(file);
  const declarationsName = declarations && program.open(declarations).fileName;
  const { fileName } = program.open(file);
  const { compiler, options } = program;
  const source = compiler.getSourceFile(fileName)!;
  refuseSyntaxErrors(compiler, source);
  const builder = new ShapeBuilder(
    compiler,
    project.root,
    source,
    declarationsName ? new DeclaredSignatures(compiler.getSourceFile(declarationsName)!) : undefined,
  );
  const exported = kinds.reduce((found, kind) => kind.recognise(found, builder, request), findSubjects(builder));
  const registrations = findRegistrations(builder, exported);
  if (exported.length + registrations.length === 0) throw nothingToTest(builder);
  const boundary = new Boundary(builder, compiler, project, exported, circumstances, registrations);
  const isolation = boundary.isolation();
  const handlers = registrations.map(({ subject }) => subject).filter(({ reference }) => reference.given!.registry);
  const subjects = [...exported, ...handlers].toSorted((a, b) => a.range[0] - b.range[0]);
  if (subjects.length === 0) throw nothingToTest(builder);
  const factories = findFactories(builder, compiler, helpers);
  const classes = findClasses(builder, subjects);
  const methods = untypedMethods(builder);
  const errorReading = errorReadingOf(builder);
  const handed = subjects.every(({ kind }) => kind) ? [] : handedFunctions(builder);
  const narrowings = narrowingsOf(builder);
  const shapes = builder.finish();
  markClientHolders(shapes);
  markEndless(shapes);
  addClockValues(builder.checker, source, shapes);
  addProjectValues(shapes, sampleDataFiles(project.root, file));
  installFactories(shapes, factories);
  installCustomStubs(builder, shapes, boundary);
  boundary.keepOutOf(shapes);
  markEntities(shapes, (type) => boundary.reachesOutside(type));
  const events = eventsOfEntities(builder, compiler, shapes).filter(({ reference }) => boundary.mayLoad(reference));
  builder.finish();
  keepDomainReal({ ...isolation, shapes }, boundary.tools.policy);
  trimAnswers(shapes, isolation.seams);
  addExamples(subjects, (subject) => namedSignatures(shapes, subject), [
    ...documentedExamples(source),
    source.text,
    ...callersOf(file),
  ]);
  const isStrict = options.strictNullChecks ?? options.strict ?? true;
  const strictness = isStrict ? 'strict' : 'nullable';
  const typing = /\.[cm]?jsx?$/.test(scriptOf(program.textOf(file), file).ending) ? 'untyped' : strictness;
  return {
    file,
    shapes,
    subjects,
    ...isolation,
    classes,
    events,
    ...findSeeds(builder),
    askedValues: askedValuesOf(builder.checker, project.root, source),
    moments: momentsIn(source),
    errorReading,
    methods,
    handedFunctions: handed,
    narrowings,
    keepsState: /^(export )?(let |var |const \w+(: .*)? = (new (Weak)?(Map|Set)(<.*>)?\(\)|\[\]|\{\}))/m.test(
      source.text,
    ),
    throws: /\bthrow\b/.test(source.text),
    namesGlobalObject: /\b(globalThis|global)\b/.test(source.text),
    checksIndexes: options.noUncheckedIndexedAccess ?? false,
    marksOverrides: options.noImplicitOverride ?? false,
    typing,
  };
}
