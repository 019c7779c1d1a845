import type { CallExpression, Node } from '@babel/types';
import { parseProgram } from '../../instrument/parse';
import { walk } from '../../instrument/walk';
import { applyEdits, type TextEdit } from '../../model/location';
import type { RunnerSetup } from '../../project/project';
import { findTests } from '../outline/find-tests';

const HOOK = /^(before|after)(All|Each)$/;

/** The least time that each test may take, and each hook if that is given. */
export interface Patience {
  testMs: number;
  hookMs?: number;
}

function insertion(at: number, text: string): TextEdit {
  return { start: at, end: at, text };
}

function raised(limit: Node, ms: number): TextEdit[] {
  return [insertion(limit.start!, `Math.max(${ms}, `), insertion(limit.end!, ')')];
}

function editsOf(call: CallExpression, ms: number, runner: RunnerSetup['name']): TextEdit[] {
  const last = call.arguments.at(-1)!;
  const options = call.arguments.find((argument) => argument.type === 'ObjectExpression');
  for (const property of options?.properties ?? []) {
    if (property.type === 'ObjectProperty' && 'name' in property.key && property.key.name === 'timeout')
      return property.shorthand ? [] : raised(property.value, ms);
  }
  // Its tests have no limit but the one that they name.
  if (runner === 'node:test') return [];
  if (options) return [insertion(options.start! + 1, `timeout: ${ms},`)];
  if (runner === 'mocha') return [insertion(call.end!, `?.timeout?.(${ms})`)];
  if (last.type.endsWith('FunctionExpression'))
    return call.arguments.length > 2 ? [] : [insertion(last.end!, `, ${ms}`)];
  return /^(NumericLiteral|BinaryExpression|Identifier)$/.test(last.type) ? raised(last, ms) : [];
}

/** A test file with room for the time that the probes take. A test's own limit overrides all others, in each runner. */
export function withPatience(text: string, file: string, runner: RunnerSetup['name'], patience: Patience): string {
  const ends = new Set(findTests(text, file).flatMap(({ isSuite, end }) => (isSuite ? [] : [end])));
  const edits: TextEdit[] = [];
  walk(parseProgram(text, file), ({ node }) => {
    if (node.type !== 'CallExpression' || node.arguments.length === 0) return true;
    const isHook =
      node.callee.type === 'Identifier' &&
      HOOK.test(node.callee.name) &&
      node.arguments[0]!.type.endsWith('FunctionExpression');
    const ms = ends.has(node.end!) ? patience.testMs : isHook && patience.hookMs;
    if (ms) edits.push(...editsOf(node, Math.ceil(ms), runner));
    return !ms;
  });
  return applyEdits(text, edits);
}
