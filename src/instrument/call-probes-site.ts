import type { CallExpression, NewExpression, Node, OptionalCallExpression } from '@babel/types';
import type { Location } from '../model/location';
import type { CallSite } from '../model/trace/site';
import { closest, keyName, rootName, spell, type Names } from './call-probes-names';
import type { EditedSource } from './edited-source';
import { isCall, isMember, unwrapped } from './expressions';
import type { Path } from './walk';

export type Invocation = CallExpression | OptionalCallExpression | NewExpression;

/** The file that is being probed. */
export interface Probed {
  source: EditedSource;
  names: Names;
}

const TAKES_CALLBACK = /^(map|flatMap|forEach|filter|find|findIndex|some|every|reduce|then|catch|finally)$/;

export function locate(source: EditedSource, node: Node): Location {
  return { file: source.file, line: node.loc!.start.line, column: node.loc!.start.column + 1 };
}

function annotatedName(node: Node): string | undefined {
  const annotation = 'typeAnnotation' in node ? node.typeAnnotation : undefined;
  const type = annotation?.type === 'TSTypeAnnotation' ? annotation.typeAnnotation : undefined;
  if (type?.type !== 'TSTypeReference' || type.typeName.type !== 'Identifier') return undefined;
  return /^(Pick|Omit|Partial|Readonly|Record|Required)$/.test(type.typeName.name) ? undefined : type.typeName.name;
}

function parameterNamed(fn: Node, name: string | undefined): Node | undefined {
  return (fn as { params?: Node[] }).params
    ?.map((parameter) => (parameter.type === 'TSParameterProperty' ? parameter.parameter : parameter))
    .map((parameter) => (parameter.type === 'AssignmentPattern' ? parameter.left : parameter))
    .find((parameter) => parameter.type === 'Identifier' && parameter.name === name);
}

/** The type that a parameter or a field of `this` is annotated with. */
function declaredType(path: Path, receiver: Node): string | undefined {
  if (receiver.type === 'Identifier') {
    const owner = closest(path, (node) => parameterNamed(node, receiver.name) !== undefined);
    return owner && annotatedName(parameterNamed(owner.node, receiver.name)!);
  }
  if (!isMember(receiver) || receiver.object.type !== 'ThisExpression') return undefined;
  const name = keyName(receiver.property, receiver.computed);
  const body = closest(path, (node) => node.type === 'ClassBody')?.node;
  for (const member of body?.type === 'ClassBody' ? body.body : []) {
    const isConstructor = member.type === 'ClassMethod' && member.kind === 'constructor';
    const isField = 'key' in member && keyName(member.key, false) === name;
    const declared = isConstructor ? parameterNamed(member, name) : isField && member;
    if (declared) return annotatedName(declared);
  }
  return undefined;
}

function discarded({ parent }: Path): CallSite['discarded'] {
  if (parent?.node.type === 'AwaitExpression') return discarded(parent);
  if (parent?.node.type === 'UnaryExpression' && parent.node.operator === 'void') return 'void';
  return parent?.node.type === 'ExpressionStatement' ? 'silently' : undefined;
}

function importOf(names: Names, callee: Node): CallSite['imported'] {
  if (callee.type === 'Identifier') {
    const binding = names.importOf(callee.name);
    return binding?.name === '*' ? { ...binding, name: 'default' } : binding;
  }
  if (!isMember(callee) || callee.object.type !== 'Identifier') return undefined;
  const binding = names.importOf(callee.object.name);
  const name = keyName(callee.property, callee.computed);
  const isModule = binding?.name === '*' || (binding?.name === 'default' && !binding.from.startsWith('.'));
  return isModule && name ? { from: binding.from, name } : undefined;
}

function readsClock(call: Invocation, text: string): boolean {
  return /^(Date|performance)\.now$/.test(text) || (text === 'Date' && call.arguments.length === 0);
}

/** A site with only its place and its text. */
export function plainSite({ source, names }: Probed, path: Path, text: string, at: Node = path.node): CallSite {
  if (!names.isTestCode) return { at: locate(source, at), text };
  const hook = closest(path, (node) => isCall(node) && /^(before|after)(Each|All)?$/.test(spell(node.callee)));
  return { at: locate(source, at), text, inTest: hook ? 'hook' : 'body' };
}

/** A method call is placed at the method's name, which tells apart the calls of one chain. */
export function callSite(probed: Probed, path: Path, call: Invocation): CallSite {
  const callee = unwrapped(call.callee);
  const text = spell(callee);
  const constructs = call.type === 'NewExpression';
  const access = isMember(callee) && !constructs ? callee : undefined;
  const member = access && keyName(access.property, access.computed);
  const first = call.arguments[0];
  const passesName = TAKES_CALLBACK.test(member ?? '') && first && (first.type === 'Identifier' || isMember(first));
  return {
    ...plainSite(probed, path, text, access?.property ?? call),
    member,
    typeName: access && declaredType(path, unwrapped(access.object)),
    imported: importOf(probed.names, callee),
    global: probed.names.isGlobal(rootName(callee)) || undefined,
    constructs: constructs || undefined,
    optional:
      call.type === 'OptionalCallExpression' ? { receiver: !!access?.optional, call: call.optional } : undefined,
    discarded: discarded(path),
    callback: passesName ? spell(first) : undefined,
    readsClock: readsClock(call, text) || undefined,
  };
}
