import { ts } from 'ts-morph';
import type { Primitive } from '../../model/subject/shape';
import type { SubjectFile } from '../../model/subject/subject';
import { isProjectFile, visitAll } from '../compiler/symbols';
import { contentOf, declarationAt, itemsBehind, lastNameOf, sourceOf } from '../syntax/expressions';
import { literalOf } from '../syntax/literals';
import { isWord, matchesOf } from './spelled-texts';

const MOST_DECLARATIONS = 12;
const MOST_VALUES = 24;
const MAY_BE_TEXT = ts.TypeFlags.String | ts.TypeFlags.Any;
const COMPARISON = /^([=!]==?|[<>]=?)$/;

/** Reads what the project's other files demand of the values that one file hands to them. */
class Demands {
  readonly byName = new Map<string, Set<Primitive>>();

  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly root: string,
    private readonly file: ts.SourceFile,
  ) {}

  noteCall(call: ts.CallExpression | ts.NewExpression): void {
    const callee = this.codeBehind(call.expression);
    if (!callee || callee.getSourceFile() === this.file) return;
    const texts = (call.arguments ?? [])
      .filter((each) => this.checker.getNonNullableType(this.checker.getTypeAtLocation(each)).flags & MAY_BE_TEXT)
      .flatMap((each) => lastNameOf(each) ?? this.keysOf(each));
    const reached = new Set([ts.isClassLike(callee) ? callee.members.find(ts.isConstructorDeclaration) : callee]);
    for (const code of reached)
      if (code)
        visitAll(code, (node) => {
          this.noteComparison(node);
          for (const name of texts) this.add(name, textsLike(node));
          const further = ts.isIdentifier(node) && reached.size < MOST_DECLARATIONS && this.codeBehind(node);
          if (further && !ts.isClassLike(further) && !ts.findAncestor(further, (each) => each === code))
            reached.add(further);
        });
  }

  /** What `field` may be in `params[field]`. */
  private keysOf(access: ts.Node): string[] {
    const key = ts.isElementAccessExpression(access) ? access.argumentExpression : undefined;
    return (key ? [key, ...itemsBehind(this.checker, key)] : []).filter(ts.isStringLiteralLike).map(({ text }) => text);
  }

  /** `order.total > LIMIT` asks for totals around that limit. */
  private noteComparison(node: ts.Node): void {
    const isComparison = ts.isBinaryExpression(node) && COMPARISON.test(node.operatorToken.getText());
    const sides = isComparison ? [node.left, node.right] : [];
    if (ts.isCaseClause(node)) sides.push(node.parent.parent.expression, node.expression);
    for (const [index, side] of sides.entries()) {
      const [name, { value } = { value: undefined }] = [
        lastNameOf(side),
        literalOf(sourceOf(this.checker, sides[1 - index]!)),
      ];
      if (name === undefined || value === undefined || name === 'length') continue;
      const isOrdered = isComparison && /[<>]/.test(node.operatorToken.getText());
      this.add(name, isOrdered && typeof value === 'number' ? [value + 1, value - 1] : [value]);
    }
  }

  /** The function, class or constant of the project that a name stands for. */
  private codeBehind(name: ts.Node): ts.Node | undefined {
    const declaration = declarationAt(this.checker, name);
    const home = declaration?.getSourceFile();
    if (!declaration || home!.isDeclarationFile || !isProjectFile(this.root, home!.fileName)) return undefined;
    const isCode = ts.isFunctionDeclaration(declaration) || ts.isMethodDeclaration(declaration);
    return isCode || ts.isClassLike(declaration) || ts.isEnumDeclaration(declaration)
      ? declaration
      : contentOf(declaration);
  }

  private add(name: string, values: readonly Primitive[]): void {
    const known = this.byName.get(name) ?? new Set();
    for (const value of values) if (known.size < MOST_VALUES) this.byName.set(name, known.add(value));
  }
}

/** A word, or a match of a pattern. */
function textsLike(node: ts.Node): string[] {
  if (!ts.isStringLiteralLike(node)) return matchesOf(node, 2);
  return isWord(node.text) && !ts.isLiteralTypeNode(node.parent) ? [node.text] : [];
}

/**
 * Other files have no probes, so no run shows what they compare a value with. For `Plan.parse(dto.plan)`, this gives
 * `plan` the words that `parse` and its constants hold.
 */
export function askedValuesOf(checker: ts.TypeChecker, root: string, file: ts.SourceFile): SubjectFile['askedValues'] {
  const demands = new Demands(checker, root, file);
  visitAll(file, (node) => {
    if (ts.isCallExpression(node) || ts.isNewExpression(node)) demands.noteCall(node);
  });
  return new Map([...demands.byName].map(([name, values]) => [name, [...values]]));
}
