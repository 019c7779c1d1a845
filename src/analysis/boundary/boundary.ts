import path from 'node:path';
import { ts } from 'ts-morph';
import type { Dependency } from '../../model/boundary/decision';
import { memberNames } from '../../model/boundary/origin';
import { environmentOf } from '../../model/subject/kind';
import type { Shapes } from '../../model/subject/shape';
import type { Subject, SubjectFile } from '../../model/subject/subject';
import { RESULT, type StandIn } from '../../model/test/module-mock';
import type { Reference } from '../../model/test/reference';
import { normalPath } from '../../project/files/paths';
import { secretSources } from '../../project/files/secret-files';
import type { Project } from '../../project/project';
import { customStubFor, findCustomStubs, type CustomStub } from '../../project/settings/custom-stubs';
import { describesNoCode } from '../compiler/declaration-file';
import type { ShapeBuilder } from '../shapes/shape-builder';
import type { Registration } from '../subjects/registered-handlers';
import { browserGlobalsIn } from './browser-globals';
import { Dependencies, ownExportOf } from './dependencies';
import { ExampleValues } from './environment';
import { Habits, type TestFile } from './habits';
import { ImportPlan } from './import-plan';
import { Origins } from './origins';
import { Reach } from './reach';
import { contextReads } from './request-contexts';
import { SeamFinder } from './seams';
import { SettingsData } from './settings-data';
import { StandIns } from './stand-ins';
import { outermost } from './timing';
import { NO_EVIDENCE, policyOf, stubsExportsByModule, type IsolationEvidence, type Tools } from './tools';
import { isInvocation } from './traced';
import { Uses } from './uses';
import { Wrappers } from './wrappers';

/** The circumstances of one generation that bear on what is replaced. */
export interface Circumstances {
  test: TestFile;
  evidence?: IsolationEvidence;
}

type Isolation = Pick<
  SubjectFile,
  'seams' | 'collaborators' | 'moduleMocks' | 'environment' | 'pinnedVariables' | 'importedValues' | 'loadsFirst'
>;

/** The line between what runs for real in the tests of one file and what is replaced. */
export class Boundary {
  readonly tools: Tools;
  private readonly examples: ExampleValues;
  private readonly stubs: CustomStub[];
  private readonly own: Set<ts.SourceFile>;
  private readonly plan: ImportPlan;

  constructor(
    private readonly builder: ShapeBuilder,
    private readonly compiler: ts.Program,
    project: Project,
    private readonly subjects: readonly Subject[],
    { test, evidence = NO_EVIDENCE }: Circumstances,
    private readonly registrations: readonly Registration[] = [],
  ) {
    const { checker, file } = builder;
    const options = compiler.getCompilerOptions();
    const origins = new Origins(checker, project.root);
    const reach = new Reach(origins, evidence.seenOutside);
    const realCode = subjects.flatMap((subject) => subject.realCode ?? []);
    this.examples = new ExampleValues(project.root);
    this.stubs = findCustomStubs(project);
    const secret = secretSources(project.root);
    const isSecret = ({ fileName }: ts.SourceFile): boolean => secret.has(normalPath(fileName));
    this.tools = {
      project,
      checker,
      evidence,
      reach,
      registers: ({ node }) => subjects.length === 0 && registrations.some(({ call }) => call === node),
      wrappers: new Wrappers(builder, origins, reach, subjects),
      policy: policyOf(project, path.resolve(file.fileName), this.stubs),
      uses: new Uses(origins, options),
      dependencies: new Dependencies(
        origins,
        reach,
        subjects.some(({ kind }) => kind?.stubsServices),
        stubsExportsByModule(project.runner),
        realCode,
      ),
      habits: new Habits(project, options, test, normalPath(file.fileName)),
      data: new SettingsData(checker, this.examples, isSecret),
      isSecret,
      isCommonJs: (specifier) => origins.exports.isCommonJs(specifier),
    };
    this.own = this.withBaseClasses(file);
    for (const code of this.tools.wrappers.code) builder.usage.collect(code);
    const spied = realCode.flatMap((code) => (code.isSpiedOn ? code.file : []));
    const kept = [...realCode.map((code) => code.file), ...this.tools.wrappers.modules];
    this.plan = new ImportPlan(this.tools, this.own, new Set(kept), new Set(spied));
  }

  isolation(): Isolation {
    const { builder, tools, plan, own } = this;
    const standIns = new StandIns(tools, plan, own);
    this.placeHandlers(standIns);
    const seams = new SeamFinder(tools, builder, (dependency) => this.customStubOf(dependency.names));
    // What a base class calls is stubbed only where its module is replaced anyway.
    const uses = [...own].flatMap((file) =>
      tools.uses.of(file).filter((use) => file === builder.file || standIns.placements.has(use)),
    );
    const ofWrappers = [...plan.real]
      .flatMap((file) => (own.has(file) ? [] : tools.uses.of(file)))
      .filter((use) => tools.wrappers.has(use) && (standIns.placements.has(use) || plan.isStubbed(use)));
    seams.addUses([...uses, ...ofWrappers], standIns.placements);
    seams.addContextReads(contextReads(builder, plan.real));
    if (!environmentOf(this.subjects)) seams.addBrowserGlobals(browserGlobalsIn(builder.checker, builder.file));
    const indirect = this.subjects.flatMap(({ indirectCalls = [] }) => indirectCalls);
    seams.addIndirectCalls(indirect.filter(({ callee }) => !plan.replaced.has(callee.module ?? '')));
    return {
      seams: seams.seams,
      collaborators: seams.collaborators,
      moduleMocks: standIns.mocks,
      environment: this.examples.forAllIn(builder.file),
      pinnedVariables: this.pinnedVariables(),
      loadsFirst: plan.entryOfCircle(builder.file),
      importedValues: this.importedValues(),
    };
  }

  customStubOf(names: Dependency['names']): Reference | undefined {
    const [stub] = names.flatMap((callee) => customStubFor(this.stubs, callee) ?? []);
    return stub && { module: stub.file, exported: stub.exportName, name: stub.exportName, path: [] };
  }

  /** Whether any code of one of the project's classes goes outside. */
  reachesOutside({ module = '', name }: Reference): boolean {
    const statements = this.compiler.getSourceFile(module)?.statements ?? [];
    const declaration = statements.find((each) => ts.isClassDeclaration(each) && each.name?.text === name);
    const reaches = declaration ? [...this.tools.reach.ofAll(declaration).reaches] : [];
    return reaches.some((each) => each !== 'environment' && each !== 'log');
  }

  /** Whether a test may import it. Its module may be replaced, have no code, or do harm while it loads. */
  mayLoad({ module }: Reference): boolean {
    if (module === undefined) return true;
    const file = path.isAbsolute(module) ? this.compiler.getSourceFile(module) : undefined;
    if (file && describesNoCode(file)) return false;
    if (file && this.plan.real.has(file)) return true;
    return !(
      this.plan.replaced.get(module)?.isWhole ??
      (file !== undefined && this.plan.troubleOf(file) !== undefined)
    );
  }

  /** Keeps the search from building values with modules that a test may not import. */
  keepOutOf(shapes: Shapes): void {
    for (const shape of shapes) {
      if (shape.kind === 'object') shape.creators = shape.creators.filter(({ callee }) => this.mayLoad(callee));
      if (shape.kind === 'constant' && !this.mayLoad(shape.reference)) Object.assign(shape, { kind: 'literal' });
    }
  }

  /** Tells each handler which call of which stand-in it is given in. One whose taker stays real is out of a test's reach. */
  private placeHandlers({ placements }: StandIns): void {
    const calls = new Map<StandIn, number>();
    for (const use of this.tools.uses.of(this.builder.file).filter(({ as, onLoad }) => as === 'call' && onLoad)) {
      const { mock, path: keys } = placements.get(use) ?? {};
      if (!mock || !keys || mock.habit) continue;
      const way = keys.at(-1) === RESULT ? keys.slice(0, -1) : keys;
      const taker = way.reduce((owner, key) => owner.members.get(key)!, mock.exports);
      const call = calls.get(taker) ?? 0;
      calls.set(taker, call + 1);
      const given = this.registrations.find((each) => each.call === use.node)?.subject.reference.given;
      if (given) Object.assign(given, { call, registry: (taker.registry ??= `handlers ${calls.size}`) });
    }
  }

  private withBaseClasses(start: ts.SourceFile): Set<ts.SourceFile> {
    const files = new Set([start]);
    for (const file of files) {
      for (const { as, traced } of this.tools.uses.of(file))
        if (as === 'base' && traced.declaration) files.add(traced.declaration.getSourceFile());
    }
    return files;
  }

  private pinnedVariables(): SubjectFile['pinnedVariables'] {
    const { plan, tools } = this;
    if (tools.habits.hasTests) return [];
    const isLoaded = ({ file }: { file: ts.SourceFile }): boolean =>
      plan.real.has(file) && !plan.replaced.has(path.resolve(file.fileName));
    const reads = [...plan.real].flatMap((file) => tools.reach.ofCode(file, true).variables.filter(isLoaded));
    const isOwn = (name: string): boolean =>
      reads.some((read) => read.name === name && read.file === this.builder.file);
    return this.examples.pinned(reads).map((pinned) => ({ ...pinned, isOwn: isOwn(pinned.name) }));
  }

  /** The imported objects that the source returns or passes to calls, such as the column of a table. */
  private importedValues(): Reference[] {
    const found = this.tools.uses.of(this.builder.file).flatMap(({ as, traced, node, onLoad }): Reference[] => {
      const ownExport = ownExportOf(traced);
      const { parent } = outermost(node);
      const isPassed = as === 'read' && !onLoad && (isInvocation(parent) || ts.isReturnStatement(parent));
      if (!isPassed || !ownExport || ownExport.exported === '*' || ownExport.hops.some(({ kind }) => kind !== 'member'))
        return [];
      return [
        {
          module: ownExport.module,
          exported: ownExport.exported,
          name: ownExport.name,
          path: memberNames(ownExport.hops),
        },
      ];
    });
    return [...new Map(found.map((reference) => [JSON.stringify(reference), reference])).values()];
  }
}
