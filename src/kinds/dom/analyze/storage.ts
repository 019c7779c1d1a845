import { ts } from 'ts-morph';
import { isUntyped } from '../../../analysis/compiler/symbols';
import type { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import { COMMON, type Member } from '../../../model/subject/shape';
import { camelCase, capitalize, wordsOf } from '../../../model/words/names';
import { sampleNumbers } from '../../../model/words/samples';
import { escapeRegExp } from '../../../model/words/text-patterns';
import type { StoredItem } from '../model/view';
import type { Footprint } from './footprint';
import { member } from './shapes';
import { calledName, callsIn, codeOf, nodesIn, patternOf, symbolAt } from './syntax';

const AREA = /\b(local|session)Storage\??\.\w+$/;

type Key = Pick<StoredItem, 'pattern'> & { words: string };

function handsOn(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isBinaryExpression(parent)) return /^(\?\?|\|\||&&)$/.test(parent.operatorToken.getText());
  if (ts.isConditionalExpression(parent)) return parent.condition !== node;
  return ts.isParenthesizedExpression(parent) || ts.isNonNullExpression(parent) || ts.isAsExpression(parent);
}

/** Finds what a subject reads from `localStorage` and `sessionStorage`, and the type that it takes each item for. */
export class StorageReader {
  private readonly checker: ts.TypeChecker;

  constructor(
    private readonly builder: ShapeBuilder,
    private readonly footprint: Footprint,
  ) {
    this.checker = builder.checker;
  }

  /** `taken` are the names of the test's other inputs. */
  items(taken: readonly string[]): (StoredItem & { member: Member; read: ts.Node })[] {
    const items = this.calls('getItem').flatMap((read) =>
      this.callersOf(read).map((caller) => ({ ...this.itemOf(read, caller, taken), read: caller ?? read })),
    );
    return items.filter((item, index) => items.findIndex(({ input }) => input === item.input) === index);
  }

  private itemOf(
    read: ts.CallExpression,
    caller: ts.CallExpression | undefined,
    taken: readonly string[],
  ): StoredItem & { member: Member } {
    const { pattern, words } = this.keyOf(read.arguments[0]!, caller);
    const name = camelCase(wordsOf(words).filter((word) => !/^v?\d*$/.test(word))) || 'value';
    const input = taken.includes(name) || name === 'value' ? `stored${capitalize(name)}` : name;
    const places = this.placesOf(read);
    const takers = places.flatMap(({ parent }) => (ts.isCallExpression(parent) ? [parent] : []));
    const parsing = takers.find((call) => call.expression.getText() === 'JSON.parse');
    const isNumber = takers.some((call) => /^(Number|parseInt|parseFloat)$/.test(calledName(call)));
    const texts = isNumber ? [String(sampleNumbers(name)[0])] : this.textsFor(places);
    const type = parsing && this.typeOfParsed(read, parsing, caller);
    const shape = type ? this.builder.idOf(type) : COMMON[parsing ? 'unknown' : 'string'];
    return {
      area: AREA.exec(read.expression.getText())![1] === 'local' ? 'localStorage' : 'sessionStorage',
      pattern,
      input,
      isJson: parsing !== undefined,
      variants: parsing || texts.length === 0 ? undefined : texts,
      member: member(input, shape, true),
    };
  }

  private calls(method: string): ts.CallExpression[] {
    return [...this.footprint.code]
      .flatMap((code) => callsIn(code, new RegExp(`^${method}$`)))
      .filter((call) => AREA.test(call.expression.getText()) && call.arguments.length > 0);
  }

  /** A function that is handed its key reads another item for each of its callers. */
  private callersOf(read: ts.CallExpression): (ts.CallExpression | undefined)[] {
    const key = codeOf(symbolAt(this.checker, read.arguments[0]!));
    const callers = this.footprint.mentions.flatMap(({ node: { parent } }) =>
      key && ts.isParameter(key) && ts.isCallExpression(parent) && this.declarationCalledBy(parent) === key.parent
        ? [parent]
        : [],
    );
    return callers.length > 0 ? callers : [undefined];
  }

  private declarationCalledBy(call: ts.CallExpression): ts.SignatureDeclaration | undefined {
    return this.checker.getResolvedSignature(call)?.getDeclaration();
  }

  private keyOf(key: ts.Expression, caller?: ts.CallExpression): Key {
    const type = this.checker.getTypeAtLocation(key);
    if (type.isStringLiteral()) return { pattern: `^${escapeRegExp(type.value)}$`, words: type.value };
    if (ts.isTemplateExpression(key)) {
      const texts = [key.head, ...key.templateSpans.map(({ literal }) => literal)];
      return { pattern: patternOf(key)!, words: texts.map(({ text }) => text).join(' ') };
    }
    const code = codeOf(symbolAt(this.checker, key));
    const given = code && ts.isParameter(code) ? caller?.arguments[code.parent.parameters.indexOf(code)] : undefined;
    const isDeclared = code && (ts.isVariableDeclaration(code) || ts.isPropertyAssignment(code));
    const source = given ?? (isDeclared ? code.initializer : undefined);
    return source ? this.keyOf(source) : { pattern: '', words: '' };
  }

  /** The expressions that hold a value, as it is handed on and kept in variables. */
  private placesOf(node: ts.Expression): ts.Expression[] {
    const { parent } = node;
    if (handsOn(node)) return [node, ...this.placesOf(parent as ts.Expression)];
    if (!ts.isVariableDeclaration(parent)) return [node];
    const symbol = this.checker.getSymbolAtLocation(parent.name);
    const uses = nodesIn(parent.parent.parent.parent, ts.isIdentifier).filter(
      (each) => each.pos >= parent.end && symbol !== undefined && symbolAt(this.checker, each) === symbol,
    );
    return [node, ...uses.flatMap((use) => this.placesOf(use))];
  }

  /** The texts that the code compares an item with, or that its asserted type lists. */
  private textsFor(places: readonly ts.Expression[]): string[] {
    const others = places.flatMap(({ parent }): ts.Node[] => {
      if (ts.isAsExpression(parent)) return [parent];
      const isComparison = ts.isBinaryExpression(parent) && /^[!=]==?$/.test(parent.operatorToken.getText());
      return isComparison ? [parent.left, parent.right] : [];
    });
    const types = others.map((other) => this.checker.getTypeAtLocation(other));
    const options = types.flatMap((type) => (type.isUnion() ? type.types : [type]));
    return [...new Set(options.flatMap((option) => (option.isStringLiteral() ? [option.value] : [])))];
  }

  /** What the code writes under the same key, or else what it takes the parsed text for. */
  private typeOfParsed(
    read: ts.CallExpression,
    parsing: ts.CallExpression,
    caller: ts.CallExpression | undefined,
  ): ts.Type | undefined {
    const { checker } = this;
    const { pattern } = this.keyOf(read.arguments[0]!, caller);
    const written = this.calls('setItem')
      .filter(({ arguments: [key] }) => this.keyOf(key!, caller).pattern === pattern)
      .flatMap((write) => callsIn(write, /^stringify$/).flatMap(({ arguments: [value] }) => value ?? []))
      .map((value) => checker.getBaseTypeOfLiteralType(checker.getTypeAtLocation(value)));
    const expected = this.placesOf(parsing).flatMap((place) => checker.getContextualType(place) ?? []);
    const isData = (type: ts.Type): boolean =>
      !isUntyped(type) && !(type.isUnion() ? type.types : [type]).some((each) => each.getCallSignatures().length > 0);
    const type = [...written, ...expected].find(isData);
    return ((caller && type && this.instantiated(type, caller)) ?? type)?.getNonNullableType();
  }

  /** What a type parameter stands for in one call. */
  private instantiated(type: ts.Type, call: ts.CallExpression): ts.Type | undefined {
    const { checker } = this;
    const index = this.declarationCalledBy(call)!.parameters.findIndex(
      (parameter) => type.isTypeParameter() && checker.getTypeAtLocation(parameter) === type,
    );
    const parameter = checker.getResolvedSignature(call)!.parameters[index];
    return parameter && checker.getTypeOfSymbol(parameter);
  }
}
