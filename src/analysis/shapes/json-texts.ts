import { ts } from 'ts-morph';
import { COMMON, type ShapeId } from '../../model/subject/shape';
import { singular } from '../../model/words/names';
import { likelyKind, SAMPLE_DATES, sampleNumbers, sampleStrings } from '../../model/words/samples';
import { isUntyped, visitAll } from '../compiler/symbols';
import { withCasts } from '../syntax/casts';
import { UseEvidence, type Use } from './use-evidence';

const MOST_KEYS = 8;
const DEEPEST = 3;
const KINDS_BY_USE = new Map<ShapeId | undefined, string>([
  [COMMON.string, 'string'],
  [COMMON.number, 'number'],
]);

/** A place in parsed data: its name, the type that the code gives it, and where the code uses it. */
interface Place {
  name: string;
  type: ts.Type | undefined;
  uses: readonly Use[];
}

/** Plain data with the members that the place's type promises or that the code goes on to read. */
function sampleFor(checker: ts.TypeChecker, { name, type, uses }: Place, depth: number): unknown {
  const evidence = new UseEvidence(checker, uses);
  const whole = (isUntyped(type) ? evidence.declared : type)?.getNonNullableType();
  const [known = whole] = whole?.isUnion() ? whole.types : [];
  if (known?.isStringLiteral() || known?.isNumberLiteral()) return known.value;
  if (known ? checker.isArrayLikeType(known) : evidence.isList) {
    const item = { name: singular(name), type: known?.getNumberIndexType(), uses: evidence.items };
    return depth < DEEPEST ? [sampleFor(checker, item, depth + 1)] : [];
  }
  const members = known && known.flags & ts.TypeFlags.Object ? known.getProperties() : [];
  const declared = members.filter(({ flags }) => !(flags & ts.SymbolFlags.Method)).map((member) => member.name);
  const keys = depth < DEEPEST ? [...new Set([...declared, ...evidence.members.keys()])].slice(0, MOST_KEYS) : [];
  const entries = keys.map((key) => {
    const member = known?.getProperty(key);
    const place = { name: key, type: member && checker.getTypeOfSymbol(member), uses: evidence.members.get(key) ?? [] };
    return [key, sampleFor(checker, place, depth + 1)];
  });
  if (entries.length > 0) return Object.fromEntries(entries);
  const kind = whole ? checker.typeToString(whole) : (KINDS_BY_USE.get(evidence.kind) ?? likelyKind(name));
  const samples: Record<string, unknown> = {
    string: sampleStrings(name)[0],
    number: sampleNumbers(name)[0],
    boolean: true,
    array: [],
    Date: SAMPLE_DATES[0],
  };
  return samples[kind] ?? {};
}

/** For each `JSON.parse` of a file, a text that the code can go on with. */
export function jsonTextsOf(checker: ts.TypeChecker, file: ts.SourceFile): string[] {
  const texts = new Set<string>();
  visitAll(file, (node) => {
    if (!ts.isCallExpression(node) || node.expression.getText() !== 'JSON.parse') return;
    const parsed = withCasts(node);
    const type = [checker.getTypeAtLocation(parsed), checker.getContextualType(parsed)].find(
      (each) => !isUntyped(each),
    );
    const sample = sampleFor(checker, { name: 'items', type, uses: [node] }, 0);
    if (typeof sample === 'object' && Object.keys(sample ?? {}).length > 0) texts.add(JSON.stringify(sample));
  });
  return [...texts];
}
