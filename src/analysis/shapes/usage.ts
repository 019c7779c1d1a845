import { ts } from 'ts-morph';
import { calleeOf, isInvocation, type Invocation } from '../boundary/traced';
import { declarationOf, isOfLanguage, visitAll } from '../compiler/symbols';

/** `order.customer.address.format()` may be data. What lies on a longer way to a call is not. */
const MOST_LINKS_IN_DATA = 2;

interface MethodCall {
  call: Invocation;
  receiver: ts.Type;
}

function isFunctionOfLiteral(node: ts.Node): node is ts.MethodDeclaration | ts.PropertyAssignment {
  if (ts.isPropertyAssignment(node)) return ts.isFunctionLike(node.initializer);
  return ts.isMethodDeclaration(node) && ts.isObjectLiteralExpression(node.parent);
}

/** The members on the way to a value, the last first. A field of the subject is where the way starts. */
function linksOf(value: ts.Expression): ts.PropertyAccessExpression[] {
  const isLink = ts.isPropertyAccessExpression(value) && value.expression.kind !== ts.SyntaxKind.ThisKeyword;
  return isLink ? [value, ...linksOf(value.expression)] : [];
}

/** Which members the code under test mentions, and where it calls them. Only those of a huge type are ever resolved. */
export class Usage {
  readonly methodNames = new Set<string>();
  private readonly invocations: Invocation[] = [];
  private readonly names = new Set<string>();
  private readonly asyncLoops: ts.ForOfStatement[] = [];
  private readonly implemented = new Set<string>();
  private readonly members = new Map<ts.Declaration | string, MethodCall[]>();

  private readonly links = new Map<ts.Declaration, number>();
  private readonly passedThrough = new Set<ts.Symbol | undefined>();
  private readonly reads = new Map<ts.Declaration, (ts.Expression | ts.BindingName)[]>();

  constructor(private readonly checker: ts.TypeChecker) {}

  collect(code: ts.Node): void {
    visitAll(code, (node) => {
      if (isInvocation(node)) this.invocations.push(node);
      else if (ts.isForOfStatement(node) && node.awaitModifier) this.asyncLoops.push(node);
      else if (isFunctionOfLiteral(node)) this.implemented.add(node.name.getText());
      else if (ts.isPropertyAccessExpression(node)) this.noteAccess(node);
      else if (ts.isStringLiteralLike(node) && !ts.isLiteralTypeNode(node.parent)) this.names.add(node.text);
      else if (ts.isBindingElement(node) && ts.isObjectBindingPattern(node.parent)) {
        const name = (node.propertyName ?? node.name).getText();
        this.note(name, this.checker.getTypeAtLocation(node.parent).getProperty(name), node.name);
      }
    });
  }

  uses(member: ts.Symbol): boolean {
    return this.members.has(declarationOf(member) ?? member.name);
  }

  /** How many members follow this one in a call such as `app.db.users.find()`. 0 if no call goes through it. */
  linksAfter(member: ts.Symbol): number {
    const declaration = declarationOf(member);
    return (declaration && this.links.get(declaration)) ?? 0;
  }

  /** Whether an instance of this class lies on the long way to a call. */
  passesThrough(symbol: ts.Symbol): boolean {
    return this.passedThrough.has(symbol);
  }

  /** Whether an object literal has a function of this name, as one that a library's interface describes. */
  implements(name: string): boolean {
    return this.implemented.has(name);
  }

  /** What a `for await` over a value of this type calls its items. */
  asyncLoopVariableOf(type: ts.Type): ts.BindingName | undefined {
    const loop = this.asyncLoops.find(({ expression }) => this.checker.getTypeAtLocation(expression) === type);
    return loop && ts.isVariableDeclarationList(loop.initializer) ? loop.initializer.declarations[0]?.name : undefined;
  }

  /** The expressions and patterns that read a member. */
  readsOf(member: ts.Symbol): (ts.Expression | ts.BindingName)[] {
    const declaration = declarationOf(member);
    return (declaration && this.reads.get(declaration)) ?? [];
  }

  /** For names in code that the compiler does not read, such as a template. */
  addMentions(names: readonly string[]): void {
    for (const name of names) this.names.add(name);
  }

  /** Looser than `uses`: it survives spreads and casts, and may be wrong. */
  mentions(name: string): boolean {
    return this.names.has(name);
  }

  /** The calls of a method; those on this very type, if there are any. */
  callsOf(member: ts.Symbol, owner: ts.Type): Invocation[] {
    const all = this.members.get(declarationOf(member) ?? member.name) ?? [];
    const exact = all.filter(({ receiver }) => receiver === owner);
    return (exact.length > 0 ? exact : all).map(({ call }) => call);
  }

  /** Where a parameter or a field of this type is itself called or constructed. */
  invocationsOf(type: ts.Type): Invocation[] {
    return this.invocations.filter((node) => {
      const callee = calleeOf(node);
      const isGiven = ts.isIdentifier(callee)
        ? ts.isParameter(declarationOf(this.checker.getSymbolAtLocation(callee)) ?? callee)
        : /^this\.[\w$#]+$/.test(callee.getText());
      return isGiven && this.checker.getTypeAtLocation(callee).getNonNullableType() === type;
    });
  }

  untypedCallsOf(name: string): Invocation[] {
    return (this.members.get(name) ?? []).map(({ call }) => call);
  }

  private noteAccess(access: ts.PropertyAccessExpression): void {
    const member = this.checker.getSymbolAtLocation(access.name);
    const calls = this.note(access.name.text, member, access);
    const call = access.parent;
    if (!isInvocation(call) || ts.isNewExpression(call) || calleeOf(call) !== access) return;
    this.methodNames.add(access.name.text);
    if (member && !isOfLanguage(member)) this.noteLinks(access);
    calls.push({ call, receiver: this.checker.getNonNullableType(this.checker.getTypeAtLocation(access.expression)) });
  }

  private noteLinks(callee: ts.PropertyAccessExpression): void {
    const { checker } = this;
    const links = linksOf(callee.expression);
    for (const [index, { name }] of links.entries()) {
      const declaration = declarationOf(checker.getSymbolAtLocation(name));
      if (declaration) this.links.set(declaration, Math.max(index + 1, this.links.get(declaration) ?? 0));
    }
    for (const part of links.length > MOST_LINKS_IN_DATA ? [...links, links.at(-1)!.expression] : [])
      this.passedThrough.add(checker.getTypeAtLocation(part).getSymbol());
  }

  private note(name: string, symbol: ts.Symbol | undefined, read: ts.Expression | ts.BindingName): MethodCall[] {
    this.names.add(name);
    const key = declarationOf(symbol) ?? name;
    if (typeof key !== 'string') this.reads.set(key, [...(this.reads.get(key) ?? []), read]);
    const calls = this.members.get(key) ?? [];
    this.members.set(key, calls);
    return calls;
  }
}
