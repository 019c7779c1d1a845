import path from 'node:path';
import { ts } from 'ts-morph';
import type { Callee } from '../model/mockable-pattern';
import { dottedName, globalReference, lastName, type Reference } from '../model/reference';
import { COMMON, type Signature } from '../model/shape';
import type { Seam } from '../model/subject';
import { instanceHolders } from './instance-holders';
import type { ShapeBuilder } from './shape-builder';
import { literalOf, signatureAt } from './signatures';
import type { StubbingRules } from './stubbing-rule';
import { declarationOf, hasModifier, isProjectFile, specifierOf, visitAll } from './symbols';

type Call = ts.CallExpression | ts.NewExpression;

/** How a test reaches a callee: by a path of names, the first of which is `root` in the file. */
interface Route {
  root: ts.Node;
  names: string[];
}

const OUTSIDE_MODULE = /^(node:)?(fs|fs\/promises|child_process|net|tls|http|https|http2|dns|dns\/promises|dgram)$/;
const PURE_IN_OUTSIDE_MODULE = /^(isIP|isIPv4|isIPv6|validateHeader\w+)$/;
const MAKES_IDS = /^(randomUUID|randomInt|nanoid|ulid|cuid|createId|uuid\w*|v[147])$/;
/** Salted, and slow on purpose. */
const HASHES_PASSWORDS = /(^|\/)(bcrypt(js|-ts)?|argon2)$/;
/** No invented token passes such a check. */
const CHECKS_SIGNATURE = /^(verify|jwtVerify|decrypt|decode)(?![a-z])/;
/** The runner uses these classes too, so their prototypes must stay as they are. */
const BUILT_IN_TYPES = /\/@types\/node\/|\/lib\.[\w.]+\.d\.ts$/;
const PROTOTYPE = 'prototype';
const MOST_CALLS = 24;

function namesOf(node: ts.Node): string[] | undefined {
  if (ts.isIdentifier(node)) return [node.text];
  const owner = ts.isPropertyAccessExpression(node) && !node.questionDotToken ? namesOf(node.expression) : undefined;
  return owner && [...owner, (node as ts.PropertyAccessExpression).name.text];
}

function rootOf(node: ts.Node): ts.Node {
  return ts.isPropertyAccessExpression(node) ? rootOf(node.expression) : node;
}

function moduleNamed(builder: ShapeBuilder, specifier: ts.StringLiteralLike): string {
  const file = declarationOf(builder.checker.getSymbolAtLocation(specifier));
  return file && ts.isSourceFile(file) && isProjectFile(builder.root, file.fileName)
    ? path.resolve(file.fileName)
    : specifier.text;
}

/** The import behind an identifier, as a test would write it. */
function importOf(builder: ShapeBuilder, identifier: ts.Node): Reference | undefined {
  const name = identifier.getText();
  const declaration = builder.checker.getSymbolAtLocation(identifier)?.declarations?.[0];
  if (declaration?.getSourceFile() !== builder.file)
    return name === 'fetch' || name === 'crypto' ? globalReference(name) : undefined;
  const from = (statement: ts.Node | undefined, exported: string): Reference | undefined => {
    const specifier = statement && specifierOf(statement);
    return specifier && { module: moduleNamed(builder, specifier), exported, name, path: [] };
  };
  const statement = ts.findAncestor(declaration, ts.isImportDeclaration);
  if (ts.isImportSpecifier(declaration)) return from(statement, (declaration.propertyName ?? declaration.name).text);
  if (statement) return from(statement, ts.isNamespaceImport(declaration) ? '*' : 'default');
  if (ts.isImportEqualsDeclaration(declaration)) return from(declaration.moduleReference, '=');
  const variable = ts.findAncestor(declaration, ts.isVariableDeclaration);
  return from(
    variable?.initializer,
    ts.isBindingElement(declaration) ? (declaration.propertyName ?? declaration.name).getText() : '=',
  );
}

/** A method of an instance that the file makes is reached through the prototype, unless Node's own class has it. */
function routeOf(builder: ShapeBuilder, callee: ts.Expression, holders: Map<string, ts.Expression>): Route | undefined {
  const root = rootOf(callee);
  const ownClass = ts.isPropertyAccessExpression(callee) && holders.get(callee.expression.getText());
  if (!ownClass || importOf(builder, root)) {
    const names = namesOf(callee);
    return names && { root, names };
  }
  const names = namesOf(ownClass);
  const declaration = declarationOf(builder.checker.getSymbolAtLocation(callee));
  if (!names || !declaration || BUILT_IN_TYPES.test(declaration.getSourceFile().fileName)) return undefined;
  return { root: rootOf(ownClass), names: [...names, PROTOTYPE, callee.name.text] };
}

/** `fs.readFile` after `import * as fs` is the export `readFile`. */
function calleeOf(root: Reference, members: string[]): Reference {
  const [first, ...rest] = members;
  return root.exported === '*' && first
    ? { module: root.module, exported: first, name: first, path: rest }
    : { ...root, path: members };
}

/** The names by which the user's settings can match a seam. */
function calleeNames(
  builder: ShapeBuilder,
  reference: Reference,
  constructs: boolean,
  callee: ts.Expression,
): Callee[] {
  const file = reference.module;
  const module =
    file === undefined
      ? 'globalThis'
      : path.isAbsolute(file)
        ? path.relative(builder.root, file).replaceAll(path.sep, '/')
        : file;
  if (constructs) return [{ className: lastName(reference), constructs, module }];
  const names: Callee[] = [
    {
      module,
      exportName:
        reference.path[0] ?? (reference.exported === '=' ? 'default' : (reference.exported ?? reference.name)),
    },
  ];
  if (!ts.isPropertyAccessExpression(callee)) return names;
  const owners = [
    dottedName(reference).replace(`.${PROTOTYPE}.`, '.').split('.').at(-2),
    builder.checker.getTypeAtLocation(callee.expression).getSymbol()?.name,
  ];
  return [...names, ...owners.map((className) => ({ className, member: callee.name.text, module }))];
}

function isOnlyDeclared({ checker }: ShapeBuilder, callee: ts.Expression): boolean {
  const declaration = declarationOf(checker.getTypeAtLocation(callee).getSymbol());
  return (
    declaration !== undefined &&
    ts.isFunctionDeclaration(declaration) &&
    hasModifier(declaration, ts.ModifierFlags.Ambient) &&
    !declaration.getSourceFile().isDeclarationFile
  );
}

function defaultStubbing(callee: Reference, calls: Call[]): Seam['stub'] {
  const name = lastName(callee);
  const leadsOutside =
    callee.module === undefined
      ? name === 'fetch'
      : OUTSIDE_MODULE.test(callee.module) && !PURE_IN_OUTSIDE_MODULE.test(name);
  const library = callee.module === undefined || path.isAbsolute(callee.module) ? '' : callee.module;
  if (leadsOutside || callee.unwritten || MAKES_IDS.test(name) || HASHES_PASSWORDS.test(library)) return 'always';
  if (library !== '' && CHECKS_SIGNATURE.test(name)) return 'ambient';
  // What an instance answers follows from what was done to it.
  if (callee.path.includes(PROTOTYPE)) return 'if-needed';
  const isAmbient = calls.every(
    (call) => ts.isCallExpression(call) && call.arguments.every((argument) => literalOf(argument)),
  );
  return isAmbient ? 'ambient' : 'if-needed';
}

/** The function behind `promisify(f)` is called with a callback that takes an error and a result. */
function promisifiedSignature(builder: ShapeBuilder, promisify: Call): Signature {
  const promised = builder.checker.getTypeAtLocation(promisify).getCallSignatures()[0]?.getReturnType();
  const result = promised && builder.checker.getAwaitedType(promised);
  const error = builder.add({ kind: 'union', options: [COMMON.null, COMMON.error] });
  const parameters = [
    { name: 'error', shape: error },
    { name: 'result', shape: result ? builder.idOf(result, 1) : COMMON.unknown },
  ];
  const callback = builder.add({
    kind: 'function',
    hardToType: false,
    signatures: [
      { parameters: parameters.map((each) => ({ ...each, optional: false, rest: false })), returns: COMMON.void },
    ],
  });
  return { parameters: [{ name: 'callback', shape: callback, optional: false, rest: false }], returns: COMMON.void };
}

export function findSeams(builder: ShapeBuilder, rules?: StubbingRules): Seam[] {
  const found = new Map<string, { callee: ts.Expression; route: Route; calls: Call[]; promisified: boolean }>();
  const holders = instanceHolders(builder.file);
  visitAll(builder.file, (node) => {
    if ((!ts.isCallExpression(node) && !ts.isNewExpression(node)) || ts.isDecorator(node.parent)) return;
    const promisified = namesOf(node.expression)?.at(-1) === 'promisify';
    const callee = promisified ? node.arguments?.[0] : node.expression;
    const route = callee && routeOf(builder, callee, holders);
    const runsOnDemand = ts.findAncestor(node, (each) => ts.isFunctionLike(each) || ts.isPropertyDeclaration(each));
    if (!route || !(promisified || runsOnDemand)) return;
    const key = (ts.isNewExpression(node) ? 'new ' : '') + route.names.join('.');
    found.set(key, { callee, route, promisified, calls: [...(found.get(key)?.calls ?? []), node] });
  });
  return [...found].flatMap(([key, { callee, route, calls, promisified }]): Seam[] => {
    const root = importOf(builder, route.root);
    if (!root) return [];
    const reference = calleeOf(root, route.names.slice(1));
    if (reference.module && reference.path.length === 0 && isOnlyDeclared(builder, callee)) reference.unwritten = true;
    const constructs = key.startsWith('new ');
    const declaredIn = declarationOf(builder.checker.getTypeAtLocation(callee).getSymbol())?.getSourceFile().fileName;
    const names = calleeNames(builder, reference, constructs, callee);
    const byDefault = defaultStubbing(reference, calls);
    const stub = rules?.stubbingOf(reference, names, declaredIn && path.resolve(declaredIn), byDefault) ?? byDefault;
    const depth = stub === 'if-needed' ? 2 : 1;
    const signatures = promisified
      ? [promisifiedSignature(builder, calls[0]!)]
      : calls.slice(0, MOST_CALLS).map((call) => signatureAt(builder, call, depth));
    return [
      {
        key,
        callee: reference,
        constructs,
        stub,
        shape: builder.add({ kind: 'function', signatures, hardToType: false, customStub: rules?.customStubOf(names) }),
      },
    ];
  });
}
