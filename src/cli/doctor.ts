import path from 'node:path';
import type { Command } from 'commander';
import { doctor } from '../assistant/doctor/doctor';
import type { Check } from '../assistant/doctor/doctor-types';
import { colors } from './colors';
import { perform } from './perform';

function showChecks(checks: Check[]): string {
  const width = Math.max(...checks.map(({ label }) => label.length));
  const rows = checks.map(({ label, text, ok, remedy }) => {
    const passed = remedy ? colors.yellow('!') : colors.green('✓');
    const mark = ok ? passed : colors.red('✗');
    const lines = [text, ...(remedy ? [remedy] : [])].join('\n').replaceAll('\n', `\n${' '.repeat(width + 4)}`);
    return `${mark} ${label.padEnd(width)}  ${lines}`;
  });
  return rows.join('\n');
}

export function addDoctorCommand(program: Command): void {
  program
    .command('doctor')
    .description('say what was detected in a project, and what is missing')
    .argument('[path]', 'a file or folder of the project', '.')
    .option('--json', 'print one JSON object')
    .addHelpText('after', '\nExamples:\n  uta doctor\n  uta doctor packages/api/src/people.service.ts')
    .action((target: string, options: { json?: boolean }) =>
      perform(options.json, async (workspace, task) => {
        const { checks, walls } = await doctor(workspace, { file: path.resolve(target) }, task);
        return { json: { checks, walls }, text: showChecks(checks), failed: checks.some(({ ok }) => !ok) };
      }),
    );
}
