import { ts } from 'ts-morph';
import { macroCallsIn } from '../../../analysis/compiler/component-types';
import type { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import { capitalize, wordsOf } from '../../../model/words/names';
import { camelized, elementsOf, type TemplateElement, type TemplateNode } from '../../../project/files/template';
import { nodesIn } from '../../dom/analyze/syntax';
import type { Clues } from '../../dom/model/view';

const TELLING = ['name', 'title', 'label', 'text', 'id'];
const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;

/** A slot of the component, and what a test fills it with. */
export interface Outlet {
  name: string;
  /** A text, or a template that shows the slot's props. */
  content: string;
  /** The fixed words in that. */
  texts: string[];
  isOptional: boolean;
}

/** The template's expressions stand as statements after the script. */
function typeOfCode({ checker, file }: ShapeBuilder, code: string): ts.Type | undefined {
  const written = nodesIn(file, ts.isParenthesizedExpression).findLast(
    ({ expression }) => expression.getText() === code,
  );
  return written && checker.getTypeAtLocation(written);
}

/** A function gets a button, a list its length, and a record the member that tells it from others. */
function markupFor({ checker }: ShapeBuilder, prop: string, whole: ts.Type | undefined): string {
  const type = whole?.getNonNullableType();
  const [signature] = type?.getCallSignatures() ?? [];
  if (signature) return signature.parameters.length === 0 ? `<button @click="${prop}()">${prop}</button>` : '';
  const isText = (member: ts.Symbol): boolean => (checker.getTypeOfSymbol(member).flags & ts.TypeFlags.String) !== 0;
  const members = type && type.flags & ts.TypeFlags.Object ? type.getProperties() : [];
  const telling =
    TELLING.flatMap((name) => members.find((each) => each.name === name) ?? [])[0] ?? members.find(isText);
  const shown = type && checker.isArrayType(type) ? 'length' : telling?.name;
  return `<p>${prop}: {{ ${prop}${shown ? `${type === whole ? '' : '?'}.${shown}` : ''} }}</p>`;
}

function propsOf(builder: ShapeBuilder, { directives }: TemplateElement): [name: string, markup: string][] {
  return directives.flatMap(({ name, argument, code }): [string, string][] => {
    const prop = camelized(argument);
    const isProp = name === 'bind' && IDENTIFIER.test(prop) && !/^(key|class|style|default|for)$/.test(prop);
    const markup = isProp && markupFor(builder, prop, typeOfCode(builder, code?.text.trim() ?? prop));
    return markup ? [[prop, markup]] : [];
  });
}

/** The slots that `defineSlots` declares without a question mark, all of which `vue-tsc` demands beside any one. */
function requiredSlots({ checker, file }: ShapeBuilder): string[] {
  const [declared] = macroCallsIn(file, 'defineSlots')[0]?.typeArguments ?? [];
  const slots = declared ? checker.getTypeFromTypeNode(declared).getProperties() : [];
  return slots.flatMap(({ name, flags }) => (flags & ts.SymbolFlags.Optional ? [] : [name]));
}

/** Only a test library's own option for slots `takesTemplates`. */
export function slotsIn(
  builder: ShapeBuilder,
  template: readonly TemplateNode[],
  clues: Clues,
  takesTemplates: boolean,
): Outlet[] {
  const outlets = new Map(
    elementsOf(template)
      .filter(({ tag, directives }) => tag === 'slot' && !directives.some(({ argument }) => argument === 'name'))
      .map((outlet) => [outlet.attributes.get('name') ?? 'default', outlet]),
  );
  const required = requiredSlots(builder);
  return [...new Set([...outlets.keys(), ...required])].map((name) => {
    const outlet = outlets.get(name);
    const text = capitalize(wordsOf(name === 'default' ? 'main content' : `${name} content`).join(' '));
    const props = outlet && takesTemplates ? propsOf(builder, outlet) : [];
    const names = props.map(([prop]) => prop);
    const scoped = `<template #${name}="{ ${names.join(', ')} }">${props.map(([, markup]) => markup).join('')}</template>`;
    return {
      name,
      content: props.length > 0 ? scoped : text,
      texts: names.flatMap((prop) => [prop, `${prop}:`]),
      isOptional: !required.includes(name) && (outlet!.children.length > 0 || clues.tested.includes(name)),
    };
  });
}
