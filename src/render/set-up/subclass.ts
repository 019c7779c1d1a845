import type { Parameter, Shapes } from '../../model/subject/shape';
import { plainValue } from '../../model/test/plain-value';
import type { TestCase } from '../../model/test/test-case';
import { typeArgumentsOf, type SuiteContext } from '../body/step-printer';
import type { Dialect } from '../dialects/dialect';
import { Scope } from '../values/scope';
import { printKey, quote } from '../values/syntax';
import { ValuePrinter } from '../values/value-printer';

function publicConstructor(inherited: readonly Parameter[], shapes: Shapes, { imports }: Dialect): string {
  const scope = new Scope();
  const parameters = inherited.map((parameter) => ({ ...parameter, name: scope.declare(parameter.name) }));
  const lastRequired = parameters.findLastIndex((parameter) => !parameter.optional);
  const declared = parameters.map(({ name, shape, rest }, index) => {
    const type = imports.type(shapes[shape]!.type ?? ['unknown']);
    if (rest) return `...${name}: ${/^[\w$.]+$/.test(type) ? type : `(${type})`}[]`;
    return index > lastRequired ? `${name}?: ${type.replace(/ \| undefined$/, '')}` : `${name}: ${type}`;
  });
  return `constructor(${declared.join(', ')}) {\nsuper(${parameters.map(({ name, rest }) => (rest ? `...${name}` : name)).join(', ')});\n}`;
}

/** The smallest subclass that lets these tests make an abstract class and reach its protected methods. */
export function printSubclass(
  { dialect, file, subject, subclass: name }: SuiteContext,
  tests: readonly TestCase[],
): string {
  const { subclass, creators } = subject.instances!;
  const base = dialect.imports.value(subject.reference) + typeArgumentsOf(subject, dialect);
  const used = new Set(
    tests.flatMap(({ scenario, checks }) =>
      [...scenario.steps, ...checks.map(({ observation }) => observation)].map((each) =>
        'member' in each ? each.member : undefined,
      ),
    ),
  );
  const values = new ValuePrinter(dialect, file.shapes, new Scope(dialect.imports.names));
  const modifier = file.marksOverrides ? 'override ' : '';
  const fields = [
    ...subclass!.abstract.map((member) => {
      const value = values.print(plainValue(file.shapes, member.shape, member.name), {
        name: member.name,
        type: () => `${base}[${quote(member.name)}]`,
      });
      const type = member.kind === 'method' && dialect.mocks.exactType?.(`${base}[${quote(member.name)}]`);
      return `${modifier}${member.kind === 'method' ? '' : 'readonly '}${printKey(member.name)}${type ? `: ${type}` : ''} = ${value};`;
    }),
    ...subclass!.exposed
      .filter((member) => used.has(member))
      .map((member) => `declare ${printKey(member)}: ${base}[${quote(member)}];`),
  ];
  const constructor = subclass!.needsConstructor
    ? publicConstructor(creators[0]!.signature.parameters, file.shapes, dialect)
    : '';
  return [
    ...values.statements,
    `class ${name} extends ${base} {\n${[fields.join('\n'), constructor].filter(Boolean).join('\n\n')}\n}`,
  ].join('\n');
}
