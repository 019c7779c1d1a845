import type { Project } from '../../../project/project';
import { Imports } from '../../../render/file/imports';
import type { Fixture } from '../../../render/kind-printer';
import type { Container } from '../model/container';
import { containerDialect, nestBuilder } from './dialects';

/** The module that tests share: the composition root, with everything that reaches the outside world overridden. */
export function printFixture(project: Project, container: Container): Fixture | undefined {
  const { module: file, name } = container.fixture ?? {};
  if (!file) return undefined;
  const imports = new Imports(project, file);
  const own = { ...container, fixture: undefined };
  const isNest = container.library === 'nest';
  const dialect = containerDialect(imports, own);
  const body = isNest
    ? [`return ${nestBuilder(imports, own, [])};`]
    : [...dialect.build('testContainer', [], 'const '), 'return testContainer;'];
  const isAsync = body.some((line) => line.includes('await '));
  const type = (): string => (isNest ? imports.named('@nestjs/testing', 'TestingModuleBuilder', true) : dialect.type());
  const result = (): string => (isAsync ? `Promise<${type()}>` : type());
  const returns = imports.typed ? `: ${result()}` : '';
  const declaration = `export ${isAsync ? 'async ' : ''}function ${name}()${returns} {\n${body.join('\n')}\n}`;
  const comment = '/** The real wiring, cut off from the outside world. A test adds its own overrides, which win. */';
  return {
    file,
    text: `${[imports.statements().join('\n'), ...imports.helpers()].join('\n\n')}\n\n${comment}\n${declaration}\n`,
  };
}
