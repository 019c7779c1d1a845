import { Marks } from '../values/marks';

const FEWEST_TURNS = 3;
const LONGEST_TURN = 2;

export interface Line {
  text: string;
  asserts: boolean;
}

/** Lines that repeat become a loop. */
export function folded(lines: readonly Line[], counter: () => string): Line[] {
  if (lines.length === 0) return [];
  const isSame = (one: Line, other: Line): boolean => Marks.strip(one.text) === Marks.strip(other.text);
  for (let length = 1; length <= LONGEST_TURN; length++) {
    const end = lines.findIndex((line, index) => !isSame(line, lines[index % length]!));
    const turns = Math.floor((end < 0 ? lines.length : end) / length);
    if (turns < FEWEST_TURNS) continue;
    const [name, body] = [counter(), lines.slice(0, length)];
    const text = `for (let ${name} = 0; ${name} < ${turns}; ${name}++) {\n${body.map((line) => line.text).join('\n')}\n}`;
    return [{ text, asserts: body.some((line) => line.asserts) }, ...folded(lines.slice(turns * length), counter)];
  }
  return [lines[0]!, ...folded(lines.slice(1), counter)];
}
