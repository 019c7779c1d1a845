import type { TestCase } from '../../../model/test/test-case';
import { declareVariable, type KindPrinter } from '../../../render/kind-printer';
import { CONTAINER_KIND, hooksOf, isInitialisedFor, type Container } from '../model/container';
import { ContainerBuild } from './container-build';
import { containerDialect } from './dialects';
import { printFixture } from './fixture';

/** NestJS runs initialisers only when told to; the other libraries do so by themselves. */
function needsInitCall(container: Container, { scenario }: TestCase): boolean {
  const hasInitialisers = container.providers.some((each) => hooksOf(container, each).initialisers.length > 0);
  return container.library === 'nest' && hasInitialisers && isInitialisedFor(container, scenario.steps);
}

export const containerPrinter: KindPrinter<Container> = {
  name: CONTAINER_KIND,
  fixture: (container, project) => printFixture(project, container),
  suite(container, plan) {
    const { variable, scope } = plan;
    const holder =
      container.library === 'nest' ? scope.declare('moduleRef') : scope.declare('container', 'testContainer');
    const build = new ContainerBuild(container, plan, (imports, doubles) => {
      const library = containerDialect(imports, container);
      return [...library.build(holder, doubles, ''), `${variable} = ${library.resolve(holder)};`];
    });
    return {
      closes: true,
      setUp(context) {
        const { dialect, mayBeUnbuilt, subjectType } = context;
        const library = containerDialect(dialect.imports, container);
        return {
          helpers: build.helpers(context),
          declarations: [
            ...declareVariable(dialect, holder, library.type),
            ...declareVariable(dialect, variable, subjectType),
          ],
          after: library.close(mayBeUnbuilt ? `${holder}?` : holder),
        };
      },
      construction(context) {
        const init = needsInitCall(container, context.test) ? [`await ${holder}.init();`] : [];
        context.values.statements.push(...build.statements(context), ...init);
      },
    };
  },
};
