import { ts } from 'ts-morph';
import { isStubMethod } from '../../model/words/vocabulary';
import { calledName, findAll, gist, stepsOf, usesIn } from '../editing/syntax';
import { hooksIn, type Block } from '../editing/tests';
import type { Rewrite } from './rewrite';

function assignmentsTo(name: string, root: ts.Node): ts.BinaryExpression[] {
  return findAll(root, ts.isBinaryExpression).filter(
    ({ left, operatorToken }) => operatorToken.kind === ts.SyntaxKind.EqualsToken && left.getText() === name,
  );
}

/** The mock to which a statement gives a lasting answer. */
function stubbedBy(step: ts.Node): string | undefined {
  const call = ts.isExpressionStatement(step) ? step.expression : step;
  if (!ts.isCallExpression(call) || !ts.isPropertyAccessExpression(call.expression)) return undefined;
  const name = calledName(call)!;
  return isStubMethod(name) && !name.endsWith('Once') ? gist(call.expression.expression.getText()) : undefined;
}

function parse(code: string, like: ts.Node): ts.SourceFile {
  return ts.createSourceFile(like.getSourceFile().fileName, code, ts.ScriptTarget.Latest, true);
}

/** Variables and `beforeEach` hooks as the first statements of one test, less the answers that the test replaces. */
function asStatements(setUp: ts.SourceFile, test: ts.SourceFile): string[] | undefined {
  const hooks = hooksIn(setUp, /^beforeEach$/);
  const variables = setUp.statements.filter(ts.isVariableStatement);
  if (variables.length + hooks.length < setUp.statements.length || hooks.some(({ callback }) => callback.modifiers))
    return undefined;
  const declarations = variables.flatMap(({ declarationList }) => [...declarationList.declarations]);
  const replaced = test.statements.flatMap((step) => stubbedBy(step) ?? []);
  const merged = new Set<ts.Node>();
  const steps = hooks
    .flatMap(({ callback }) => stepsOf(callback))
    .flatMap((step) => {
      if (replaced.includes(stubbedBy(step) ?? '')) return [];
      const pattern = ts.isVariableStatement(step) && step.declarationList.declarations[0]!.name;
      if (pattern && ts.isObjectBindingPattern(pattern)) {
        const used = [setUp, test].flatMap(usesIn).map(({ text }) => text);
        const names = pattern.elements.map((each) => each.getText()).filter((name) => used.includes(name));
        return step.getText().replace(pattern.getText(), `{ ${names.join(', ')} }`);
      }
      for (const declaration of declarations.filter(({ initializer }) => !initializer)) {
        const [only, ...others] = [setUp, test].flatMap((each) => assignmentsTo(declaration.name.getText(), each));
        if (only?.parent !== step || others.length > 0) continue;
        merged.add(declaration.parent.parent);
        return `const ${(ts.isNewExpression(only.right) ? declaration.name : declaration).getText()} = ${only.right.getText()};`;
      }
      return step.getText();
    });
  return [...variables.filter((each) => !merged.has(each)).map((each) => each.getText()), ...steps];
}

/** Writes shared set-up into each test, for tests that join others whom it must not touch. False if it cannot be. */
export function carrySetUp(rewrite: Rewrite, setUp: string, tests: Block[]): boolean {
  if (setUp === '') return true;
  const starts = tests.map(({ callback }) => {
    const own = stepsOf(callback).map((step) => rewrite.textOf(step));
    const { body } = callback;
    return ts.isBlock(body) ? asStatements(parse(setUp, body), parse(own.join('\n'), body)) : undefined;
  });
  if (starts.includes(undefined)) return false;
  tests.forEach(({ callback: { body } }, index) => {
    const [opening, given] = /^\{(\s*\/\/ Given)?/.exec(body.getText())!;
    const code = starts[index]!.join('\n');
    if (code) rewrite.insert(body.getStart() + opening.length, `\n${code}${given ? '' : '\n'}`);
  });
  return true;
}
