import type { Node } from '@babel/types';
import getBindingIdentifiers from '@babel/types/lib/retrievers/getBindingIdentifiers';
import { isComponentFile } from '../model/source-format';
import { SEARCH_GLOBAL } from '../model/subject/sites';
import type { EditedSource } from './edited-source';
import { unwrapped } from './expressions';
import { isFunction } from './site-builder';

/**
 * Lets the search work out a module's constants anew for another environment, which a printed test does by importing
 * the module again: `const MODE = process.env.MODE` becomes `let MODE = derived(() => process.env.MODE, setter)`.
 */
export function addEnvironmentProbes(source: EditedSource): void {
  if (!source.text.includes('process.env') || isComponentFile(source.file)) return;
  const derived = new Set<string>();
  const isDerived = (node: Node): boolean => {
    const text = source.textOf(node);
    return text.includes('process.env') || (text.match(/[\w$]+/g) ?? []).some((word) => derived.has(word));
  };
  const statements = source.program.body.map(
    (each) => (each.type === 'ExportNamedDeclaration' && each.declaration) || each,
  );
  for (const node of statements)
    if (node.type === 'FunctionDeclaration' && node.id && isDerived(node)) derived.add(node.id.name);

  for (const statement of statements) {
    if (statement.type !== 'VariableDeclaration' || statement.declare) continue;
    let isProbed = false;
    for (const { id, init } of statement.declarations) {
      if (!init || !isDerived(init)) continue;
      const names = Object.keys(getBindingIdentifiers(id));
      for (const name of names) derived.add(name);
      // A function reads what it needs when it is called, and whoever holds an exported one must keep the same.
      if (isFunction(unwrapped(init)) || /\b(await|class|require)\b|=>/.test(source.textOf(init))) continue;
      const end = ('typeAnnotation' in id ? id.typeAnnotation?.start : undefined) ?? id.end!;
      const target = source.text.slice(id.start!, end).replace(/\/\/.*|\s+/g, ' ');
      source.wrap(init, `${SEARCH_GLOBAL}.derived(()=>(`, `),(__utaValue)=>{(${target}=__utaValue);})`);
      isProbed = true;
    }
    if (isProbed && statement.kind === 'const')
      source.edits.update(statement.start!, statement.start! + 'const'.length, 'let');
  }
}
