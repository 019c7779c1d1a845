import { ts } from 'ts-morph';
import { resolveModule } from '../../analysis/compiler/import-resolver';
import { moduleSymbolOf } from '../../analysis/compiler/symbols';
import { withCasts, withoutCasts } from '../../analysis/syntax/casts';
import type { FixContext } from '../context';
import { findAll, usesIn } from '../editing/syntax';

/** The module that a `vi.mock` or `jest.mock` call names, as a type. */
export function mockedModuleOf({ checker, compiler, file }: FixContext, call: ts.Node): ts.Type | undefined {
  const isMock =
    ts.isCallExpression(call) && /^(vi|jest)\.(mock|doMock|unstable_mockModule)$/.test(call.expression.getText());
  const specifier = isMock ? findAll(call.arguments[0] ?? call, ts.isStringLiteralLike)[0] : undefined;
  const resolved = specifier && resolveModule(specifier.text, file.fileName, compiler.getCompilerOptions());
  const source = resolved && compiler.getSourceFile(resolved.resolvedFileName);
  const module = source && moduleSymbolOf(checker, source);
  return module && checker.getTypeOfSymbol(module);
}

/** The call whose factory gives this literal. */
function callGiving(literal: ts.Expression): ts.Node | undefined {
  const { parent } = withCasts(literal);
  const factory = ts.isReturnStatement(parent) ? ts.findAncestor(parent, ts.isFunctionLike) : parent;
  return factory && ts.isFunctionLike(factory) ? factory.parent : undefined;
}

/** Finds the types that the objects of a test stand for, through the casts that hide them from the compiler. */
export class PosedTypes {
  constructor(private readonly context: FixContext) {}

  /** The expression's own type, and what it is cast to or passed as. */
  of(wrapped: ts.Expression): ts.Type[] {
    const { checker } = this.context;
    const node = withoutCasts(wrapped);
    const { parent } = withCasts(node);
    const isAssigned = ts.isBinaryExpression(parent) && parent.right === withCasts(node);
    const assignee = isAssigned ? parent.left : undefined;
    const holder = ts.isVariableDeclaration(parent) ? parent.name : assignee;
    const factoryCall = callGiving(node);
    const types = [
      checker.getTypeAtLocation(node),
      factoryCall && mockedModuleOf(this.context, factoryCall),
      ...this.ofPlace(node),
      ...this.ofVariable(ts.isIdentifier(node) ? node : holder),
      ...this.ofMember(node, parent),
    ];
    return types.flatMap((type) => (type ? this.optionsOf(type) : []));
  }

  /** What a variable is passed as, wherever the file uses it. */
  ofVariable(name: ts.Node | undefined): ts.Type[] {
    const { checker, file } = this.context;
    const symbol = name && ts.isIdentifier(name) ? checker.getSymbolAtLocation(name) : undefined;
    const symbolOf = (use: ts.Identifier): ts.Symbol | undefined =>
      ts.isShorthandPropertyAssignment(use.parent)
        ? checker.getShorthandAssignmentValueSymbol(use.parent)
        : checker.getSymbolAtLocation(use);
    const uses = symbol ? usesIn(file).filter((use) => use.text === symbol.name && symbolOf(use) === symbol) : [];
    return uses.flatMap((use) => this.ofPlace(use)).flatMap((type) => this.optionsOf(type));
  }

  private ofPlace(node: ts.Expression): ts.Type[] {
    const { checker } = this.context;
    const outer = withCasts(node);
    return [checker.getContextualType(outer) ?? [], checker.getTypeAtLocation(outer)].flat();
  }

  /** An object inside another stands for that member of what the outer one stands for. */
  private ofMember(node: ts.Expression, parent: ts.Node): ts.Type[] {
    const inLiteral = ts.isPropertyAssignment(parent) ? { outer: parent.parent, name: parent.name } : undefined;
    const place = ts.isPropertyAccessExpression(node) ? { outer: node.expression, name: node.name } : inLiteral;
    const members = place ? this.of(place.outer).flatMap((type) => type.getProperty(place.name.getText()) ?? []) : [];
    return members.map((member) => this.context.checker.getTypeOfSymbol(member));
  }

  private optionsOf(type: ts.Type): ts.Type[] {
    const present = this.context.checker.getNonNullableType(type);
    return present.isUnionOrIntersection() ? present.types : [present];
  }
}
