import path from 'node:path';
import { parseJsonc } from '../files/jsonc';
import { readTextFile } from '../files/text-file';
import { settingsFilesOf, type Settings } from './settings';

/** The folder of the settings file that gives a package a section, which is where the section's paths start. */
export function originOfSetting(root: string, section: keyof Settings): string {
  const file = settingsFilesOf(root).findLast((each) => section in parseJsonc(readTextFile(each).text, each));
  return file === undefined ? root : path.dirname(file);
}
