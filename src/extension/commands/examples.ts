import { UserError } from '../../assistant/errors';
import { visitFlow, type FlowNode } from '../../assistant/run/run-types';
import type { FlowRow } from '../flow/call-row';
import type { Commands, Services } from '../services';
import { generate } from './generate';

/** How many calls the node's place made before it in its test. */
function turnOf(flow: readonly FlowNode[], { id, site }: FlowNode): number {
  let turn = 0;
  visitFlow(flow, (other) => {
    if (other.id < id && JSON.stringify(other.site) === JSON.stringify(site)) turn += other.repeats ?? 1;
  });
  return turn;
}

export function exampleCommands(services: Services): Commands {
  return {
    makeTestFromCall: ({ data }: FlowRow) => {
      const { node, test, mode } = data ?? {};
      if (!test || !node?.site || !node.declaration)
        throw new UserError('This is no call of a function of the project.', 'Choose one in the flow tree.');
      const call = { site: node.site, turn: turnOf(test.flow, node) };
      const from = { file: test.file, test: test.titles, call, isolate: mode?.isolate };
      return generate(services, { file: node.declaration.file, from });
    },
  };
}
