import { ts } from 'ts-morph';
import { CALLER_FACTORIES } from '../../libraries/routers';
import type { Member } from '../../model/subject/shape';
import type { Callable, Instances, Subject } from '../../model/subject/subject';
import { lastName, memberOf, type Reference } from '../../model/test/reference';
import { camelCase, wordsOf } from '../../model/words/names';
import { declarationOf, hasModifier, rangeOf } from '../compiler/symbols';
import { describeMember } from '../shapes/object-shape';
import type { ShapeTable } from '../shapes/shape-table';
import { declaredSignature } from '../shapes/signatures';
import { contentOf, functionOf, sourceOf, unwrapped } from '../syntax/expressions';
import { isWrapping } from './extent';

function contentOfSymbol(symbol: ts.Symbol): ts.Node | undefined {
  const content = contentOf(declarationOf(symbol)!);
  return content && unwrapped(content);
}

/** What an object literal, or a call that makes a router of one, holds under a name. */
function entryOf(checker: ts.TypeChecker, router: ts.Node, name: string): ts.Node | undefined {
  const table = ts.isCallExpression(router) && router.arguments[0] ? sourceOf(checker, router.arguments[0]) : router;
  const entry = ts.isObjectLiteralExpression(table)
    ? table.properties.find((each) => each.name?.getText().replace(/['"]/g, '') === name)
    : undefined;
  const isShorthand = entry && ts.isShorthandPropertyAssignment(entry);
  const declaration = isShorthand ? declarationOf(checker.getShorthandAssignmentValueSymbol(entry)) : entry;
  const content = declaration && contentOf(declaration);
  return content && sourceOf(checker, content);
}

function isExported(router: ts.Node): boolean {
  return ts.isVariableDeclaration(router.parent) && hasModifier(router.parent, ts.ModifierFlags.Export);
}

/**
 * A router's procedures run behind their middleware and schemas, as methods of a caller that is made from a context.
 * Each router within it is a subject too, unless it is exported and so is one already. Undefined for what is no router.
 */
export function routerSubjects(builder: ShapeTable, symbol: ts.Symbol, reference: Reference): Subject[] | undefined {
  const { checker } = builder;
  const [factory] = CALLER_FACTORIES.flatMap((name) => checker.getTypeOfSymbol(symbol).getProperty(name) ?? []);
  const [declared] = factory ? checker.getTypeOfSymbol(factory).getCallSignatures() : [];
  const made = declared?.parameters[0] && contentOfSymbol(symbol);
  if (!factory || !declared || !made || !ts.isCallExpression(made)) return undefined;
  const taken = checker.getTypeOfSymbol(declared.parameters[0]!);
  const context = (taken.isUnion() ? taken.types : [taken]).find((each) => each.getCallSignatures().length === 0);
  if (!context) return undefined;
  const callee = memberOf(reference, factory.name);

  const subjectsIn = (router: ts.Node, caller: ts.Type, path: string[]): Subject[] => {
    const own = caller.getProperties().flatMap((member) => {
      const [code, type] = [entryOf(checker, router, member.name), checker.getTypeOfSymbol(member)];
      const isProcedure = type.getCallSignatures().length > 0;
      return code?.getSourceFile() === builder.file ? [{ member, code, type, isProcedure }] : [];
    });
    const nested = own
      .filter(({ code, isProcedure }) => !isProcedure && !isExported(code))
      .flatMap(({ member, code, type }) => subjectsIn(code, type, [...path, member.name]));
    const members = own
      .filter(({ isProcedure }) => isProcedure)
      .map(({ member, code }): Member => ({ ...describeMember(builder, caller, member, 0), range: rangeOf(code) }));
    if (members.length === 0) return nested;
    const parameters = [{ name: 'context', shape: builder.idOf(context), optional: false, rest: false }];
    const [shape, opens] = [builder.idOf(caller), path.length > 0 ? { path } : undefined];
    const instances: Instances = {
      shape,
      creators: [{ callee, constructs: false, signature: { parameters, returns: shape }, opens }],
      members,
      injected: [],
      typeArguments: [],
      type: ['ReturnType<typeof ', callee, '>', ...path.map((key) => `[${JSON.stringify(key)}]`)],
    };
    const name = [lastName(reference), ...path].join('.');
    const range = rangeOf(path.length > 0 ? router : declarationOf(symbol)!);
    return [{ name, reference, range, callables: [], instances, isWrapped: true }, ...nested];
  };
  return subjectsIn(made, declared.getReturnType(), []);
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
