import { escapeRegExp } from '../../model/words/text-patterns';
import { Marks } from '../values/marks';
import type { ValuePrinter } from '../values/value-printer';
import type { Example } from './shared-data';

/** The declarations of the examples that `body` names, and the statements for its `beforeEach`. */
export function printExamples(
  examples: readonly Example[],
  body: string,
  values: ValuePrinter,
): { declarations: string[]; before: string[] } {
  const code = Marks.strip(body).replace(/'(\\.|[^'\\])*'/g, '');
  const printed = { declarations: [] as string[], before: [] as string[] };
  for (const { name, model, isRenewed } of examples) {
    if (!new RegExp(`(?<![\\w$]|[^.]\\.)${escapeRegExp(name!)}(?![\\w$:])`).test(code)) continue;
    const { type, text, isCast } = values.example(model, name!);
    if (isRenewed) printed.declarations.push(`let ${name}${type && `: ${type}`};`);
    const statement = isRenewed
      ? `${name} = ${text};`
      : `const ${name}${type && !isCast ? `: ${type}` : ''} = ${text};`;
    printed[isRenewed ? 'before' : 'declarations'].push(...values.statements.splice(0), statement);
  }
  return printed;
}
