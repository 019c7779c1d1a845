import { ts } from 'ts-morph';
import { declarationOf, isProjectFile } from '../analysis/compiler/symbols';
import { ShapeBuilder } from '../analysis/shapes/shape-builder';
import { withCasts } from '../analysis/syntax/casts';
import { UserError } from '../model/errors';
import { optionsOf, type ShapeId, type Shapes } from '../model/subject/shape';
import { plainArguments, plainValue } from '../model/test/plain-value';
import type { Value } from '../model/test/value';
import { PLACEHOLDER } from '../model/trace/offers';
import { printCall } from '../render/values/syntax';
import { ValuePrinter } from '../render/values/value-printer';
import type { Fix, FixContext, DraftTest } from './context';
import { Draft } from './editing/draft';
import { findAll, stepAround, usesIn } from './editing/syntax';
import { findTest, targetNode, testAround } from './editing/tests';
import { firstSound } from './editing/verify';

const MARK = new RegExp(`^.*// ${PLACEHOLDER}`);
const SAYS_NOTHING = ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.Never;

function isEmptyValue(node: ts.Node): node is ts.Expression {
  const isEmptyObject = ts.isObjectLiteralExpression(node) && node.properties.length === 0;
  return (
    isEmptyObject || node.kind === ts.SyntaxKind.NullKeyword || (ts.isIdentifier(node) && node.text === 'undefined')
  );
}

/** The empty value at the cursor, or the value of the marked statement that it is in. */
function placeholderAt(context: FixContext, node: ts.Node): ts.Expression {
  if (isEmptyValue(node)) return withCasts(node);
  const { file, target } = context;
  const startsLine = file.text.slice(0, target.offset ?? node.getStart()).lastIndexOf('\n') + 1;
  const onLine = (each: ts.Node): boolean =>
    each.end > startsLine && !file.text.slice(startsLine, each.getStart()).includes('\n');
  const marked = findAll(file, ts.isVariableStatement).findLast(
    (each) => onLine(each) && MARK.test(file.text.slice(each.end)),
  );
  const value =
    marked?.declarationList.declarations[0]!.initializer ??
    findAll(file, isEmptyValue).filter(onLine).map(withCasts)[0];
  if (value) return value;
  throw new UserError('There is no placeholder, null or undefined here.', 'Put the cursor on one.');
}

/** What the place calls for: by its cast or annotation, or by what its variable is later passed to. */
function wantedType({ checker }: FixContext, value: ts.Expression): ts.Type {
  const { parent } = value;
  const uses = ts.isVariableDeclaration(parent)
    ? usesIn(stepAround(value).parent).filter(({ text }) => text === parent.name.getText())
    : [];
  const cast = ts.isAssertionExpression(value) ? checker.getTypeAtLocation(value) : undefined;
  const own = checker.getBaseTypeOfLiteralType(checker.getTypeAtLocation(value));
  const types = [cast, checker.getContextualType(value), ...uses.map((use) => checker.getContextualType(use)), own];
  const type = types
    .map((each) => each && checker.getNonNullableType(each))
    .find((each) => each && !(each.flags & SAYS_NOTHING));
  if (type) return type;
  throw new UserError('Nothing says what type this value should have.', 'Give it a type, or pass it to typed code.');
}

function nameOf({ checker }: FixContext, value: ts.Expression): string {
  const { parent } = value;
  if (ts.isVariableDeclaration(parent) || ts.isPropertyAssignment(parent)) return parent.name.getText();
  if (ts.isBinaryExpression(parent)) return parent.left.getText();
  if (!ts.isCallExpression(parent) && !ts.isNewExpression(parent)) return 'value';
  return checker.getResolvedSignature(parent)?.parameters[parent.arguments!.indexOf(value)]?.name ?? 'value';
}

/** A class is constructed even where a generated test would use a double or a literal. */
function realValue(shapes: Shapes, slot: ShapeId, name: string): Value {
  const id = optionsOf(shapes, slot)[0]!;
  const shape = shapes[id]!;
  const creator = shape.kind === 'object' ? shape.creators[0] : undefined;
  return creator
    ? { kind: 'call', ...creator, args: plainArguments(shapes, creator.signature, 1), shape: id, slot }
    : plainValue(shapes, slot, name);
}

export const instantiate: Fix = async (context) => {
  const { file, project, compiler } = context;
  const placeholder = placeholderAt(context, targetNode(context));
  const type = wantedType(context, placeholder);
  const declaredIn = declarationOf(type.aliasSymbol ?? type.getSymbol())?.getSourceFile();
  const builder = new ShapeBuilder(
    compiler,
    project.root,
    declaredIn && isProjectFile(project.root, declaredIn.fileName) ? declaredIn : file,
  );
  builder.references.lookFrom(file);
  const slot = builder.idOf(type);
  const shapes = builder.finish();
  const name = nameOf(context, placeholder);
  const value = realValue(shapes, slot, name);
  const step = stepAround(placeholder, testAround(placeholder)?.callback);

  const attempt = (castLevel: number): Draft => {
    const draft = new Draft(context);
    const castLevels = new Map([value, ...(value.kind === 'call' ? value.args : [])].map((each) => [each, castLevel]));
    const printer = new ValuePrinter(
      draft.dialect,
      shapes,
      draft.scopeAt(placeholder),
      castLevel > 0 ? { castLevels } : {},
    );
    const callee = value.kind === 'call' && value.signature ? draft.imports.value(value.callee) : undefined;
    const parameters = (): string =>
      `${value.kind === 'call' && value.constructs ? 'Constructor' : ''}Parameters<typeof ${callee}>`;
    const place = { name, type: () => draft.imports.type(shapes[slot]!.type ?? ['never']) };
    const text =
      value.kind === 'call' && callee
        ? printCall(callee, printer.printArguments(value.args, value.signature, parameters, ''), value.constructs)
        : printer.cast(value, printer.inner(value, name), place);
    const { parent } = placeholder;
    const losesType =
      draft.imports.typed &&
      ts.isVariableDeclaration(parent) &&
      !parent.type &&
      /^[[{].*[\]}]$/s.test(text) &&
      shapes[slot]!.type;
    if (printer.statements.length > 0) draft.insertBefore(step, printer.statements.join('\n'));
    if (losesType) draft.replaceText(parent.name.end, parent.name.end, `: ${place.type()}`);
    draft.replace(placeholder, text);
    draft.unmark(step);
    return draft;
  };
  // The assertions of a skeleton hold only for its placeholders.
  const mayFail = ({ titles, location }: DraftTest): boolean =>
    findTest(file, { test: titles, testLine: location?.line })?.call.getText().includes(PLACEHOLDER) === true;
  return {
    files: await firstSound(context, [0, 1, 2].map(attempt), { mayFail }),
    summary: `Gave ${name} a real value.`,
  };
};
