import { ts } from 'ts-morph';
import { VALUE_CLASSES } from '../../libraries/values';
import { COMMON, type Creator } from '../../model/subject/shape';
import { memberOf } from '../../model/test/reference';
import { declarationOf, hasModifier } from '../compiler/symbols';
import type { ShapeTable } from './shape-table';

/** How a test makes a library's number, date or id: by its factory, its constructor or the package's own function. */
export function libraryValueCreators(builder: ShapeTable, type: ts.Type): Creator[] {
  const { checker, references } = builder;
  const symbol = type.getSymbol();
  const sort = VALUE_CLASSES.find(
    ({ query, mark }) => type.getProperty(query) && type.getProperties().some(({ name }) => mark.test(name)),
  );
  const reference = sort && symbol && references.to(symbol);
  if (!reference?.module || !sort) return [];
  const { parameter: name, examples } = sort;
  const parameters = [{ name, shape: COMMON[sort.type], optional: false, rest: false, examples }];
  const signature = { parameters, returns: builder.idOf(type) };
  const statics = checker.getTypeOfSymbol(symbol!);
  const factory = sort.factories.find((each) => statics.getProperty(each));
  if (factory) return [{ callee: memberOf(reference, factory), constructs: false, signature }];
  const givesIt = ([each]: [ts.Symbol, unknown]): boolean =>
    checker
      .getTypeOfSymbol(each)
      .getCallSignatures()
      .some((call) => call.getReturnType().getSymbol() === symbol);
  const [, whole] =
    references
      .near(declarationOf(symbol)!.getSourceFile())
      .filter(([, { module, exported }]) => module === reference.module && /^(=|default)$/.test(exported!))
      .find(givesIt) ?? [];
  if (whole) return [{ callee: whole, constructs: false, signature }];
  const isPublic = ({ declaration }: ts.Signature): boolean =>
    !hasModifier(declaration, ts.ModifierFlags.NonPublicAccessibilityModifier);
  return statics.getConstructSignatures().some(isPublic) ? [{ callee: reference, constructs: true, signature }] : [];
}
