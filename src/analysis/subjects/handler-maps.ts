import { ts } from 'ts-morph';
import { CALLER_FACTORIES } from '../../libraries/routers';
import type { Member } from '../../model/subject/shape';
import type { Callable, Instances } from '../../model/subject/subject';
import { memberOf, type Reference } from '../../model/test/reference';
import { camelCase, wordsOf } from '../../model/words/names';
import { declarationOf, rangeOf } from '../compiler/symbols';
import { describeMember } from '../shapes/object-shape';
import type { ShapeTable } from '../shapes/shape-table';
import { declaredSignature } from '../shapes/signatures';
import { contentOf, functionOf, propertyOf, sourceOf, unwrapped } from '../syntax/expressions';
import { isWrapping } from './extent';

function contentOfSymbol(symbol: ts.Symbol): ts.Node | undefined {
  const content = contentOf(declarationOf(symbol)!);
  return content && unwrapped(content);
}

/** A router's procedures run behind their middleware and schemas, as methods of a caller that is made from a context. */
export function callerOfRouter(builder: ShapeTable, symbol: ts.Symbol, reference: Reference): Instances | undefined {
  const { checker } = builder;
  const router = checker.getTypeOfSymbol(symbol);
  const [factory] = CALLER_FACTORIES.flatMap((name) => router.getProperty(name) ?? []);
  const [declared] = factory ? checker.getTypeOfSymbol(factory).getCallSignatures() : [];
  const made = declared?.parameters[0] && contentOfSymbol(symbol);
  const procedures = made && ts.isCallExpression(made) ? made.arguments[0] : undefined;
  if (!factory || !declared || !procedures) return undefined;
  const caller = declared.getReturnType();
  const members = caller.getProperties().flatMap((each): Member[] => {
    const given = propertyOf(sourceOf(checker, procedures), each.name);
    const code = given && sourceOf(checker, given);
    const isOwn =
      code?.getSourceFile() === builder.file && checker.getTypeOfSymbol(each).getCallSignatures().length > 0;
    return isOwn ? [{ ...describeMember(builder, caller, each, 0), range: rangeOf(code) }] : [];
  });
  const taken = checker.getTypeOfSymbol(declared.parameters[0]!);
  const context = (taken.isUnion() ? taken.types : [taken]).find((each) => each.getCallSignatures().length === 0);
  if (members.length === 0 || !context) return undefined;
  const parameters = [{ name: 'context', shape: builder.idOf(context), optional: false, rest: false }];
  const [callee, shape] = [memberOf(reference, factory.name), builder.idOf(caller)];
  return {
    shape,
    creators: [{ callee, constructs: false, signature: { parameters, returns: shape } }],
    members,
    injected: [],
    typeArguments: [],
    type: ['ReturnType<typeof ', callee, '>'],
  };
}

/** The functions of an object, such as a map of GraphQL resolvers, whose declared type does not say that they are there. */
export function hiddenHandlers(builder: ShapeTable, symbol: ts.Symbol, reference: Reference): Callable[] {
  const { checker } = builder;
  const within = (node: ts.Node | undefined, path: string[]): Callable[] => {
    const source = node && sourceOf(checker, node);
    if (source?.getSourceFile() !== builder.file) return [];
    if (ts.isObjectLiteralExpression(source))
      return source.properties.flatMap((each) =>
        each.name && ts.isIdentifier(each.name) ? within(contentOf(each) ?? each, [...path, each.name.text]) : [],
      );
    const code = functionOf(source);
    const [signature] = code
      ? [checker.getSignatureFromDeclaration(code)]
      : checker.getTypeAtLocation(source).getCallSignatures();
    if (!signature || path.length === 0 || (!code && !isWrapping(checker, source))) return [];
    const name = camelCase(wordsOf(path.slice(/^(Query|Mutation)$/.test(path[0]!) ? 1 : 0).join(' ')));
    const callee: Reference = { ...reference, path: [...reference.path, ...path], boundAs: name };
    return [
      { name: path.at(-1)!, callee, signatures: [declaredSignature(builder, signature, 0)], range: rangeOf(source) },
    ];
  };
  return within(contentOfSymbol(symbol), []);
}
