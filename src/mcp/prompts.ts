import type { McpServer } from '@modelcontextprotocol/server';
import * as z from 'zod';
import { skillText } from '../assistant/facts/skill';
import { pathTo } from './inputs';

/** Offers the skill to clients that read no skills. */
export function registerPrompts(server: McpServer): void {
  const config = {
    title: 'Write unit tests',
    description:
      'Write or improve the unit tests of one source, until they pass the gate and a reviewer would merge them.',
    argsSchema: z.object({ path: pathTo('The source file') }),
  };
  server.registerPrompt('write_unit_tests', config, ({ path }) => {
    const text = `Write the unit tests of ${JSON.stringify(path)}, with the tools of this server.\n\n${skillText()}`;
    return { messages: [{ role: 'user', content: { type: 'text', text } }] };
  });
}
