import type { TempProject } from '../support/project';
import { recordedText, utaOf } from './release';

/** Each runs with `--json` in a fresh copy of the user's project. */
export const QUICK_COMMANDS = [
  'run src/checkout.test.ts --flow --isolate --coverage',
  'routes src/web/router.ts',
  'tested-set --add $FOLDER --remove Money',
  'generate src/missing.ts',
  'generate src/till.ts --seed never',
];

/** These run only with the whole matrix. */
export const SLOW_COMMANDS = [
  'doctor',
  'generate src/till.ts#total --stdout --seed 2 --budget 100 --mocks sinon',
  'generate src/counter.ts --skeleton --out src/draft.test.ts',
  'generate src/counter.ts --line 9 --injection manual',
  'generate src/counter.ts --from src/checkout.test.ts',
  'generate src/till.ts#total --timings',
  'generate docs/tickets.mmd',
  'generate src --report --include till.ts --exclude web --jobs 1 --fresh --author ada',
  'generate src --shard 1/1',
  'run -t ticket --report out --author bob',
  'fix src/checkout.test.ts --apply accept-new-value --dry-run -t tea',
  'fix src/checkout.test.ts --apply mock-it --call Prices.of --no-isolate',
  'routes src/web/router.ts --match /tills/7',
  'contracts',
  'explain src/till.ts',
  'update src/till.ts --dry-run',
  'check src/counter.ts --min 80',
  'verify src/checkout.test.ts',
  'verify src/checkout.test.ts --against src/checkout.test.ts',
  'facts src/till.ts',
  'save-flow src/checkout.test.ts -t ticket --stdout',
];

/** The fields whose values a script would compare with. */
const NAMING_FIELD = /\.(version|kind|status|level|author|label|method|fixes\[]|testedSet\[])$/;

function fieldsOf(name: string, value: unknown): string[] {
  if (Array.isArray(value)) return [`${name}: array`, ...value.flatMap((each) => fieldsOf(`${name}[]`, each))];
  if (value && typeof value === 'object')
    return Object.entries(value).flatMap(([key, each]) => fieldsOf(`${name}.${key}`, each));
  return [NAMING_FIELD.test(name) ? `${name} = ${JSON.stringify(value)}` : `${name}: ${typeof value}`];
}

/** Runs a command, and gives its exit status and the fields of its JSON, one fact a line. */
export async function outcomeOf(build: string, project: TempProject, command: string): Promise<string[]> {
  const { status, stdout } = await utaOf(build, project.root, [...command.split(' '), '--json']);
  return [`exits with ${status}`, ...new Set(stdout ? fieldsOf('', JSON.parse(stdout)) : [])];
}

export function recordedOutcomes(version: string): Record<string, string[]> {
  return JSON.parse(recordedText(version, 'outcomes.json'));
}

export function missingFrom(present: string[], recorded: string[]): string[] {
  return recorded.filter((fact) => !present.includes(fact));
}
