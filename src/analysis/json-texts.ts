import { ts } from 'ts-morph';
import { likelyKind, sampleNumbers, sampleStrings } from '../model/samples';
import { withCasts } from './casts';
import { usesOf } from './result-use';
import { isUntyped, visitAll } from './symbols';

const MOST_KEYS = 8;

function keysReadFrom({ parent }: ts.Node): string[] {
  if (ts.isPropertyAccessExpression(parent)) return [parent.name.text];
  const pattern = ts.isVariableDeclaration(parent) && ts.isObjectBindingPattern(parent.name) ? parent.name : undefined;
  return pattern?.elements.map((each) => (each.propertyName ?? each.name).getText()) ?? [];
}

function sampleFor(checker: ts.TypeChecker, key: string, member: ts.Symbol | undefined): unknown {
  const type = member && checker.getTypeOfSymbol(member).getNonNullableType();
  const [first = type] = type?.isUnion() ? type.types : [];
  if (first?.isStringLiteral() || first?.isNumberLiteral()) return first.value;
  const kind = isUntyped(type) ? likelyKind(key) : checker.typeToString(type!).replace(/.*\[\]$/, 'array');
  const samples: Record<string, unknown> = {
    string: sampleStrings(key)[0],
    number: sampleNumbers(key)[0],
    boolean: true,
    array: [],
  };
  return samples[kind] ?? {};
}

/** For each `JSON.parse` of a file, a text with the members that its type promises or that the code goes on to read. */
export function jsonTextsOf(checker: ts.TypeChecker, file: ts.SourceFile): string[] {
  const texts = new Set<string>();
  visitAll(file, (node) => {
    if (!ts.isCallExpression(node) || node.expression.getText() !== 'JSON.parse') return;
    const parsed = withCasts(node);
    const type = [checker.getTypeAtLocation(parsed), checker.getContextualType(parsed)].find(
      (each) => !isUntyped(each),
    );
    const declared =
      type && type.flags & ts.TypeFlags.Object && !checker.isArrayLikeType(type) ? type.getProperties() : [];
    const keys = [...new Set([...declared.map(({ name }) => name), ...usesOf(parsed).flatMap(keysReadFrom)])].slice(
      0,
      MOST_KEYS,
    );
    const entries = keys.map((key) => [key, sampleFor(checker, key, type?.getProperty(key))]);
    if (entries.length > 0) texts.add(JSON.stringify(Object.fromEntries(entries)));
  });
  return [...texts];
}
