import path from 'node:path';
import { blanked, blocksOf } from '../../model/source-format';
import { installedPackage } from '../packages';
import { requireFrom } from './native-require';

/** An expression or a statement in a template. */
export interface TemplateCode {
  text: string;
  /** Its offset in the file. Undefined where it is not written as it reads, or has no quotes around it. */
  start: number | undefined;
}

export interface Directive {
  /** Without `v-`, as `on` for `@click`. */
  name: string;
  argument: string;
  modifiers: string[];
  /** Of a loop, the list. */
  code: TemplateCode | undefined;
  /** The parameters that a loop or a slot declares. */
  binds: string | undefined;
}

export interface TemplateElement {
  is: 'element';
  tag: string;
  start: number;
  attributes: ReadonlyMap<string, string>;
  directives: Directive[];
  children: TemplateNode[];
}

export type TemplateNode = TemplateElement | { is: 'text'; text: string } | { is: 'value'; code: TemplateCode };

/** The little of the template compiler's syntax tree that is read here. */
interface Parsed {
  type: number;
  loc: { start: { offset: number }; source: string };
  content?: string | Parsed;
  tag?: string;
  name?: string;
  value?: Parsed;
  exp?: Parsed;
  arg?: Parsed;
  modifiers?: (string | Parsed)[];
  props?: Parsed[];
  children?: Parsed[];
}

const TYPES = { element: 1, text: 2, interpolation: 5, attribute: 6, directive: 7 };
const LOOP = /^\s*\(?([^]*?)\)?\s+(?:in|of)\s+(\S[^]*)$/;

const contentOf = (node: Parsed | string | undefined): string => String(Object(node).content ?? node ?? '');

function codeOf({ content, loc }: Parsed, isQuoted: boolean, text = String(content)): TemplateCode {
  const at = isQuoted && loc.source.trim() === String(content).trim() ? loc.source.lastIndexOf(text) : -1;
  return { text, start: at < 0 ? undefined : loc.start.offset + at };
}

function directiveOf({ name = '', arg, modifiers = [], exp, loc }: Parsed): Directive {
  const [, alias, list] = (name === 'for' && LOOP.exec(contentOf(exp))) || [];
  return {
    name,
    argument: contentOf(arg),
    modifiers: modifiers.map(contentOf),
    code: exp && name !== 'slot' ? codeOf(exp, /["']$/.test(loc.source), list) : undefined,
    binds: name === 'slot' ? contentOf(exp) : alias,
  };
}

function nodesOf(parsed: readonly Parsed[] = []): TemplateNode[] {
  return parsed.flatMap(({ type, content, tag, props = [], children, loc }): TemplateNode[] => {
    if (type === TYPES.text) return [{ is: 'text', text: String(content) }];
    if (type === TYPES.interpolation) return [{ is: 'value', code: codeOf(content as Parsed, true) }];
    if (type !== TYPES.element) return [];
    const written = props.filter((each) => each.type === TYPES.attribute);
    const attributes = new Map(written.map(({ name, value }) => [name!, contentOf(value)]));
    const directives = props.filter((each) => each.type === TYPES.directive).map(directiveOf);
    return [{ is: 'element', tag: tag!, start: loc.start.offset, attributes, directives, children: nodesOf(children) }];
  });
}

/** A component's markup, as the project's own Vue reads it. None without Vue 3, or in another language than HTML. */
export function templateOf(text: string, file: string): TemplateNode[] {
  const block = blocksOf(text).find(({ tag }) => tag === 'template');
  const vue = installedPackage(path.dirname(file), 'vue');
  const compiler = vue && installedPackage(vue.folder, '@vue/compiler-dom');
  if (!block || !compiler || (block.attributes.get('lang') ?? 'html') !== 'html') return [];
  const { parse } = requireFrom(compiler.folder)(compiler.folder) as { parse(text: string, options: object): Parsed };
  // The runner reports a template's errors in its usual way.
  const markup = blanked(text.slice(0, block.start)) + text.slice(block.start, block.end);
  return nodesOf(parse(markup, { onError: () => {}, onWarn: () => {} }).children);
}

/** The nodes and all that they hold, parents first. */
export function allNodesOf(nodes: readonly TemplateNode[]): TemplateNode[] {
  return nodes.flatMap((node) => [node, ...(node.is === 'element' ? allNodesOf(node.children) : [])]);
}

export function elementsOf(nodes: readonly TemplateNode[]): TemplateElement[] {
  return allNodesOf(nodes).filter((node) => node.is === 'element');
}

/** `UserCard` for `user-card`, and `modelValue` for `model-value` without `capital`. */
export function camelized(name: string, capital = false): string {
  return name.replace(capital ? /(?:^|-)(\w)/g : /-(\w)/g, (_, letter: string) => letter.toUpperCase());
}
