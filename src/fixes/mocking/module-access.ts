import { isBuiltin } from 'node:module';
import { ts } from 'ts-morph';
import { Boundary } from '../../analysis/boundary/boundary';
import { ownExportOf } from '../../analysis/boundary/dependencies';
import { ImportPlan } from '../../analysis/boundary/import-plan';
import { StandIns, type Placement } from '../../analysis/boundary/stand-ins';
import { runsOnLoad } from '../../analysis/boundary/timing';
import { comesFromPackage, type Passage } from '../../analysis/boundary/traced';
import { libraryOf } from '../../libraries/libraries';
import { packageNameOf, type Outside } from '../../model/boundary/library';
import { patternOf } from '../../model/boundary/mockable-pattern';
import { memberNames } from '../../model/boundary/origin';
import { standInsOf } from '../../model/test/module-mock';
import { normalPath } from '../../project/files/paths';
import type { Project } from '../../project/project';
import { nativeDialect } from '../../render/dialects/mock-dialect';
import { resetAll } from '../../render/dialects/runner-dialect';
import { ModuleMocks } from '../../render/set-up/module-mocks';
import { access } from '../../render/values/syntax';
import type { FixContext } from '../context';
import type { Draft } from '../editing/draft';
import { findAll } from '../editing/syntax';
import type { Mock, MockAccess } from './mock-access';
import type { SourceCall } from './source-call';

/** Under node:test and Jest's native ES modules a mock works only for imports that come after it, and a fix leaves the imports as they are. */
export function canMockModules({ runner }: Project): boolean {
  return runner.replacesModules && runner.name !== 'node:test' && !(runner.name === 'jest' && runner.nativeEsm);
}

/** A client that is made while its module loads may connect at once, which no spy prevents. */
function mayConnectOnLoad({ traced, dependency }: SourceCall): boolean {
  const root = traced.passages.at(-1);
  if (!root || !comesFromPackage(traced) || !dependency?.reaches || libraryOf(root.module)?.isLazy) return false;
  return root.hops.some(({ makes, node }) => makes && runsOnLoad(node));
}

export function prefersModuleMock(call: SourceCall): boolean {
  return call.record.isOnProxy === true || mayConnectOnLoad(call);
}

/** The project's own module comes before the driver behind it, unless the driver must not load. */
function passagesToReplace(call: SourceCall): Passage[] {
  const [ownExport, root] = [ownExportOf(call.traced), call.traced.passages.at(-1)];
  const passages = mayConnectOnLoad(call) ? [root, ownExport] : [ownExport, root];
  return [...new Set(passages)].filter((each): each is Passage => each !== undefined && !each.isBase);
}

function keepOtherExports({ mock: { exports }, path: [own] }: Placement): void {
  for (const name of [...exports.members.keys()].filter((each) => each !== own)) {
    exports.members.delete(name);
    exports.keepsOriginal = true;
  }
}

/** Where the call ends in a stand-in for one module, which serves all that the test file loads. */
function placementIn(
  context: FixContext,
  call: SourceCall,
  { module, specifier, file }: Passage,
): Placement | undefined {
  // The run showed that the package goes outside, so the stand-in takes the client's other methods too.
  const driver = file && comesFromPackage(call.traced) ? [packageNameOf(call.traced.passages.at(-1)!.module)] : [];
  const seenOutside = new Map(driver.map((name): [string, Outside] => [name, 'network']));
  const { tools: usual } = new Boundary(call.builder, context.compiler, context.project, [], {
    test: { file: normalPath(context.file.fileName), text: context.file.text },
    evidence: { failsToLoad: new Map(), seenOutside },
  });
  if (usual.habits.isTaken(module)) return undefined;
  const mockableMethods = (call.dependency?.names ?? []).flatMap((name) => patternOf(name) ?? []);
  const tools = { ...usual, keepsImports: true, policy: { ...usual.policy, mockableMethods } };
  const plan = new ImportPlan(tools, new Set([context.file, call.node.getSourceFile()]));
  plan.replaced.clear();
  plan.replaced.set(module, { reason: 'no spy reaches the call', isWhole: false, specifier });
  const placements = [...new StandIns(tools, plan, plan.real).placements];
  const placement = placements.find(([use, { standIn }]) => use.node === call.node && standIn.kind === 'mock')?.[1];
  // A package's other clients may connect as this one does. Any other module keeps what the fix was not asked to mock.
  if (placement && (file || isBuiltin(module))) keepOtherExports(placement);
  return placement;
}

function standInMock({ imports }: Draft, mock: string): Mock {
  return { mock, dialect: nativeDialect(imports), restore: [resetAll(imports)] };
}

/** The test gets a variable for the client, with all its mocks, so that later fixes can stub the others. */
function moduleSeam({ mock, path, standIn: called }: Placement): MockAccess {
  const client = path.slice(0, path.findLastIndex((key) => key.endsWith(')')) + 1 || 1);
  const mocks = standInsOf(mock.exports).filter(
    (each) => each.standIn.kind === 'mock' && client.every((key, index) => each.path[index] === key),
  );
  for (const each of mocks) each.standIn.seam = each.path.join('.');
  return (draft) => {
    const printer = new ModuleMocks(
      draft.imports,
      { moduleMocks: [{ ...mock, habit: undefined }], pinnedVariables: [] },
      new Set(mocks.map(({ standIn }) => standIn.seam!)),
      draft.scopeAt(draft.file),
    );
    draft.hoist(printer.print().join('\n\n'));
    return standInMock(draft, printer.mockOf(called.seam!));
  };
}

/** The ways to get at a call by replacing a module on its way. */
export function newModuleMocks(context: FixContext, call: SourceCall): MockAccess[] {
  if (!canMockModules(context.project)) return [];
  return passagesToReplace(call)
    .flatMap((passage) => placementIn(context, call, passage) ?? [])
    .map(moduleSeam);
}

/** The mocks for a call among those that the file's module mocks hand to its tests. */
export function presentModuleMocks({ file, checker }: FixContext, { traced, name }: SourceCall): MockAccess[] {
  if (traced.passages.length === 0) return [];
  const handles = file.statements
    .filter(ts.isVariableStatement)
    .filter((statement) => /\.(hoisted|requireMock)\b/.test(statement.getText()))
    .flatMap(({ declarationList }) => declarationList.declarations)
    .flatMap((declaration) => findAll(declaration.name, ts.isIdentifier));
  const members = memberNames(traced.hops);
  const paths = [...members.map((_, start) => members.slice(start)), []];
  const leadsToMock = (handle: ts.Identifier, path: string[]): boolean => {
    if (path.length === 0 && !handle.text.toLowerCase().endsWith(name.toLowerCase())) return false;
    const found = [...path, 'mockImplementation'].reduce<ts.Type | undefined>((owner, key) => {
      const member = owner?.getProperty(key);
      return member && checker.getTypeOfSymbol(member);
    }, checker.getTypeAtLocation(handle));
    return found !== undefined;
  };
  return paths
    .flatMap((path) => handles.filter((each) => leadsToMock(each, path)).map(({ text }) => path.reduce(access, text)))
    .map((mock) => (draft) => standInMock(draft, mock));
}
