import type { DomElement, DomNode } from './dom';
import { NAMED_BY_CONTENT, normalized, TEXT_NODE } from './elements';
import type { Accessibility } from './toolkit';

const BY_TAG: Record<string, string> = {
  article: 'article',
  aside: 'complementary',
  button: 'button',
  dialog: 'dialog',
  form: 'form',
  img: 'img',
  li: 'listitem',
  nav: 'navigation',
  ol: 'list',
  option: 'option',
  output: 'status',
  progress: 'progressbar',
  section: 'region',
  select: 'combobox',
  table: 'table',
  textarea: 'textbox',
  th: 'columnheader',
  tr: 'row',
  ul: 'list',
};
const BY_TYPE: Record<string, string> = {
  button: 'button',
  checkbox: 'checkbox',
  email: 'textbox',
  number: 'spinbutton',
  radio: 'radio',
  range: 'slider',
  search: 'searchbox',
  submit: 'button',
  tel: 'textbox',
  text: 'textbox',
  url: 'textbox',
};

function getRole(element: DomElement): string | null {
  const { localName: tag, type = 'text' } = element;
  const [written] = (element.getAttribute('role') ?? '').split(' ');
  if (written) return written;
  if (tag === 'a') return element.hasAttribute('href') ? 'link' : null;
  if (/^h[1-6]$/.test(tag)) return 'heading';
  return (tag === 'input' ? BY_TYPE[type] : BY_TAG[tag]) ?? null;
}

/** The text of a label, without the options of a select in it. */
function textOf(node: DomNode): string {
  const element = node as Partial<DomElement>;
  if (!element.localName) return node.nodeType === TEXT_NODE ? node.textContent! : '';
  return /^(select|textarea)$/.test(element.localName) ? '' : [...element.childNodes!].map(textOf).join('');
}

/** Fields that draw their ids at random all have the same one in a test, and so each other's labels. */
function labelsOf({ labels, parentElement, localName, type }: DomElement): DomElement[] {
  const all = Array.from(labels ?? []);
  const isField = /^(input|select|textarea)$/.test(localName) && !/^(radio|checkbox)$/.test(type ?? '');
  const beside = isField ? [...(parentElement?.querySelectorAll('label[for]') ?? [])] : [];
  return beside.length === 1 && all.length !== 1 ? beside : all;
}

function computeAccessibleName(element: DomElement): string {
  const names = [
    element.getAttribute('aria-label'),
    labelsOf(element).map(textOf).join(' '),
    element.getAttribute('alt'),
    NAMED_BY_CONTENT.test(getRole(element) ?? '') ? element.textContent : '',
    element.getAttribute('title'),
  ];
  return names.map(normalized).find(Boolean) ?? '';
}

/** For a project without Testing Library, whose tests find elements by selectors. A role only tells what an element is for. */
export const PLAIN_ROLES: Accessibility = { getRole, computeAccessibleName };
