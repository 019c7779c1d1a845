import type { Files } from '../support/project';
import { generated, webProject } from '../web/projects';

export async function generatedFor(source: string, files: Files = {}) {
  return generated(await webProject('domain', { tools: 'domain', files }), `src/${source}.ts`);
}
