import { ts } from 'ts-morph';
import { inputPropertyOf } from '../../libraries/validators';
import { COMMON, type ShapeId } from '../../model/subject/shape';
import { isUntyped } from '../compiler/symbols';
import { isCast } from '../syntax/casts';
import { literalOf } from '../syntax/literals';
import { isCheckedForAbsence, mentionsOf } from './result-use';

const ARITHMETIC = /^([-*/%]=?|[<>]=?|\*\*)$/;
const PASSES_ON = /^(\?\?|\|\|)$/;
const SAME_ITEMS = /^(filter|slice|sort|toSorted|reverse|concat)$/;
const ONE_ITEM = /^(find|findLast|at|pop|shift)$/;

/** A place where a value goes: an expression that stands for it, or a pattern that takes it apart. */
export type Use = ts.Expression | ts.BindingName;

/** What the uses of one value show. */
export class UseEvidence {
  declared?: ts.Type;
  kind?: ShapeId;
  isList = false;
  mayBeMissing = false;
  readonly items: Use[] = [];
  readonly members = new Map<string, Use[]>();
  readonly methods = new Map<string, ts.CallExpression[]>();
  private readonly seen = new Set<Use>();

  constructor(
    private readonly checker: ts.TypeChecker,
    uses: readonly Use[],
  ) {
    for (const use of uses) this.note(use);
  }

  private note(use: Use): void {
    if (this.seen.has(use)) return;
    this.seen.add(use);
    if (ts.isObjectBindingPattern(use)) {
      for (const { propertyName, name, dotDotDotToken } of use.elements)
        if (!dotDotDotToken) this.addMember((propertyName ?? name).getText(), name);
    } else if (ts.isArrayBindingPattern(use))
      this.addItems(...use.elements.filter(ts.isBindingElement).map(({ name }) => name));
    else if (isDeclaredName(use)) for (const mention of mentionsOf(use)) this.note(mention);
    else this.noteExpression(use);
  }

  private noteExpression(use: ts.Expression): void {
    const { parent } = use;
    this.mayBeMissing ||= isCheckedForAbsence(use);
    if (isCast(parent) || ts.isAwaitExpression(parent)) {
      if (ts.isAssertionExpression(parent)) this.declare(this.checker.getTypeAtLocation(parent));
      this.note(parent);
    } else if (ts.isVariableDeclaration(parent)) {
      if (parent.type) this.declare(this.checker.getTypeAtLocation(parent.type));
      this.note(parent.name);
    } else if (ts.isPropertyAccessExpression(parent)) this.noteAccess(parent.name.text, parent);
    else if (ts.isElementAccessExpression(parent) && parent.expression === use) {
      const key = literalOf(parent.argumentExpression)?.value;
      if (typeof key === 'string') this.noteAccess(key, parent);
      else if (key !== undefined) this.addItems(parent);
    } else if (ts.isForOfStatement(parent) && ts.isVariableDeclarationList(parent.initializer))
      this.addItems(...parent.initializer.declarations.map(({ name }) => name));
    else if (ts.isBinaryExpression(parent)) this.noteOperand(use, parent);
    else if (ts.isCallExpression(parent) && parent.expression !== use) this.noteArgument(use, parent);
    else if (
      ts.isReturnStatement(parent) ||
      ts.isPropertyAssignment(parent) ||
      ts.isShorthandPropertyAssignment(parent)
    )
      this.declare(this.checker.getContextualType(use));
  }

  private noteAccess(name: string, access: ts.Expression): void {
    const call = ts.isCallExpression(access.parent) && access.parent.expression === access ? access.parent : undefined;
    if (!call) return name === 'length' ? undefined : this.addMember(name, access);
    const [ofList, ofText] = [name in Array.prototype, name in String.prototype];
    if (ofList && !ofText) {
      const [callback] = call.arguments;
      const item =
        callback && ts.isFunctionLike(callback) ? callback.parameters[Number(name.startsWith('reduce'))] : undefined;
      this.addItems(...(item ? [item.name] : []), ...(ONE_ITEM.test(name) ? [call] : []));
      if (SAME_ITEMS.test(name)) this.note(call);
    } else if (ofText) this.kind ??= ofList || name in Object.prototype ? undefined : COMMON.string;
    else if (name in Number.prototype) this.kind ??= COMMON.number;
    else if (!(name in Promise.prototype)) this.methods.set(name, [...(this.methods.get(name) ?? []), call]);
  }

  private noteOperand(use: ts.Expression, operation: ts.BinaryExpression): void {
    const operator = operation.operatorToken.getText();
    const other = literalOf(operation.left === use ? operation.right : operation.left)?.value;
    if (PASSES_ON.test(operator)) this.note(operation);
    if (ARITHMETIC.test(operator) || typeof other === 'number') this.kind ??= COMMON.number;
    else if (typeof other === 'string' && operator !== '+') this.kind ??= COMMON.string;
  }

  private noteArgument(use: ts.Expression, call: ts.CallExpression): void {
    const { checker } = this;
    const callee = call.expression;
    const input = ts.isPropertyAccessExpression(callee) ? inputPropertyOf(callee.name.text) : undefined;
    const ofSchema =
      input && checker.getTypeAtLocation((callee as ts.PropertyAccessExpression).expression).getProperty(input);
    const signature = checker.getResolvedSignature(call);
    const guard = signature && checker.getTypePredicateOfSignature(signature);
    const isGuarded = guard?.parameterIndex !== undefined && call.arguments[guard.parameterIndex] === use;
    // A guard that takes any record or list says less than the uses that follow it.
    if (isGuarded && guard.type?.getProperties().length && !checker.isArrayType(guard.type)) this.declare(guard.type);
    this.declare(ofSchema ? checker.getTypeOfSymbol(ofSchema) : checker.getContextualType(use));
  }

  private declare(type: ts.Type | undefined): void {
    const present = type && (this.checker.getAwaitedType(type) ?? type);
    if (present && !isUntyped(present) && !(present.flags & (ts.TypeFlags.Instantiable | ts.TypeFlags.NonPrimitive)))
      this.declared ??= present;
  }

  private addItems(...uses: Use[]): void {
    this.isList = true;
    this.items.push(...uses);
  }

  private addMember(name: string, use: Use): void {
    this.members.set(name, [...(this.members.get(name) ?? []), use]);
  }
}

function isDeclaredName(node: ts.Node): node is ts.Identifier {
  const { parent } = node;
  return (
    ts.isIdentifier(node) &&
    (ts.isVariableDeclaration(parent) || ts.isParameter(parent) || ts.isBindingElement(parent)) &&
    parent.name === node
  );
}
