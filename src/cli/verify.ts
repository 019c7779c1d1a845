import path from 'node:path';
import { Option, type Command } from 'commander';
import { describeStrength } from '../assistant/check/check-types';
import { counted } from '../assistant/reports/reports';
import { verify } from '../assistant/verify/verify';
import type { Problem, VerifyResult } from '../assistant/verify/verify-types';
import { colors } from './colors';
import { perform, shown } from './perform';
import { section } from './run-text';

interface VerifyOptions {
  since?: string;
  against?: string;
  json?: boolean;
}

const EXAMPLES = `
Examples:
  uta verify src/cart.test.ts                         against the file as it is in HEAD
  uta verify src/cart.test.ts --since origin/main     against the file as the branch found it
  uta verify src/cart.test.ts --against draft.txt     against a copy`;

function placedLine({ file, line, message }: Pick<Problem, 'file' | 'line' | 'message'>, label?: string): string {
  return `  ${shown(file)}:${line} ${label ? `${colors.dim(`[${label}]`)} ` : ''}${message}`;
}

function comparisonLine({ file, earlier }: VerifyResult['files'][number]): string {
  if (earlier === undefined) return `${shown(file)} has no earlier version, so nothing can be lost.`;
  return `${shown(file)} was compared with ${path.isAbsolute(earlier) ? shown(earlier) : earlier}.`;
}

function verifyText(result: VerifyResult): string[] {
  const { files, problems, warnings, gaps, notes, score, results } = result;
  const remarks = warnings.length > 0 ? `, ${counted(warnings.length, 'warning')}` : '';
  return [
    ...section(
      'Problems',
      problems.map((each) => placedLine(each, each.kind)),
    ),
    ...section(
      'Warnings',
      warnings.map((each) => placedLine(each, each.kind)),
    ),
    ...section(
      'Gaps',
      gaps.map((each) => placedLine(each)),
    ),
    ...notes,
    ...files.map(comparisonLine),
    ...(score === undefined ? [] : [describeStrength({ ...result, score })]),
    problems.length > 0
      ? colors.red(`Refused: ${counted(problems.length, 'problem')}${remarks}.`)
      : colors.green(`Verified: ${counted(results.passed, 'test')}, no problem${remarks}.`),
  ];
}

export function addVerifyCommand(program: Command): void {
  program
    .command('verify')
    .description('check that test files compile, pass reliably, stay isolated and lose no branch or mutant')
    .argument('<tests...>', 'test files, or folders of them')
    .option('--since <ref>', 'compare with each file as it was where the branch left this commit (default: HEAD)')
    .addOption(new Option('--against <file>', 'compare one test file with this earlier version').conflicts('since'))
    .option('--json', 'print one JSON object')
    .addHelpText('after', EXAMPLES)
    .action((tests: string[], { since, against, json }: VerifyOptions) =>
      perform(json, async (workspace, task) => {
        const files = tests.map((each) => path.resolve(each));
        const result = await verify(
          workspace,
          { files, since, against: against === undefined ? undefined : path.resolve(against) },
          task,
        );
        return { json: { ...result }, text: verifyText(result).join('\n'), failed: result.problems.length > 0 };
      }),
    );
}
