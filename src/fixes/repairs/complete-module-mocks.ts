import { ts } from 'ts-morph';
import { declarationOf, resolveAlias } from '../../analysis/compiler/symbols';
import { literalOf } from '../../analysis/syntax/literals';
import { printKey, access, quote } from '../../render/values/syntax';
import { Draft } from '../editing/draft';
import { contains, findAll, lineOf, usesIn } from '../editing/syntax';
import { changedImports, moduleMocksIn, type ModuleMock } from './module-mocks';
import { NewValues } from './new-values';
import { mockedModuleOf } from './posed-types';
import { failureMessagesOf, type Repair, type RepairContext, type Repairer } from './repair';

/** Whether a declaration needs nothing but the language and others like it: no package, clock, chance or changing state. */
function isSelfContained(context: RepairContext, declaration: ts.Node | undefined, seen = new Set<ts.Node>()): boolean {
  const { checker, compiler } = context;
  if (!declaration) return false;
  const source = declaration.getSourceFile();
  if (source.isDeclarationFile) return compiler.isSourceFileDefaultLibrary(source) && /lib\.es/.test(source.fileName);
  if (seen.has(declaration)) return true;
  seen.add(declaration);
  const changes = ts.isVariableDeclaration(declaration) && !(declaration.parent.flags & ts.NodeFlags.Const);
  const isUnsteady = findAll(declaration, ts.isCallOrNewExpression).some((call) =>
    /^(Date\.now\(\)|new Date(\(\))?|Math\.random\(\))$/.test(call.getText()),
  );
  const isValue = (use: ts.Identifier): boolean =>
    use.text !== 'undefined' && !ts.findAncestor(use, ts.isTypeNode) && !ts.isBindingElement(use.parent);
  return (
    !changes &&
    !isUnsteady &&
    usesIn(declaration)
      .filter(isValue)
      .every((use) => {
        const symbol = ts.isShorthandPropertyAssignment(use.parent)
          ? checker.getShorthandAssignmentValueSymbol(use.parent)
          : checker.getSymbolAtLocation(use);
        const used = declarationOf(symbol && resolveAlias(checker, symbol));
        return (used !== undefined && contains(declaration, used)) || isSelfContained(context, used, seen);
      })
  );
}

function adding(
  context: RepairContext,
  { literal }: ModuleMock,
  name: string,
  value: (draft: Draft) => string,
): Repair['alternatives'][number] {
  return () => {
    const draft = new Draft(context);
    draft.addProperty(literal!, printKey(name), value(draft));
    return [draft];
  };
}

function realExport(draft: Draft, { library, specifier, factory }: ModuleMock, name: string): string {
  const module = quote(specifier.text);
  const type = draft.imports.typed ? `<typeof import(${module})>` : '';
  if (library === 'jest') return access(`jest.requireActual${type}(${module})`, name);
  draft.makeAsync(factory!);
  return access(`(await vi.importActual${type}(${module}))`, name);
}

function repairOf(context: RepairContext, mock: ModuleMock, member: ts.Symbol): Repair {
  const { checker, file } = context;
  const { name } = member;
  const declaration = declarationOf(resolveAlias(checker, member));
  const type = checker.getTypeOfSymbol(member);
  const common = { line: lineOf(mock.literal!), isCertain: true };
  if (
    isSelfContained(context, declaration) ||
    !(checker.getNonNullableType(type).flags & (ts.TypeFlags.Object | ts.TypeFlags.Any))
  ) {
    // A module that cannot load in a test may still have a number to copy.
    const copy =
      declaration && ts.isVariableDeclaration(declaration) ? literalOf(declaration.initializer)?.value : undefined;
    const values = [
      (draft: Draft) => realExport(draft, mock, name),
      ...(typeof copy === 'number' ? [() => String(copy)] : []),
    ];
    return {
      ...common,
      summary: `Gave the module mock the real ${name}.`,
      alternatives: values.map((value) => adding(context, mock, name, value)),
    };
  }
  const values = new NewValues(context, name, type, declaration?.getSourceFile() ?? file);
  return {
    ...common,
    summary: `Gave the module mock the new call ${name}.`,
    alternatives: values.choices.map((value) =>
      adding(context, mock, name, (draft) => values.inline(draft, mock.literal!, value)),
    ),
  };
}

/** Gives the factory of a module mock what the code now imports: constants and pure helpers as they are, the rest as stubs. */
export const completeModuleMocks: Repairer = (context) => {
  const { checker, run } = context;
  const mocks = moduleMocksIn(context).filter(
    ({ literal }) => literal && !literal.properties.some(ts.isSpreadAssignment),
  );
  const imports = mocks.length > 0 ? changedImports(context) : [];
  const complaints = failureMessagesOf(run).filter((message) => /export is defined|is not a function/.test(message));
  const words = new Set(complaints.flatMap((message) => message.split('\n')[0]!.split(/[^\w$]+/)));
  // Under Jest a constant that the mock lacks is just undefined, and nothing complains.
  const isWanted = ({ file }: ModuleMock, { name }: ts.Symbol): boolean =>
    words.has(name) ||
    imports.some((each) => each.name === name && each.from === file && (each.before !== file || !each.isKnown));
  const repairs = mocks.flatMap((mock) =>
    (mockedModuleOf(context, mock.call)?.getProperties() ?? [])
      .filter((member) => isWanted(mock, member) && !checker.getTypeAtLocation(mock.literal!).getProperty(member.name))
      .map((member) => repairOf(context, mock, member)),
  );
  // A stub's value can be judged only once the real things are there.
  return repairs.sort((a, b) => a.alternatives.length - b.alternatives.length);
};
