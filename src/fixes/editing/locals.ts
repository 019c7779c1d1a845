import { ts } from 'ts-morph';
import { findAll, stepsOf, usesIn, type Callback } from './syntax';
import { hooksOf, scopesOf, type Block } from './tests';

export function namesDeclaredBy(step: ts.Node): string[] {
  if (ts.isFunctionDeclaration(step) || ts.isClassDeclaration(step)) return step.name ? [step.name.text] : [];
  if (!ts.isVariableStatement(step)) return [];
  return step.declarationList.declarations
    .flatMap(({ name }) => findAll(name, ts.isIdentifier))
    .map(({ text }) => text);
}

function needs(step: ts.Node, declaration: ts.Node): boolean {
  const names = namesDeclaredBy(declaration);
  return step !== declaration && usesIn(step).some(({ text }) => names.includes(text));
}

/** The declarations of a body that a statement depends on, in their order: those that only it needs, and those that others need too. */
export function localsOf(statement: ts.Node, callback: Callback): { own: ts.Node[]; shared: ts.Node[] } {
  const steps = stepsOf(callback);
  const needed = [statement];
  for (const step of needed) needed.push(...steps.filter((each) => !needed.includes(each) && needs(step, each)));
  const staying = steps.filter((step) => !needed.includes(step));
  for (const step of staying) staying.push(...needed.filter((each) => !staying.includes(each) && needs(step, each)));
  const declarations = steps.filter((step) => step !== statement && needed.includes(step));
  return {
    own: declarations.filter((step) => !staying.includes(step)),
    shared: declarations.filter((step) => staying.includes(step)),
  };
}

/** A test with the hooks that run before it, and the declarations of its suites and its file that these need. */
export function codeBehind({ call }: Block): ts.Node[] {
  const outer = scopesOf(call).flatMap(({ statements }) => [...statements]);
  const code: ts.Node[] = [call, ...hooksOf(call, /^before/).map((hook) => hook.call)];
  for (const part of code) code.push(...outer.filter((each) => !code.includes(each) && needs(part, each)));
  return code;
}
