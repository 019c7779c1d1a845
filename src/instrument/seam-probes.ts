import type { Node, Program } from '@babel/types';
import { SEARCH_GLOBAL as PROBE } from '../model/subject/sites';
import { isInMarkup } from './component-code';
import { isCall, isMember } from './expressions';
import { runsOnDemand, type SiteBuilder } from './site-builder';
import type { Path } from './walk';

/** Compilers and bundlers expect to find calls of these as written. */
const SPECIAL_NAMES = /^(require|eval|super|import)\b/;

/** The functions and classes that a file declares for itself, which no test can stub. */
export function ownFunctions(program: Program): Set<string> {
  const declared = program.body.map((statement) => ('declaration' in statement && statement.declaration) || statement);
  return new Set(
    declared.flatMap((node) =>
      (node.type === 'FunctionDeclaration' || node.type === 'ClassDeclaration') && node.id ? [node.id.name] : [],
    ),
  );
}

function calledName(callee: Node): string | undefined {
  const name = isMember(callee) && !callee.computed ? callee.property : callee;
  return name.type === 'Identifier' ? name.name : undefined;
}

/** Whether the function here is called, at once or through `promisify`. */
function isCalled({ parent, key }: Path): boolean {
  const call = parent?.node;
  if (!call || !(isCall(call) || call.type === 'NewExpression')) return key === 'tag';
  return key === 'callee' || calledName(call.callee) === 'promisify';
}

/**
 * Shows the runtime each function that is about to be called, and the object of each method. The runtime knows a seam
 * by the function's identity, so it does not matter by which name or barrel the code came to it.
 */
export function probeSeam({ source }: SiteBuilder, path: Path, own: ReadonlySet<string>): void {
  const { node, parent, key } = path;
  const isOwner = key === 'object' && isCalled(parent!);
  const name =
    isOwner || (node.type === 'Identifier' && isCalled(path)) ? calledName(isOwner ? parent!.node : node) : undefined;
  if (name === undefined || !runsOnDemand(path) || isInMarkup(path)) return;
  const text = source.textOf(node);
  // Parentheses around a part of an optional chain would end its short circuit.
  if (SPECIAL_NAMES.test(text) || text === 'this' || own.has(text) || text.includes('?.')) return;
  source.wrap(node, `(${PROBE}.${isOwner ? 'seamOn' : 'seam'}(`, `,${JSON.stringify(name)}))`);
}
