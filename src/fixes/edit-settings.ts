import { UserError } from '../model/errors';
import type { FileEdits, FixResult, FixTarget } from '../model/trace/fix-offer';
import { readTextFileIfExists } from '../project/files/text-file';
import type { Project } from '../project/project';
import { settingsFile } from '../project/settings/settings';
import { addToListSetting, type ListSetting } from '../project/settings/settings-edits';

type Overlays = Record<string, string>;

export function addToSetting({ root }: Project, overlays: Overlays, setting: ListSetting, item: string): FileEdits[] {
  const file = settingsFile(root);
  const previousText = overlays[file] ?? readTextFileIfExists(file)?.text;
  const edits = addToListSetting(previousText ?? '', setting, item);
  return edits.length > 0 ? [{ file, previousText, edits }] : [];
}

/** The one fix that changes no code, and so needs no compiler. */
export function turnOff(project: Project, overlays: Overlays, { kind }: FixTarget): FixResult {
  if (!kind) throw new UserError('No recommendation was named.', 'Choose one.');
  return {
    files: addToSetting(project, overlays, 'recommendations.off', kind),
    summary: `"${kind}" is turned off in uta.config.json.`,
  };
}
