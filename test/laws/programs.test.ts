import fc from 'fast-check';
import { beforeAll, expect, it } from 'vitest';
import { generated } from '../generation/support';
import { makeProject } from '../support/project';
import { notices, replay } from './replay';

const INPUTS = [
  { name: 'verified', type: 'boolean', tests: ['verified', '!verified'] },
  { name: 'urgent', type: 'boolean', tests: ['urgent', '!urgent'] },
  { name: 'age', type: 'number', tests: ['age >= 18', 'age < 65'] },
  { name: 'weight', type: 'number', tests: ['weight > 40', 'weight <= 3'] },
  { name: 'plan', type: "'free' | 'team' | 'school'", tests: ["plan === 'team'", "plan !== 'school'"] },
  { name: 'coupon', type: 'string | undefined', tests: ['coupon === undefined', 'coupon !== undefined'] },
];
const FORMS = [
  (a, b, c) => `${a} && ${b} && ${c}`,
  (a, b, c) => `${a} || ${b} || ${c}`,
  (a, b, c) => `${a} && (${b} || ${c})`,
  (a, b, c) => `(${a} && ${b}) || ${c}`,
];

/** Each operand reads an input of its own, so each can decide the outcome alone. */
const programs = fc
  .sample(
    fc.tuple(
      fc.shuffledSubarray(INPUTS, { minLength: 4, maxLength: 4 }),
      fc.array(fc.nat(1), { minLength: 4, maxLength: 4 }),
      fc.constantFrom(...FORMS),
    ),
    { seed: 22, numRuns: 12 },
  )
  .map(([inputs, choices, form], index) => {
    const name = `rule${index}`;
    const operands = inputs.map(({ tests }, at) => tests[choices[at]]);
    const textWith = ([guard, ...rest]: string[]) =>
      `export function ${name}(${inputs.map((input) => `${input.name}: ${input.type}`).join(', ')}): string {
  if (${guard}) throw new Error('refused');
  if (${form(...rest)}) return 'granted';
  return 'deferred';
}
`;
    return { name, names: inputs.map((input) => input.name), operands, textWith };
  });

const sourceWith = (changed?: (typeof programs)[number], operands = changed?.operands) =>
  programs.map((each) => each.textWith(each === changed ? operands : each.operands)).join('\n');

let tests: string;
let calls: { program: (typeof programs)[number]; title: string; args: unknown[]; usual: unknown[] }[];

beforeAll(async () => {
  tests = (await generated(makeProject({ 'src/rules.ts': sourceWith() }), 'src/rules.ts')).text;
  calls = [];
  await replay(tests, sourceWith(), ([name, title], real) => ({
    [name]: (...args) => {
      const program = programs.find((each) => each.name === name)!;
      calls.push({ program, title, args, usual: calls.find((call) => call.program === program)?.args ?? args });
      return real[name](...args);
    },
  }));
});

it('gives each operand a test in which it alone decides, either way', async () => {
  const missed = [];
  for (const program of programs)
    for (const [at, operand] of program.operands.entries())
      for (const forced of ['true', 'false'])
        if (!(await notices(tests, sourceWith(program, program.operands.with(at, forced)))))
          missed.push(`${program.name}: ${operand} is always ${forced}`);

  expect(missed).toEqual([]);
});

it('tests each limit exactly', async () => {
  const missed = [];
  for (const program of programs)
    for (const [at, operand] of program.operands.entries()) {
      const shifted = operand.replace(/([<>])(=?)/, (_, sign, equal) => (equal ? sign : `${sign}=`));
      if (shifted !== operand && !(await notices(tests, sourceWith(program, program.operands.with(at, shifted)))))
        missed.push(`${program.name}: ${shifted}`);
    }

  expect(missed).toEqual([]);
});

it('names in a title the inputs that differ from the baseline, and no others', () => {
  const variations = calls.filter(({ args, usual }) => args !== usual);
  const wrong = variations.filter(({ program, title, args, usual }) =>
    program.names.some((name, at) => title.includes(` ${name} `) === Object.is(args[at], usual[at])),
  );

  expect(variations.length).toBeGreaterThan(programs.length * 3);
  expect(wrong.map(({ title, args }) => [title, args])).toEqual([]);
});

it('fails once the change that its title names last is undone, unless it stands beside a limit or says "still"', async () => {
  const undone = await replay(tests, sourceWith(), ([name, title], real) => {
    const { program, usual } = calls.find((call) => call.program.name === name && call.title === title)!;
    const places = program.names.map((input) => title.lastIndexOf(` ${input} `));
    const last = places.indexOf(Math.max(...places));
    return { [name]: (...args) => real[name](...args.with(last, usual[last])) };
  });
  const claims = undone.filter(({ titles: [name, title] }) => {
    const { args, usual } = calls.find((call) => call.program.name === name && call.title === title)!;
    return args !== usual && !/^still | (exactly|just) /.test(title);
  });

  expect(claims.length).toBeGreaterThan(programs.length);
  expect(claims.filter(({ passes }) => passes).map(({ titles }) => titles.join(' '))).toEqual([]);
});
