import { parseExpression } from '@babel/parser';
import type { Node, Program, Statement } from '@babel/types';
import { scriptBlocksOf } from '../model/source-format';
import { allNodesOf, templateOf, type Directive, type TemplateCode } from '../project/files/template';
import { walk, type Path } from './walk';

/** The compiler replaces these calls, and moves their arguments out of the component's function. */
const MACRO = /^(define(Props|Emits|Model|Options|Slots|Page|PageMeta)|withDefaults)$/;
/** Attributes that tell the framework what to do, and no test what is shown. */
const BOOKKEEPING = /^(key|ref|is)$/;

/** Stands in the tree for the markup around one expression. */
export const MARKUP: string = 'Markup';
/** The key under which it holds the list of a loop. */
export const LOOPED = 'looped';

/** A node that is not written anywhere, and lies where the code in it does. */
function around({ start, end, loc }: Node, fields: object): Statement {
  return { start, end, loc, ...fields } as Statement;
}

/** Where an expression would stand in plain code, so that it gets the probes of that place. */
const PLACES: Record<'condition' | 'value' | 'look' | 'list' | 'handler', (code: Node) => object> = {
  condition: (test) => ({ code: around(test, { type: 'ConditionalExpression', test }) }),
  value: (body) => ({ code: around(body, { type: 'ArrowFunctionExpression', params: [], body }) }),
  look: (value) => ({ code: around(value, { type: 'JSXAttribute', name: { name: 'class' }, value }) }),
  list: (list) => ({ [LOOPED]: list }),
  // The compiler tells a function or its name from a statement by its form, which a probe around it would change.
  handler: (code) =>
    /^(Identifier|(Optional)?MemberExpression|(Arrow)?FunctionExpression)$/.test(code.type)
      ? { code }
      : PLACES.value(code),
};

function placeOf({ name, argument }: Directive): keyof typeof PLACES | undefined {
  if (/^(if|else-if|show)$/.test(name)) return 'condition';
  if (name === 'for') return 'list';
  if (name === 'on') return argument === '' ? undefined : 'handler';
  if (!/^(bind|text|html)$/.test(name) || BOOKKEEPING.test(argument)) return undefined;
  return /^(\w+-)?(class|style)$/.test(argument) ? 'look' : 'value';
}

function parsed({ text, start }: TemplateCode, source: string): Node | undefined {
  if (start === undefined) return undefined;
  const lines = source.slice(0, start).split('\n');
  const place = { startIndex: start, startLine: lines.length, startColumn: lines.at(-1)!.length };
  try {
    return parseExpression(text, { ...place, plugins: ['typescript'], createParenthesizedExpressions: true });
  } catch {
    // A handler may hold several statements.
    return undefined;
  }
}

function markupOf(text: string, file: string): Statement[] {
  const pieces = allNodesOf(templateOf(text, file)).flatMap((node) => {
    if (node.is === 'element') return node.directives.map((each) => ({ code: each.code, place: placeOf(each) }));
    return node.is === 'value' ? [{ code: node.code, place: 'value' as const }] : [];
  });
  return pieces.flatMap(({ code, place }) => {
    const node = code && place && parsed(code, text);
    return node ? [around(node, { type: MARKUP, ...PLACES[place](node) })] : [];
  });
}

function callsMacro(statement: Statement): boolean {
  let found = false;
  walk(
    statement,
    ({ node, key }) => void (found ||= key === 'callee' && node.type === 'Identifier' && MACRO.test(node.name)),
  );
  return found;
}

/** The compiler moves it out of the component's function, so that a macro can name it. */
function isConstant(statement: Statement): boolean {
  return (
    statement.type === 'VariableDeclaration' &&
    statement.kind === 'const' &&
    statement.declarations.every(({ init }) => init?.type.endsWith('Literal'))
  );
}

/** The program of a component's file as it runs: with the code of its template, and without what only the compiler reads. */
export function asComponent(program: Program, text: string, file: string): Program {
  const setup = scriptBlocksOf(text).find(({ attributes }) => attributes.has('setup'));
  const body = program.body.flatMap((statement): Statement[] => {
    if (statement.type === 'EmptyStatement') return [];
    if (!setup || statement.start! < setup.start || statement.start! >= setup.end) return [statement];
    if (callsMacro(statement) || isConstant(statement)) return [];
    return [{ ...statement, extra: { ...statement.extra, isOfInstance: true } }];
  });
  return { ...program, body: [...body, ...markupOf(text, file)] };
}

/** Whether a statement at the top of the file runs for each instance of its component, and not when the module loads. */
export function isOfInstance({ type, extra }: Node): boolean {
  return type === MARKUP || extra?.isOfInstance === true;
}

export function isInMarkup({ node, parent }: Path): boolean {
  return node.type === MARKUP || (parent !== undefined && isInMarkup(parent));
}
