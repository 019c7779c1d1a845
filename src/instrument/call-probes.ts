import type {
  CallExpression,
  Function as FunctionNode,
  MemberExpression,
  Node,
  OptionalMemberExpression,
  TaggedTemplateExpression,
} from '@babel/types';
import { encodeSite, TRACER } from '../model/trace/site';
import { probeFunction, probePrivateFields, probeStaticWrite } from './call-probes-functions';
import { closest, isOffLimits, Names, rootName, spell } from './call-probes-names';
import { callSite, type Invocation, type Probed } from './call-probes-site';
import { probeShould, probeTestCall, probeVariables } from './call-probes-test-code';
import { isReadByCompiler } from './compiled-fields';
import { coverageProbes } from './coverage-probes';
import type { EditedSource } from './edited-source';
import { probeEntrance } from './entrance-probes';
import { isCall, isMember, unwrapped } from './expressions';
import { isInSourceTests } from './in-source-tests';
import { walk, type Path } from './walk';

/** Calls that tools find by their spelling, and built-ins that are of no interest in a flow. */
const LEFT_ALONE =
  /^(eval|require|Object|Reflect|Array|String|Number|Boolean|Symbol|BigInt|RegExp|JSON|Math|Map|Set|WeakMap|WeakSet|URL|Worker)$/;
const HELD = `${TRACER}.held`;

function replace(source: EditedSource, start: number, end: number, text: string): void {
  const lineBreaks = source.text.slice(start, end).replace(/[^\r\n]/g, '');
  if (start < end) source.edits.update(start, end, text + lineBreaks);
}

/** The `a?.b` of `a?.b.c.d`, when only plain names follow it. */
function optionalLinkOf(node: Node): OptionalMemberExpression | undefined {
  if (node.type !== 'OptionalMemberExpression' || node.computed) return undefined;
  return node.optional ? node : optionalLinkOf(node.object);
}

function isLeftAlone({ names }: Probed, call: Invocation): boolean {
  const callee = unwrapped(call.callee);
  if (/^(Super|Import|FunctionExpression|ArrowFunctionExpression|ClassExpression)$/.test(callee.type)) return true;
  const text = spell(callee);
  // An error takes its stack where it is made, and a frame of ours would stand on top. The language's own get none.
  if (call.type === 'NewExpression' && /(Error|Exception)$/.test(text)) return !names.isGlobal(text);
  const root = rootName(callee);
  const direct = !text.includes('(') && text !== 'Math.random';
  if (direct && LEFT_ALONE.test(root ?? '') && (names.isGlobal(root) || root === 'require')) return true;
  if (isMember(callee) && callee.object.type === 'MetaProperty') return true;
  if (call.type !== 'OptionalCallExpression') return callee.type === 'OptionalMemberExpression';
  if (callee.type === 'OptionalMemberExpression')
    return callee !== call.callee || (!callee.optional && !optionalLinkOf(callee));
  return !call.optional;
}

/**
 * `a.b(x)` becomes `apply(method(site, held = a, held.b), held, [x])`. The receiver, the member and the arguments are
 * evaluated once and in their order, and a call that is not being recorded gets no extra stack frame.
 */
function probeMethodCall(
  source: EditedSource,
  call: Invocation,
  callee: MemberExpression | OptionalMemberExpression,
  site: string,
): void {
  const optional = call.type === 'OptionalCallExpression';
  const opening = optional ? `${TRACER}.optional(${site}, ` : `${TRACER}.apply(${TRACER}.method(${site}, `;
  const onSuper = callee.object.type === 'Super';
  source.wrap(call, `${opening}${onSuper ? 'this, ' : `${HELD} = `}`, '');
  replace(source, call.start!, callee.start!, '');
  if (!onSuper) source.wrap(callee.object, '', `, ${HELD}`);
  replace(source, callee.end!, call.arguments[0]?.start ?? call.end! - 1, optional ? ')?.(' : `), ${HELD}, [`);
  if (!optional) replace(source, call.end! - 1, call.end!, '])');
}

/** `a?.b.c(x)` becomes `unlessMissing(a, (o) => optional(site, held = o.b, held.c))?.(x)`: a missing `a` ends the chain, and a missing `b` throws. */
function probeCallAfterOptional(
  source: EditedSource,
  call: Invocation,
  callee: OptionalMemberExpression,
  site: string,
): void {
  const { object } = optionalLinkOf(callee)!;
  const names = spell(callee)
    .slice(spell(object).length + '?.'.length)
    .split('.');
  const method = `${TRACER}.optional(${site}, ${HELD} = o.${names.slice(0, -1).join('.')}, ${HELD}.${names.at(-1)})`;
  source.wrap(call, `${TRACER}.unlessMissing(`, '');
  replace(source, object.end!, call.arguments[0]?.start ?? call.end! - 1, `, (o) => ${method})?.(`);
}

/** Compilers find a package's tags, such as `css` and `graphql`, by their spelling. None of those is awaited. */
function probeTag(probed: Probed, path: Path, template: TaggedTemplateExpression): void {
  const { source, names } = probed;
  const { tag } = template;
  const user = path.parent!.node;
  const isOfPackage = /^[^.]/.test(names.importOf(rootName(tag))?.from ?? '');
  const call = { ...template, type: 'CallExpression', callee: tag, arguments: [] } as CallExpression;
  const isConstructed = closest(path.parent, (node) => !isMember(node))?.node.type === 'NewExpression';
  if (names.isTestCode || names.isGlobal(rootName(tag)) || isConstructed) return;
  if (isOfPackage && user.type !== 'AwaitExpression') return;
  const site = encodeSite(callSite(probed, path, call));
  if (tag.type === 'Identifier') source.wrap(tag, `${TRACER}.callee(${site}, `, ')');
  if (tag.type !== 'MemberExpression' || tag.object.type === 'Super') return;
  source.wrap(tag, `${TRACER}.optional(${site}, ${HELD} = `, ')');
  source.wrap(tag.object, '', `, ${HELD}`);
}

function probeCall(probed: Probed, path: Path, call: Invocation): void {
  if (probed.names.isTestCode && call.type === 'CallExpression' && probeTestCall(probed, path, call)) return;
  if (isLeftAlone(probed, call)) return;
  const site = encodeSite(callSite(probed, path, call));
  const callee = unwrapped(call.callee);
  if (call.type === 'NewExpression') probed.source.wrap(call.callee, `(${TRACER}.callee(${site}, `, '))');
  else if (callee.type === 'OptionalMemberExpression' && !callee.optional)
    probeCallAfterOptional(probed.source, call, callee, site);
  else if (isMember(callee)) probeMethodCall(probed.source, call, callee, site);
  else probed.source.wrap(call.callee, `${TRACER}.callee(${site}, `, ')');
}

/** Adds the probes that the tracer (runtime/trace) listens to. Probes that wrap statements must be added before these. */
export function addCallProbes(source: EditedSource, options: { coverage?: boolean; entrances?: boolean } = {}): void {
  const probed = { source, names: new Names(source.program) };
  const { isTestCode } = probed.names;
  const hasCode = !isTestCode || source.program.body.some(isInSourceTests);
  const count = options.coverage && hasCode ? coverageProbes(source) : undefined;
  walk(source.program, (path) => {
    const { node } = path;
    count?.(path);
    if (isOffLimits(node) || isReadByCompiler(path)) return false;
    if (isTestCode) {
      probeVariables(probed, path);
      probeShould(probed, path);
    }
    if (options.entrances && 'params' in node && 'body' in node) probeEntrance(source, path, node as FunctionNode);
    if (isCall(node) || node.type === 'NewExpression') probeCall(probed, path, node);
    else if (node.type === 'TaggedTemplateExpression') probeTag(probed, path, node);
    else if ('params' in node && 'body' in node) probeFunction(probed, path, node as FunctionNode);
    else if (node.type === 'ClassDeclaration') probePrivateFields(probed, node);
    else if (node.type === 'AssignmentExpression') probeStaticWrite(probed, path, node.left);
    else if (node.type === 'UpdateExpression') probeStaticWrite(probed, path, node.argument);
    return true;
  });
}
