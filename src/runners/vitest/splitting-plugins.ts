import type { TestProject } from 'vitest/node';

/** These make several modules of one source, each loaded anew from the disk and so without probes. */
const SPLITS_SOURCES = /code-splitter/;

/** Keeps such plugins from the files that `isProbed`. */
export function keepWhole({ vite }: TestProject, isProbed: (id: string) => boolean): void {
  for (const plugin of vite.config.plugins) {
    const { name, transform } = plugin;
    if (!transform || !SPLITS_SOURCES.test(name)) continue;
    const hook = typeof transform === 'function' ? { handler: transform } : transform;
    plugin.transform = {
      ...hook,
      handler(code, id, options) {
        return isProbed(id) ? null : hook.handler.call(this, code, id, options);
      },
    };
  }
}
