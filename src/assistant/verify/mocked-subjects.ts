import path from 'node:path';
import { ts } from 'ts-morph';
import { resolveModule } from '../../analysis/compiler/import-resolver';
import type { Program } from '../../analysis/compiler/program';
import { resolveAlias } from '../../analysis/compiler/symbols';
import { withoutCasts } from '../../analysis/syntax/casts';
import { calledName, findAll } from '../../fixes/editing/syntax';
import { isStubMethod } from '../../model/words/vocabulary';
import { normalPath } from '../../project/files/paths';
import { placeOfNode } from './candidate';
import type { Warning } from './verify-types';

const MOCKS_MODULE = /^(vi|jest)\.(mock|doMock|unstable_mockModule)$|(^|\.)mock\.module$/;
const MAKES_MOCK = /^((vi|jest|mock)\.fn|sinon\.(stub|fake))\b/;

export function mockedModules({ options }: Program, test: ts.SourceFile): { call: ts.CallExpression; file: string }[] {
  return findAll(test, ts.isCallExpression).flatMap((call) => {
    const [first] = MOCKS_MODULE.test(call.expression.getText()) ? call.arguments : [];
    const [specifier] = first ? findAll(first, ts.isStringLiteralLike) : [];
    const resolved = specifier && resolveModule(specifier.text, test.fileName, options);
    return resolved ? { call, file: normalPath(resolved.resolvedFileName) } : [];
  });
}

/** A spy lets the real code run until it is given an answer, at once or through the variable that holds it. */
function isAnswered(spy: ts.CallExpression): boolean {
  const { parent } = spy;
  if (ts.isPropertyAccessExpression(parent)) return isStubMethod(parent.name.text);
  const holder = ts.isVariableDeclaration(parent) ? parent.name : ts.isBinaryExpression(parent) && parent.left;
  return findAll(spy.getSourceFile(), ts.isPropertyAccessExpression).some(
    ({ expression, name }) => holder && expression.getText() === holder.getText() && isStubMethod(name.text),
  );
}

/** The object and the member whose code a node puts a stub in the place of. */
function replacedBy(node: ts.Node): { owner: ts.Expression; member: string } | undefined {
  if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken) {
    const { left, right } = node;
    const isMock = ts.isPropertyAccessExpression(left) && MAKES_MOCK.test(right.getText());
    return isMock ? { owner: left.expression, member: left.name.text } : undefined;
  }
  if (!ts.isCallExpression(node)) return undefined;
  const [owner, key, implementation] = node.arguments;
  if (!owner || !key || !ts.isStringLiteralLike(key)) return undefined;
  const name = calledName(node) ?? '';
  const replaces = name === 'spyOn' ? isAnswered(node) : /^(stub|replace)$/.test(name);
  return replaces || (name === 'method' && implementation) ? { owner, member: key.text } : undefined;
}

function hasCode(declaration: ts.Declaration): boolean {
  const { body, initializer } = declaration as Partial<
    ts.FunctionDeclaration & Pick<ts.VariableDeclaration, 'initializer'>
  >;
  return body !== undefined || (initializer !== undefined && ts.isFunctionLike(initializer));
}

/** The mocks that replace the code under test: a subject's module, or one of its functions or methods. */
export function mocksOfSubjects(program: Program, test: ts.SourceFile, subjects: readonly string[]): Warning[] {
  const checker = program.compiler.getTypeChecker();
  const warning = (node: ts.Node, what: string): Warning => ({
    kind: 'mocks-subject',
    ...placeOfNode(node),
    message: `This mocks ${what}, which is the code under test. Mock only what it depends on.`,
  });
  const modules = mockedModules(program, test).filter(({ file }) => subjects.includes(file));
  const members = findAll(test, (node) => ts.isCallExpression(node) || ts.isBinaryExpression(node)).flatMap((node) => {
    const { owner, member = '' } = replacedBy(node) ?? {};
    const symbol = owner && checker.getTypeAtLocation(withoutCasts(owner)).getProperty(member);
    const declaration = symbol && resolveAlias(checker, symbol)?.declarations?.find(hasCode);
    const home = declaration && normalPath(declaration.getSourceFile().fileName);
    return home && subjects.includes(home) ? warning(node, `\`${member}\` of ${path.basename(home)}`) : [];
  });
  return [...modules.map(({ call, file }) => warning(call, path.basename(file))), ...members];
}
