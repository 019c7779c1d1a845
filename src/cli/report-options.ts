import { Option } from 'commander';
import { REPORT_FOLDER } from '../assistant/bulk/bulk-types';

export function authorOption(): Option {
  return new Option('--author <name>', 'list only what belongs to this login, email or full name, or to "me"');
}

export function reportOption(): Option {
  const description = 'measure coverage, and write the page, JSON, SARIF and LCOV to this folder';
  return new Option('--report [folder]', description).preset(REPORT_FOLDER);
}
