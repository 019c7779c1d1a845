import { ts } from 'ts-morph';
import type { BareControl, Clues } from '../model/view';
import { callsIn, nodesIn, tagsIn } from './syntax';

const KEY = /^(Enter|Escape|Tab|Backspace|Delete|Home|End|Page(Up|Down)|Arrow(Up|Down|Left|Right))$/;
const MODIFIERS = { shiftKey: 'Shift', ctrlKey: 'Control', metaKey: 'Meta', altKey: 'Alt' };
const CONTROL = /^(button|a|input|select|textarea)$/;
const NAMING = /^(aria-label(ledby)?|title|label|placeholder|alt|children|asChild)$/;
/** By the end of a tag's name, which component libraries take from HTML or from the role. */
const ROLES: [RegExp, string[]][] = [
  [/button$/, ['button']],
  [/^input$/, ['checkbox', 'radio']],
  [/(input|textfield|textarea)$/, ['textbox', 'spinbutton', 'searchbox']],
  [/(select|selecttrigger|autocomplete)$/, ['combobox']],
  [/(checkbox|switch)$/, ['checkbox', 'switch']],
  [/radio$/, ['radio']],
];

function conditionOf(node: ts.Node): ts.Node | undefined {
  if (ts.isIfStatement(node) || ts.isSwitchStatement(node)) return node.expression;
  if (ts.isBindingElement(node) && node.initializer) return node.name;
  if (ts.isConditionalExpression(node)) return node.condition;
  return ts.isBinaryExpression(node) && /^(&&|\|\||\?\?|[!=]==?|[<>]=?)$/.test(node.operatorToken.getText())
    ? node.left
    : undefined;
}

function namesIn(nodes: readonly ts.Node[]): string[] {
  return [...new Set(nodes.flatMap((node) => nodesIn(node, ts.isIdentifier).map(({ text }) => text)))];
}

/** Whether a caller could have named it, in which case a missing name may be the fault of a test's input. */
function mayGetName(tag: ts.JsxOpeningLikeElement): boolean {
  const isNaming = (each: ts.JsxAttributeLike): boolean => !ts.isJsxAttribute(each) || NAMING.test(each.name.getText());
  const content = ts.isJsxOpeningElement(tag) && tag.tagName.getText() !== 'select' ? tag.parent.children : [];
  const label = ts.findAncestor(
    tag,
    (node) => ts.isJsxElement(node) && /label/i.test(node.openingElement.tagName.getText()),
  );
  const hasText = (child: ts.JsxChild): boolean =>
    ts.isJsxElement(child)
      ? child.children.some(hasText)
      : !ts.isJsxSelfClosingElement(child) && child.getText() !== '';
  return tag.attributes.properties.some(isNaming) || content.some(hasText) || label !== undefined;
}

function bareControlsOf(file: ts.SourceFile): BareControl[] {
  return tagsIn(file).flatMap((node) => {
    const tag = node.tagName
      .getText()
      .toLowerCase()
      .replace(/^link$/, 'a');
    if (!CONTROL.test(tag) || mayGetName(node)) return [];
    const { line, character } = file.getLineAndCharacterOfPosition(node.getStart());
    const attributes = node.attributes.properties.flatMap((each): [string, string][] =>
      ts.isJsxAttribute(each) &&
      /^(type|name|id|href|data-testid)$/.test(each.name.getText()) &&
      each.initializer &&
      ts.isStringLiteral(each.initializer)
        ? [[each.name.getText(), each.initializer.text]]
        : [],
    );
    return [{ tag, attributes, line: line + 1, column: character + 1 }];
  });
}

function textsIn(file: ts.SourceFile): string[] {
  const isText = (node: ts.Node): node is ts.LiteralLikeNode =>
    ts.isJsxText(node) || ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node);
  const texts = nodesIn(file, isText)
    .filter(({ parent }) => !ts.isImportDeclaration(parent))
    .map(({ text }) => text.trim().replace(/\s+/g, ' '));
  return [...new Set(texts)].filter(Boolean);
}

function rolesOf({ tagName, attributes }: ts.JsxOpeningLikeElement): string[] {
  const written = /\brole="(\w+)"/.exec(attributes.getText())?.[1];
  return written ? [written] : rolesOfTag(tagName.getText());
}

export function rolesOfTag(tag: string): string[] {
  return ROLES.flatMap(([end, roles]) => (end.test(tag.toLowerCase()) ? roles : []));
}

/** The keys that only a keyboard has, and whatever else the key of a keyboard's event is compared with. */
function keysIn(file: ts.SourceFile, hearsKeys: boolean): string[] {
  const otherSideOf = ({ parent }: ts.Node): ts.Node | undefined => {
    if (ts.isCaseClause(parent)) return parent.parent.parent.expression;
    if (ts.isBinaryExpression(parent))
      return /^[!=]==?$/.test(parent.operatorToken.getText()) ? parent.left : undefined;
    return ts.isArrayLiteralExpression(parent) && ts.isCallExpression(parent.parent.parent)
      ? parent.parent.parent.arguments[0]
      : undefined;
  };
  const isKey = (node: ts.StringLiteral): boolean =>
    KEY.test(node.text) ||
    (hearsKeys &&
      /^(.|[A-Z]\w+)$/.test(node.text) &&
      /\b(key|code)(\.to\w+Case\(\))?$/.test(otherSideOf(node)?.getText() ?? ''));
  const members = nodesIn(file, ts.isPropertyAssignment).map(({ name }) => name.getText());
  const texts = nodesIn(file, ts.isStringLiteral)
    .filter(isKey)
    .map(({ text }) => text);
  return [...new Set([...texts, ...members.filter((name) => hearsKeys && KEY.test(name))])];
}

export function cluesOf(file: ts.SourceFile): Clues {
  const words = namesIn([file]);
  const conditions = nodesIn(file, (node): node is ts.Node => conditionOf(node) !== undefined);
  const events = callsIn(file, /^addEventListener$/).flatMap(({ expression, arguments: [type] }): Clues['events'] => {
    const target = expression.getFirstToken()?.getText();
    return (target === 'window' || target === 'document') && type && ts.isStringLiteralLike(type)
      ? [{ target, type: type.text }]
      : [];
  });
  return {
    words,
    tested: namesIn(conditions.map((node) => conditionOf(node)!)),
    watched: namesIn(callsIn(file, /Effect$/).flatMap((call) => call.arguments.slice(1))),
    texts: textsIn(file),
    roles: tagsIn(file).flatMap(rolesOf),
    handlers: [...new Set(nodesIn(file, ts.isJsxAttribute).map(({ name }) => name.getText()))].filter((name) =>
      /^on[A-Z]/.test(name),
    ),
    handlesLinks: tagsIn(file).some(
      ({ tagName, attributes }) =>
        /^a$|Link$/.test(tagName.getText()) && attributes.properties.some(({ name }) => name?.getText() === 'onClick'),
    ),
    keys: keysIn(file, /\bonKey|\bkey(down|up)\b|KeyboardEvent/.test(file.text)),
    modifiers: Object.entries(MODIFIERS).flatMap(([flag, key]) => (words.includes(flag) ? [key] : [])),
    events,
    bareControls: bareControlsOf(file),
  };
}
