import type { Imports } from '../../../render/file/imports';
import { printCall, printObject } from '../../../render/values/syntax';
import { SPREAD } from '../../dom/model/code';
import { CREATE_ELEMENT } from '../model/view';

/** A printed expression. `text` is set where it is a plain string, which JSX can hold without braces. */
export interface Part {
  code: string;
  text?: string;
  isElement?: boolean;
  /** Ties the whole attribute to the value, since the compiler blames its name. */
  mark?(attribute: string): string;
}

const PLAIN_TEXT = /^(?=\S)[^"{}<>&\\\p{C}\p{Zl}\p{Zp}]*(?<=\S)$/u;
const ATTRIBUTE_NAME = /^[a-z_$][\w$-]*$/i;

function isPlain({ text }: Part): boolean {
  return text !== undefined && PLAIN_TEXT.test(text) && !/\s\s|[^\S ]/.test(text);
}

function attributeOf([name, part]: [string, Part]): string {
  if (name === SPREAD) return `{...${part.code}}`;
  if (!ATTRIBUTE_NAME.test(name)) return `{...${printObject([[name, part.code]])}}`;
  const value = isPlain(part) ? `="${part.text}"` : `={${part.code}}`;
  const attribute = part.code === 'true' ? name : name + value;
  return part.mark?.(attribute) ?? attribute;
}

function childOf(part: Part): string {
  if (part.isElement) return part.code;
  return isPlain(part) ? part.text! : `{${part.code}}`;
}

/** Writes elements as JSX, or with `createElement` in a file that cannot hold any. */
export class Markup {
  readonly hasJsx: boolean;

  constructor(
    private readonly imports: Imports,
    private readonly needsReactInScope: boolean,
  ) {
    this.hasJsx = imports.file.endsWith('x');
  }

  /** A `type` that starts with a small letter and has no dot is an HTML element's. */
  element(type: string, props: readonly [string, Part][], children: readonly Part[]): Part {
    if (!this.hasJsx) return { code: this.call(type, props, children) };
    if (this.needsReactInScope) this.imports.value({ module: 'react', exported: '*', name: 'React', path: [] });
    const opening = [type, ...props.map(attributeOf)].join(' ');
    const inner = children.map(childOf).join(children.length > 1 ? '\n' : '');
    return { code: children.length === 0 ? `<${opening} />` : `<${opening}>${inner}</${type}>`, isElement: true };
  }

  private call(type: string, props: readonly [string, Part][], children: readonly Part[]): string {
    const isTag = /^[a-z]\w*$/.test(type);
    const entries = props.map(([name, { code }]): [string, string] => [name, code]);
    // The types of `createElement` take required children only as a prop.
    const isChildProp = this.imports.typed && !isTag && children.length === 1;
    if (isChildProp) entries.push(['children', children[0]!.code]);
    const rest = isChildProp ? [] : children.map(({ code }) => code);
    const given =
      entries.length > 0 ? [printObject(entries).replace("'...': ", '...')] : rest.slice(0, 1).map(() => 'null');
    return printCall(this.imports.value(CREATE_ELEMENT), [isTag ? `'${type}'` : type, ...given, ...rest]);
  }
}
