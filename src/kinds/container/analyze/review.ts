import type { Generated, Review } from '../../../analysis/kind-analysis';
import { PARAMETER_TYPES } from '../model/container';

const NO_METADATA =
  'The tests are compiled without emitDecoratorMetadata, which injection by type and the validation of DTOs need. ' +
  'Turn it on in tsconfig.json, and where the runner compiles with esbuild, use unplugin-swc.';

/** Says if decorator metadata is lacking. Where no test passed in a container that nobody asked for, falls back to `manual`. */
export function reviewContainer({ injection, options, hasFailed, text, previousText, notes }: Generated): Review {
  const lacksMetadata = hasFailed
    ? !options.emitDecoratorMetadata || notes.some((note) => /TypeInfo|metadata/i.test(note))
    : text.includes(PARAMETER_TYPES) && !previousText?.includes(PARAMETER_TYPES);
  const cause = notes.find((each) => !each.startsWith('No test r')) ?? '';
  const note = `No test passed in a container, so the doubles are passed by hand. ${cause}`.trim();
  return {
    notes: lacksMetadata ? [NO_METADATA] : [],
    retry: hasFailed && injection === undefined ? { injection: 'manual', note } : undefined,
  };
}
