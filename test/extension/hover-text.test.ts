import { expect, it } from 'vitest';
import type { ExplainedCollaborator } from '../../src/assistant/explain/explain-types';
import { collaboratorsAt, hoverText } from '../../src/extension/hover/hover-text';

const named = (name: string, ...ranges: [number, number][]): ExplainedCollaborator => ({
  name,
  decision: 'stub',
  reason: 'uses files',
  ranges,
});

it('picks the innermost collaborator, and all that share an import', () => {
  const all = [named('outer', [10, 40], [0, 2]), named('inner', [20, 25], [0, 2])];
  const namesAt = (offset: number) => collaboratorsAt(all, offset).map(({ name }) => name);

  expect([1, 5, 12, 22].map(namesAt)).toEqual([['outer', 'inner'], [], ['outer'], ['inner']]);
});

it("takes nothing in the user's text for Markdown", () => {
  const text = hoverText({ ...named('sql`a`\n\n# b'), reason: 'imports [x](y) <b>_z_' });

  expect(text).toContain('`` sql`a` # b `` imports \\[x\\]\\(y\\) \\<b\\>\\_z\\_.');
});
