import { ts } from 'ts-morph';
import { capitalize } from '../../../model/words/names';
import { allNodesOf, elementsOf, type TemplateElement, type TemplateNode } from '../../../project/files/template';
import { cluesOf, rolesOfTag } from '../../dom/analyze/clues';
import { callsIn, nodesIn } from '../../dom/analyze/syntax';
import type { BareControl, Clues } from '../../dom/model/view';

const KEYS: Record<string, string> = {
  enter: 'Enter',
  esc: 'Escape',
  escape: 'Escape',
  tab: 'Tab',
  delete: 'Delete',
  space: ' ',
  up: 'ArrowUp',
  down: 'ArrowDown',
  left: 'ArrowLeft',
  right: 'ArrowRight',
};
const MODIFIERS: Record<string, string> = { shift: 'Shift', ctrl: 'Control', meta: 'Meta', alt: 'Alt' };
const CONTROL = /^(button|a|input|select|textarea)$/;
const NAMING = /^(aria-label(ledby)?|title|placeholder|)$/;
const UNSHOWN = /^(class|style|id|for|type|name|ref|key|data-.*)$/;

/** As the shared search names it, such as `onKeyDown`. */
function handlerOf(event: string): string {
  if (event === 'dblclick') return 'onDoubleClick';
  return `on${capitalize(event.replace(/^(key|mouse|pointer|focus)(.)/, (_, device: string, next: string) => device + next.toUpperCase()))}`;
}

function isBare(element: TemplateElement, all: readonly TemplateElement[]): boolean {
  const { tag, attributes, directives, children } = element;
  const names = [...attributes.keys(), ...directives.flatMap((each) => (each.name === 'bind' ? each.argument : []))];
  const hasText = tag !== 'select' && allNodesOf(children).some((node) => node.is !== 'element' || node.tag === 'slot');
  const isInLabel = all.some((each) => each.tag === 'label' && allNodesOf(each.children).includes(element));
  return CONTROL.test(tag) && !names.some((name) => NAMING.test(name)) && !hasText && !isInLabel;
}

function bareControlsOf(elements: readonly TemplateElement[], file: ts.SourceFile): BareControl[] {
  return elements
    .filter((each) => isBare(each, elements))
    .map(({ tag, start, attributes }) => {
      const { line, character } = file.getLineAndCharacterOfPosition(start);
      const telling = [...attributes].filter(([name]) => /^(type|name|id|href|data-testid)$/.test(name));
      return { tag, attributes: telling, line: line + 1, column: character + 1 };
    });
}

/** The names in what `watch` is given to watch, and in all that `watchEffect` runs. */
function watchedIn(file: ts.SourceFile): string[] {
  const options = nodesIn(file, ts.isPropertyAssignment).filter(({ name }) => name.getText() === 'watch');
  const sources = callsIn(file, /^watch/).flatMap(({ arguments: [source] }) => source ?? []);
  return [...sources, ...options].flatMap((node) => nodesIn(node, ts.isIdentifier).map(({ text }) => text));
}

/** The script has the template's code after it, so only the markup is read here. */
export function vueCluesOf(file: ts.SourceFile, template: readonly TemplateNode[]): Clues {
  const clues = cluesOf(file);
  const elements = elementsOf(template);
  const listeners = elements.flatMap(({ directives }) => directives.filter(({ name }) => name === 'on'));
  const modifiers = listeners.filter(({ argument }) => argument.startsWith('key')).flatMap((each) => each.modifiers);
  const texts = [
    ...allNodesOf(template).flatMap((node) => (node.is === 'text' ? node.text : [])),
    ...elements.flatMap(({ attributes }) =>
      [...attributes].flatMap(([name, text]) => (UNSHOWN.test(name) ? [] : text)),
    ),
  ];
  const all = <Item>(...lists: Item[][]): Item[] => [...new Set(lists.flat())];
  return {
    ...clues,
    words: [...clues.words, 'slot'],
    watched: watchedIn(file),
    texts: all(clues.texts, texts.map((text) => text.trim().replace(/\s+/g, ' ')).filter(Boolean)),
    roles: elements.flatMap(({ tag, attributes }) => attributes.get('role') ?? rolesOfTag(tag.replaceAll('-', ''))),
    handlers: all(listeners.map(({ argument }) => handlerOf(argument))),
    handlesLinks: elements.some(
      ({ tag, directives }) => /^a$|link$/i.test(tag) && directives.some(({ argument }) => argument === 'click'),
    ),
    keys: all(
      clues.keys,
      modifiers.flatMap((name) => KEYS[name] ?? []),
    ),
    modifiers: all(
      clues.modifiers,
      modifiers.flatMap((name) => MODIFIERS[name] ?? []),
    ),
    bareControls: bareControlsOf(elements, file),
  };
}
