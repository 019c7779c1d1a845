import { allows, type FunctionShape } from '../../model/subject/shape';
import { WRONG_TEXT } from '../../model/words/samples';
import type { Case } from '../case';
import type { Search } from '../search';
import { valueIn } from '../values/inputs';
import { cloneScenario } from '../values/slots';
import type { Move } from './move';

/** Each variable that the code reads set, or unset. */
export function* variableMoves({ file }: Search, { scenario, execution }: Case): Generator<Move> {
  const isRead = (name: string): boolean => execution.uses.environment.includes(name);
  const unset = file.environment.filter(
    ({ name }) => isRead(name) && !scenario.environment.some((each) => each.name === name),
  );
  for (const added of [...unset.map((each) => [each]), ...(unset.length > 1 ? [unset] : [])])
    yield {
      scenario: { ...cloneScenario(scenario), environment: [...scenario.environment, ...added] },
      sort: 'ordinary',
    };
  for (const variable of scenario.environment)
    yield {
      scenario: { ...cloneScenario(scenario), environment: scenario.environment.filter((each) => each !== variable) },
      sort: 'edge',
    };
}

/** Another value for each setting of a replaced module that the code reads. */
export function* settingMoves(search: Search, { scenario, execution }: Case): Generator<Move> {
  const { shapes, seams } = search.file;
  for (const { key, role, shape } of seams) {
    if (role !== 'setting' || !execution.seams.has(key) || scenario.stubs.some(({ seam }) => seam === key)) continue;
    const { returns } = (shapes[shape] as FunctionShape).signatures[0]!;
    const flags = [true, false].flatMap((flag) =>
      allows(shapes, returns, WRONG_TEXT) ? [] : (valueIn(shapes, returns, flag) ?? []),
    );
    for (const value of flags.length > 0 ? flags : [undefined]) {
      const mock = { ...search.plainFiller.stub(key), behaviors: value ? [{ does: 'return' as const, value }] : [] };
      const copy = cloneScenario(scenario);
      copy.stubs.push({ seam: key, mock });
      yield { scenario: copy, sort: 'edge' };
    }
  }
}
