import type { Node } from '@babel/types';
import { SEARCH_GLOBAL, type Goal, type SiteTable } from '../model/subject/sites';
import { isLoggingCall } from '../model/words/vocabulary';
import { isOfInstance } from './component-code';
import type { EditedSource } from './edited-source';
import type { Path } from './walk';

const FUNCTION =
  /^(FunctionDeclaration|FunctionExpression|ArrowFunctionExpression|ObjectMethod|ClassMethod|ClassPrivateMethod)$/;

export function isFunction(node: Node): boolean {
  return FUNCTION.test(node.type);
}

/** Code that runs as the module loads is over before a mutant can be switched on. */
export function runsOnDemand(path: Path): boolean {
  for (let at: Path | undefined = path.parent; at; at = at.parent) {
    if (
      isFunction(at.node) ||
      isOfInstance(at.node) ||
      (/^Class(Private)?Property$/.test(at.node.type) && !('static' in at.node && at.node.static))
    )
      return true;
  }
  return false;
}

/** Whether the code is in a JSX attribute that holds looks or bookkeeping, which no test should assert. */
function isInUnseenAttribute({ node, parent }: Path): boolean {
  if (node.type === 'JSXAttribute') return /^(\w*[cC]lassName|class|style|sx|css|key)$/.test(String(node.name.name));
  return parent !== undefined && isInUnseenAttribute(parent);
}

/** Numbers the goals, mutants and sites of one file as probes are placed. */
export class SiteBuilder {
  readonly table: SiteTable = { goals: [], mutants: [], sites: [] };

  constructor(readonly source: EditedSource) {}

  goal(
    kind: Goal['kind'],
    node: Node,
    details: Pick<Goal, 'phrase' | 'inLoopHead' | 'opens' | 'isAnswer' | 'isExit' | 'isGuard'> = {},
  ): number {
    const { line, column } = node.loc!.start;
    return this.table.goals.push({ kind, offset: node.start!, line, column: column + 1, ...details }) - 1;
  }

  mutants(path: Path, replacements: readonly string[]): number[] {
    if (!runsOnDemand(path) || isInUnseenAttribute(path)) return [];
    const place = {
      offset: path.node.start!,
      end: path.node.end!,
      line: path.node.loc!.start.line,
      inLogging: this.isInLogging(path),
    };
    return replacements.map((replacement) => this.table.mutants.push({ ...place, replacement }) - 1);
  }

  site(goals: number[], mutants: number[], operator?: string): number {
    return this.table.sites.push({ goals, mutants, operator }) - 1;
  }

  /** Passes an expression through a method of the runtime. */
  through(node: Node, method: string, index?: number): void {
    const parenthesized = node.type === 'SequenceExpression';
    this.source.wrap(
      node,
      ` ${SEARCH_GLOBAL}.${method}(${index === undefined ? '' : `${index},`}${parenthesized ? '(' : ''}`,
      parenthesized ? '))' : ')',
    );
  }

  private isInLogging(path: Path): boolean {
    const call = path.parent?.node;
    if (!call || isFunction(call)) return false;
    const isLogged =
      path.key === 'arguments' && call.type === 'CallExpression' && isLoggingCall(this.source.textOf(call.callee));
    return isLogged || this.isInLogging(path.parent!);
  }

  /** Replaces the first token between two offsets that is not a comment. */
  replaceToken(start: number, end: number, token: string, replacement: string): void {
    const gap = this.source.text
      .slice(start, end)
      .replace(/\/\*[^]*?\*\/|\/\/.*/g, (comment) => ' '.repeat(comment.length));
    const at = start + gap.indexOf(token);
    this.source.edits.update(at, at + token.length, replacement);
  }
}
