import { isCode } from '../../../model/subject/sites';
import type { Subject } from '../../../model/subject/subject';
import type { OwnTests, SubjectDriver } from '../../../search/kind-driver';
import type { Search } from '../../../search/search';
import type { View } from '../model/view';
import { unnamedControls } from './accessibility';
import type { Draft } from './drafts';
import { Exploration } from './exploration';
import { MutantHunt } from './mutants';
import { Pages } from './pages';
import { Selection } from './selection';
import { addRecoveries, addSilences } from './silences';
import { Stage } from './stage';
import { testOf } from './test-case';
import { thinned } from './thinning';
import type { Toolkit } from './toolkit';
import { UNPROBED_GOALS } from './unprobed';
import { conditionsOf, type Visit } from './visit';

/** The goals that tests are wanted for, without those in the code of the file's other subjects. */
function goalsOf({ sites, file, plan }: Search, subject: number, reached: ReadonlySet<number>): number[] {
  const isIn = ({ range: [start, end] }: { range: [number, number] }, goal: number): boolean =>
    start <= sites.goals[goal]!.offset && sites.goals[goal]!.offset < end;
  const isOwn = (goal: number): boolean =>
    isIn(file.subjects[subject]!, goal) || !file.subjects.some((other) => isIn(other, goal));
  return (plan.wanted ?? [...sites.goals.keys()]).filter((goal) => !reached.has(goal) && isOwn(goal));
}

/** What is rendered comes before what is done, and the ordinary before its variations. */
function inReadingOrder(drafts: readonly Draft[], visits: readonly Visit[]): Draft[] {
  const deedOf = ({ moves }: Visit): string => moves.at(-1)?.move.deed ?? '';
  const deeds = visits.map(deedOf);
  return drafts.toSorted(
    ({ visit: a }, { visit: b }) =>
      deeds.indexOf(deedOf(a)) - deeds.indexOf(deedOf(b)) || conditionsOf(a).length - conditionsOf(b).length,
  );
}

async function findTests(
  search: Search,
  stage: Stage,
  subject: number,
  reached: ReadonlySet<number>,
): Promise<OwnTests> {
  const { view } = stage.equipment;
  const unprobed = stage.equipment.toolkit.unprobed && !search.plan.wanted ? UNPROBED_GOALS : [];
  const goals = [...goalsOf(search, subject, reached), ...unprobed];
  const exploration = new Exploration(search, stage, subject, new Set(goals));
  await exploration.run();
  const { visits } = exploration;
  const selection = new Selection(
    search,
    stage,
    new Set(goals.filter((goal) => goal < 0 || isCode(search.sites.goals[goal]!))),
  );
  await selection.choose(exploration);
  await selection.addEarly();
  if (!search.plan.wanted) await new MutantHunt(search, stage, selection, visits).run();
  addSilences(selection.drafts);
  addRecoveries(selection.drafts);
  return {
    tests: inReadingOrder(search.plan.wanted ? selection.drafts : thinned(selection.drafts), visits).map((draft) =>
      testOf(view, search.file, draft),
    ),
    obstacle: visits.length === 0 ? exploration.obstacle : undefined,
    remarks: unnamedControls(
      view.clues.bareControls,
      visits.flatMap(({ session }) => session.page.unnamed),
    ),
  };
}

/** Finds the tests of a component or a hook, which the toolkit mounts. */
export function driveView(view: View, { name }: Subject, toolkit: Toolkit): SubjectDriver {
  let stage: Stage;
  return {
    run: (step, context) => stage.run(step, context),
    finish: () => stage.finish(),
    async findTests(search, subject, reached) {
      if (search.plan.banned.includes(name)) return { tests: [], remarks: [] };
      stage = new Stage({ view, toolkit, pages: new Pages(toolkit), executor: search.executor });
      return stage.watching(() => findTests(search, stage, subject, reached));
    },
  };
}
