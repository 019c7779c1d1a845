import { SEARCH_GLOBAL } from '../model/subject/sites';
import type { EditedSource } from './edited-source';
import { walk } from './walk';

const LOOP = /^(For|ForIn|ForOf|While|DoWhile)Statement$/;

export function addLoopProbes(source: EditedSource): void {
  walk(source.program, ({ node, parent, key }) => {
    if (key === 'body' && LOOP.test(parent!.node.type)) source.wrap(node, `{${SEARCH_GLOBAL}.tick();`, '}');
  });
}
