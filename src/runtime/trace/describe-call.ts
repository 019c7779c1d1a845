import type { Callee } from '../../model/boundary/mockable-pattern';
import type { Declaration, CallSite } from '../../model/trace/site';
import { classNameOf, nameOf } from '../reflection';

/** A library's client may have an inner name, such as `wrap` or `Class`, that tells the reader nothing. */
function ownerNameOf(receiver: unknown, declaration: Declaration | undefined): string | undefined {
  const name = typeof receiver === 'function' ? nameOf(receiver) : classNameOf(receiver);
  return declaration || /^(?!Class$)[A-Z]/.test(name ?? '') ? name : undefined;
}

/** The module is left as the caller spells it; the assistant resolves it. */
export function describeCall(
  site: CallSite,
  receiver: unknown,
  fn: unknown,
  declaration: Declaration | undefined,
): { label: string; callee: Callee } {
  const { member, text, imported } = site;
  const exported = { module: imported?.from, exportName: imported?.name };
  if (site.constructs) {
    const className = (declaration && nameOf(fn)) ?? text.slice(text.lastIndexOf('.') + 1);
    return { label: `new ${className}`, callee: { className, constructs: true, ...exported } };
  }
  const globalName = site.global ? /^(?:(?:globalThis|global|window)\.)?([\w$]+)$/.exec(text)?.[1] : undefined;
  if (globalName) return { label: globalName, callee: { module: 'globalThis', exportName: globalName } };
  const isStatic = typeof receiver === 'function' && declaration?.owner !== undefined;
  if (member === undefined || (imported && !isStatic)) return { label: text, callee: exported };
  const runtimeName = ownerNameOf(receiver, declaration);
  const owner = text.slice(0, -member.length).replace(/^this\.|\??\.$/g, '');
  // An object such as `Mailer` or `console` goes by its own name.
  const className = site.global
    ? owner
    : (runtimeName ?? site.typeName ?? (/^[A-Z][\w$]*$/.test(owner) ? owner : undefined));
  const label = `${className ?? (owner || 'this')}.${member}`;
  return { label, callee: { className, member, hidden: declaration?.hidden } };
}
