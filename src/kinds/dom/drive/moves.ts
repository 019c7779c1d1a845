import type { Scenario } from '../../../model/test/scenario';
import { fingerprint } from '../../../model/test/value';
import type { Search } from '../../../search/search';
import { keyOfQuery } from '../model/screen';
import type { View } from '../model/view';
import { actionsOf, argumentsOf, entriesOf, type Action } from '../model/view-test';
import { HookCalls } from './hook-calls';
import type { Inputs } from './inputs';
import { followedBy, plainMove, stepOf, stepWith, type Move } from './move';
import type { Run } from './stage';
import { UserMoves, type Accepted } from './user-moves';

/** Lists all that can happen after a run. */
export class Moves {
  readonly accepted: Accepted = { texts: new Map(), boxes: new Set() };
  /** By the query of each select that shows its options only when it is open. */
  private readonly options = new Map<string, string[]>();

  constructor(
    private readonly search: Search,
    private readonly view: View,
    private readonly inputs: Inputs,
  ) {}

  after(run: Run): Move[] {
    const { search, view, inputs } = this;
    if (actionsOf(run.scenario).at(-1)?.action.does === 'unmount') return [];
    return [
      ...(view.form === 'hook'
        ? new HookCalls(search, view, inputs, run)
        : new UserMoves(search, view, inputs, run, this.options, this.accepted)
      ).list(),
      ...this.ofSurroundings(run).map((action) => plainMove(search, action)),
      ...this.rerenders(run),
    ];
  }

  /** Opens each select of the page that is new, to see what it offers. */
  async learnOptions({ scenario, session }: Run, play: (scenario: Scenario) => Promise<Run>): Promise<void> {
    for (const { query, opens, isDisabled } of session.page.controls) {
      if (!opens || isDisabled || this.options.has(keyOfQuery(query))) continue;
      const opened = await play(followedBy(scenario, [stepOf(this.search, { does: 'click', target: query })]));
      const offered = opened.session.page.controls.filter((each) => each.role === 'option' && !each.isDisabled);
      const names = offered.flatMap(({ query: { name, index } }) => (name && index === undefined ? [name] : []));
      this.options.set(keyOfQuery(query), opened.failure ? [] : names);
    }
  }

  private ofSurroundings({ session: { nextDelay } }: Run): Action[] {
    const { clues, uses, setUp, form, reactsTo, borrowsTimers } = this.view;
    const keys = setUp.hasUser ? clues.keys : [];
    const events = clues.events.filter(({ type }) => keys.length === 0 || !type.startsWith('key'));
    // Timers without delay have moved the clock by a millisecond or two.
    const ms =
      nextDelay !== undefined && nextDelay > 20 && nextDelay % 10 > 5 ? Math.ceil(nextDelay / 10) * 10 : nextDelay;
    return [
      ...(uses.timers && !borrowsTimers && ms !== undefined ? [{ does: 'advance', ms } as const] : []),
      ...(form === 'hook' ? keys : []).flatMap((key) =>
        [undefined, ...clues.modifiers].map((held): Action => ({ does: 'press', key, held })),
      ),
      ...events.map(({ target, type }): Action => ({ does: 'dispatch', on: target, type })),
      ...(reactsTo.unmount ? [{ does: 'unmount' } as const] : []),
    ];
  }

  private rerenders({ scenario }: Run): Move[] {
    const { form, signature, reactsTo, clues, changeable = [] } = this.view;
    const hasChanged = actionsOf(scenario).some(({ action }) => action.does === 'rerender');
    if (!reactsTo.change || hasChanged) return [];
    const args = argumentsOf(scenario);
    const isOpen = (place: string | number): boolean => changeable.includes(place);
    const places =
      form === 'hook' ? [...args.entries()].filter(([at]) => at === 0 || isOpen(at)) : [...entriesOf(args[0])];
    return places.flatMap(([changes, value]): Move[] => {
      const name = typeof changes === 'string' ? changes : signature.parameters[changes + 1]!.name;
      if (!isOpen(changes) && (value.kind !== 'literal' || !clues.watched.includes(name))) return [];
      const other =
        value.kind === 'literal'
          ? this.inputs.fresh(value.slot, name, new Set([value.value]))
          : this.inputs.atTurn(value, name, 1);
      if (fingerprint(other) === fingerprint(value)) return [];
      const action = { does: 'rerender', changes } as const;
      return [{ deed: fingerprint(action), make: () => [stepWith(this.search, action, name, other)] }];
    });
  }
}
