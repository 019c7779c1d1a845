import type { ClassDeclaration, Function as FunctionNode, Node } from '@babel/types';
import { encodeSite, TRACER, type Declaration } from '../model/trace/site';
import { closest, keyName, spell } from './call-probes-names';
import { locate, plainSite, type Probed } from './call-probes-site';
import type { Path } from './walk';

function declarationOf({ source, names }: Probed, path: Path, fn: FunctionNode): Declaration {
  const member = path.parent?.node.type.endsWith('Property') ? path.parent : path;
  const owner = member.parent?.node.type === 'ClassBody' ? member.parent.parent?.node : undefined;
  const { key, accessibility } = member.node as { key?: Node; accessibility?: string };
  const isAccessor = owner && 'kind' in fn && (fn.kind === 'get' || fn.kind === 'set');
  return {
    at: locate(source, key ?? ('id' in fn ? fn.id : undefined) ?? fn),
    owner: owner && locate(source, (owner as { id?: Node }).id ?? owner),
    accessor: isAccessor ? `${fn.kind} ${keyName(fn.key, fn.computed) ?? '[computed]'}` : undefined,
    hidden: key?.type === 'PrivateName' || (accessibility ?? 'public') !== 'public' || undefined,
    inTest: names.isTestCode || undefined,
  };
}

/** Marks a function with its place. An accessor has no call site to probe, so its body reports to the tracer itself. */
export function probeFunction(probed: Probed, path: Path, fn: FunctionNode): void {
  const declaration = declarationOf(probed, path, fn);
  const mark = `${TRACER}.at(${encodeSite(declaration)})`;
  const { body } = fn;
  const { edits } = probed.source;
  if (body.type !== 'BlockStatement') return probed.source.wrap(body, `(${mark}, `, ')');
  const start = body.directives.at(-1)?.end ?? body.start! + 1;
  if (declaration.accessor === undefined) return void edits.appendLeft(start, `;${mark};`);
  edits.appendLeft(start, `;return ${TRACER}.accessor(${mark}, this, arguments, () => {`);
  edits.appendRight(body.end! - 1, '});');
}

/** Only code inside a class can read its `#private` fields, so the class hands the tracer a reader. */
export function probePrivateFields({ source }: Probed, declaration: ClassDeclaration): void {
  const fields = declaration.body.body.flatMap((member) =>
    member.type === 'ClassPrivateProperty' && !member.static ? [`#${member.key.id.name}`] : [],
  );
  if (fields.length === 0 || !declaration.id) return;
  const entries = fields.map((name) => `["${name}", o.${name}]`).join(', ');
  const reader = `static { ${TRACER}.privates(this, (o) => [${entries}]); }`;
  source.edits.appendLeft(declaration.body.start! + 1, reader);
}

/** Lets the tracer see a static field before `Class.field = …`, or `this.field = …` in a static member, changes it. */
export function probeStaticWrite(probed: Probed, path: Path, target: Node): void {
  if (target.type !== 'MemberExpression') return;
  const { object } = target;
  const member = keyName(target.property, target.computed);
  const inStaticMethod = (): boolean => {
    const method = closest(path, (node) => /^(Class(Private)?Method|Function\w+|ObjectMethod)$/.test(node.type))?.node;
    return method !== undefined && 'static' in method && method.static === true;
  };
  const isClass =
    object.type === 'Identifier' ? /^[A-Z]/.test(object.name) : object.type === 'ThisExpression' && inStaticMethod();
  if (!isClass || member === undefined || member.startsWith('#')) return;
  if (!closest(path, (node) => 'params' in node)) return;
  const site = { ...plainSite(probed, path, spell(target)), member };
  probed.source.wrap(object, `${TRACER}.writes(${encodeSite(site)}, `, ')');
}
