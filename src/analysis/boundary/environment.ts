import fs from 'node:fs';
import path from 'node:path';
import { parseEnv } from 'node:util';
import { ts } from 'ts-morph';
import { MODE_VARIABLE, type PinnedVariable } from '../../model/test/module-mock';
import { likelyKind, sampleNumbers, sampleStrings } from '../../model/words/samples';
import { readTextFile } from '../../project/files/text-file';
import { visitAll } from '../compiler/symbols';
import { outermost } from './timing';

/** Never `.env` itself, which holds secrets. */
const EXAMPLE_FILE = /^\.?env[.-](example|sample|template|dist)|^example\.env$/;
const VARIABLE_NAME = /^[A-Z][A-Z\d]*(_[A-Z\d]+)*$/;
const TAKES_ANY_VALUE = /^(\?\?|\|\||&&|[=!]==?)$/;

export interface VariableRead {
  name: string;
  /** The code has a default for it, or only compares it. */
  isOptional: boolean;
}

function isEnvironment(node: ts.Node): boolean {
  return ts.isPropertyAccessExpression(node) && /^(process|import\.meta)\.env$/.test(node.getText());
}

function copesWithout(read: ts.Node): boolean {
  const node = outermost(read);
  const { parent } = node;
  if (ts.isBinaryExpression(parent)) return TAKES_ANY_VALUE.test(parent.operatorToken.getText());
  if (ts.isPropertyAccessExpression(parent)) return parent.questionDotToken !== undefined;
  if (ts.isCallExpression(parent) && /^(Number|parseInt|parseFloat)$/.test(parent.expression.getText()))
    return copesWithout(parent);
  return ts.isIfStatement(parent) || ts.isConditionalExpression(parent);
}

/** The text in `process.env.NAME === 'text'`, given its `process.env`. */
function comparedText(environment: ts.Node): string | undefined {
  const { parent } = outermost(outermost(environment).parent);
  if (!ts.isBinaryExpression(parent) || !/^[=!]==?$/.test(parent.operatorToken.getText())) return undefined;
  return [parent.left, parent.right].find(ts.isStringLiteralLike)?.text || undefined;
}

/** Code that hands the whole environment to a validator names the variables in a schema or a class nearby. */
function namedInSchemas(file: ts.SourceFile): VariableRead[] {
  const found: VariableRead[] = [];
  visitAll(file, (node) => {
    const isField = ts.isPropertyAssignment(node) || ts.isPropertyDeclaration(node);
    if (isField && VARIABLE_NAME.test(node.name.getText()))
      found.push({ name: node.name.getText(), isOptional: /default|optional/i.test(node.getText()) });
  });
  return found;
}

/** The variables that this very node reads. */
export function variablesReadBy(node: ts.Node): VariableRead[] {
  if (!isEnvironment(node)) return [];
  const { parent } = outermost(node);
  if (ts.isPropertyAccessExpression(parent)) return [{ name: parent.name.text, isOptional: copesWithout(parent) }];
  if (ts.isElementAccessExpression(parent)) {
    const key = parent.argumentExpression;
    if (ts.isStringLiteralLike(key)) return [{ name: key.text, isOptional: copesWithout(parent) }];
    return literalNames(node.getSourceFile());
  }
  if (!ts.isVariableDeclaration(parent) || !ts.isObjectBindingPattern(parent.name))
    return namedInSchemas(node.getSourceFile());
  return parent.name.elements.map((each) => ({
    name: (each.propertyName ?? each.name).getText(),
    isOptional: each.initializer !== undefined,
  }));
}

/** Code that looks variables up by a computed name spells the names out nearby. */
function literalNames(file: ts.SourceFile): VariableRead[] {
  const found: VariableRead[] = [];
  visitAll(file, (node) => {
    if (ts.isStringLiteralLike(node) && VARIABLE_NAME.test(node.text))
      found.push({ name: node.text, isOptional: false });
  });
  return found;
}

export function readsEnvironment(node: ts.Node): boolean {
  const reads = variablesReadBy(node);
  return isEnvironment(node) && (reads.length === 0 || reads.some(({ name }) => name !== MODE_VARIABLE));
}

/** Plausible values for variables: the project's own examples, or else samples by name. */
export class ExampleValues {
  private readonly examples: Partial<Record<string, string>>;

  constructor(root: string) {
    const file = fs
      .readdirSync(root)
      .sort()
      .find((name) => EXAMPLE_FILE.test(name));
    this.examples = file ? { ...parseEnv(readTextFile(path.join(root, file)).text) } : {};
  }

  listed(name: string): string | undefined {
    return this.examples[name] || undefined;
  }

  textFor(name: string): string {
    if (/(^|_)(key|token)$/i.test(name)) return this.listed(name) ?? `test-${name.toLowerCase().replaceAll('_', '-')}`;
    if (/ur[li]$/i.test(name)) return this.listed(name) ?? 'https://example.com';
    return this.listed(name) ?? String(likelyKind(name) === 'number' ? sampleNumbers(name)[0] : sampleStrings(name)[0]);
  }

  /** A value for each variable that a file reads or validates anywhere: the text that it is compared with, if any. */
  forAllIn(file: ts.SourceFile): { name: string; value: string }[] {
    const compared = new Map<string, string | undefined>();
    visitAll(file, (node) => {
      for (const { name } of variablesReadBy(node)) compared.set(name, compared.get(name) ?? comparedText(node));
    });
    return [...compared].map(([name, text]) => ({ name, value: text ?? this.textFor(name) }));
  }

  /** A variable stays unset if every read of it copes with that. */
  pinned(reads: readonly VariableRead[]): PinnedVariable[] {
    return [...new Set(reads.map(({ name }) => name))].sort().map((name) => {
      if (name === MODE_VARIABLE) return { name, value: 'test' };
      const isNeeded = reads.some((read) => read.name === name && !read.isOptional);
      return isNeeded ? { name, value: this.textFor(name) } : { name };
    });
  }
}
