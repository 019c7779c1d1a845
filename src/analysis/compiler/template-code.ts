import { ts } from 'ts-morph';
import { camelized, type Directive, type TemplateNode } from '../../project/files/template';
import { isValueName, visitAll } from './symbols';

/** The globals that a template can name. */
const GLOBALS =
  /^(undefined|Infinity|NaN|is(Finite|NaN)|parse(Float|Int)|(de|en)codeURI(Component)?|Math|Number|Date|Array|Object|Boolean|String|RegExp|Map|Set|JSON|Intl|BigInt|console|Error|Symbol|__each)$/;

function parse(code: string): ts.SourceFile {
  return ts.createSourceFile('', code, ts.ScriptTarget.Latest, true, ts.ScriptKind.TS);
}

/** What has a syntax error is left for the runner to report, at its place in the template. */
function ifSound(code: string, otherwise = ''): string {
  return (parse(code) as { parseDiagnostics?: unknown[] }).parseDiagnostics?.length ? otherwise : code;
}

function statementOf({ name, argument, code }: Directive): string {
  if (!code) return name === 'bind' && argument !== '' ? ifSound(`(${camelized(argument)});`) : '';
  if (name === 'on') return ifSound(`($event) => {\n${code.text}\n};`);
  return /^(if|else-if|show)$/.test(name) ? ifSound(`if (${code.text}) {}`) : ifSound(`(${code.text});`);
}

function codeOf(nodes: readonly TemplateNode[], imports: readonly string[]): string {
  const statements = nodes.map((node) => {
    if (node.is !== 'element') return node.is === 'value' ? ifSound(`(${node.code.text});`) : '';
    const { tag, directives, children } = node;
    const [loop, slot] = ['for', 'slot'].map((name) => directives.find((each) => each.name === name));
    const component = camelized(tag, true);
    const isImported = tag !== tag.toLowerCase() || tag.includes('-') ? imports.includes(component) : false;
    const inner = codeOf(children, imports);
    const own = [
      isImported ? `${component};` : '',
      ...directives.filter((each) => each !== loop).map(statementOf),
      slot?.binds && ifSound(`(${slot.binds}) => {};`) ? `(${slot.binds}) => {\n${inner}\n};` : inner,
    ].join('\n');
    const head = loop?.code && `__each(${loop.code.text}, (${loop.binds ?? ''}) => {`;
    return head && ifSound(`${head}});`) ? `${head}\n${own}\n});` : own;
  });
  return statements.filter((each) => each.trim()).join('\n');
}

/** The code of a template as statements, and the names that they read. `imports` are those that a tag may stand for. */
export function templateStatements(
  nodes: readonly TemplateNode[],
  imports: readonly string[],
): { code: string; names: string[] } {
  const code = codeOf(nodes, imports);
  const names = new Set<string>();
  visitAll(parse(code), (node) => {
    if (isValueName(node) && !GLOBALS.test(node.text) && !ts.findAncestor(node, ts.isTypeNode)) names.add(node.text);
  });
  return { code, names: [...names] };
}
