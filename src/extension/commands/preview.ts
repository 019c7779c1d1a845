import type { Commands, Services } from '../services';

export function previewCommands({ preview }: Services): Commands {
  return {
    applyPreview: () => preview.apply(),
    discardPreview: () => preview.close(),
    refreshPreview: () => preview.refresh(),
    showInPreview: (file: string, text?: string) => preview.reveal(file, text),
  };
}
