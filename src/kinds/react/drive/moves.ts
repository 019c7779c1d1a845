import { sampleNumbers, sampleStrings } from '../../../model/samples';
import { allows, arityOf, COMMON, type Primitive, type Signature } from '../../../model/shape';
import { literal, type Value } from '../../../model/value';
import type { Search } from '../../../search/search';
import { keyOfQuery, nameOfQuery } from '../model/screen';
import type { View } from '../model/view';
import { actionsOf, argumentsOf, entriesOf, type Action, type ActionStep } from '../model/view-test';
import type { Inputs } from './inputs';
import type { Control } from './page';
import type { Run } from './stage';

const NO_ARGUMENTS: Signature = { parameters: [], returns: COMMON.void };
const TEXTS: Record<string, string> = {
  email: sampleStrings('email')[0]!,
  password: sampleStrings('password')[0]!,
  url: sampleStrings('url')[0]!,
  tel: sampleStrings('phone')[0]!,
  date: '2024-01-15',
  time: '09:30',
};

/** What an action is called in a title, and in a note if it hangs. */
export function phraseOf(action: Action): string {
  switch (action.does) {
    case 'press':
      return `pressing ${action.key}`;
    case 'tab':
      return 'leaving the field';
    case 'dispatch':
      return `a ${action.type} event`;
    case 'call':
      return typeof action.key === 'string' ? action.key : 'calling its function';
    case 'advance':
      return `${action.ms} ms`;
    case 'rerender':
      return typeof action.changes === 'string' ? `a change of ${action.changes}` : 'a change of its argument';
    case 'unmount':
      return 'unmounting';
    case 'selectOptions':
      return `selecting "${action.option}"`;
    default: {
      const verbs = {
        click: 'clicking',
        dblClick: 'double-clicking',
        hover: 'pointing at',
        unhover: 'leaving',
        type: 'typing in',
        clear: 'clearing',
      };
      return `${verbs[action.does]} ${nameOfQuery(action.target)}`;
    }
  }
}

function otherThan(value: Primitive, name: string): Primitive {
  if (typeof value === 'boolean') return !value;
  return typeof value === 'number' ? value * 2 || 1 : sampleStrings(name).find((text) => text !== value);
}

/** Lists what a user, or the caller of a hook, can do next. A move is one step, or the several that fill in a form. */
export class Moves {
  constructor(
    private readonly search: Search,
    private readonly view: View,
    private readonly inputs: Inputs,
  ) {}

  after(run: Run): ActionStep[][] {
    const last = actionsOf(run.scenario).at(-1)?.action;
    if (last?.does === 'unmount') return [];
    const moves = [
      ...(this.view.form === 'hook' ? this.calls() : this.ofUser(run, last)),
      ...this.ofSurroundings(run).map((action) => [this.step(action)]),
      ...this.rerenders(run).map((step) => [step]),
    ];
    const on = run.scenario.steps[0]!.id;
    return moves
      .filter((steps) => !steps.some(({ member }) => this.search.plan.banned.includes(member!)))
      .map((steps) => steps.map((step) => ({ ...step, on })));
  }

  step(action: Action, args: Value[] = [], signature = NO_ARGUMENTS): ActionStep {
    return { kind: 'method', id: this.search.maker.newId(), on: 0, member: phraseOf(action), action, args, signature };
  }

  private stepWith(action: Action, name: string, value: Value): ActionStep {
    const parameters = [{ name, shape: value.slot, optional: false, rest: false }];
    return this.step(action, [value], { ...NO_ARGUMENTS, parameters });
  }

  private calls(): ActionStep[][] {
    return this.view.functions.map(({ key, signature }) => {
      const args = signature.parameters
        .slice(0, arityOf(signature))
        .map(({ shape, name }) => this.inputs.make(shape, name));
      return [this.step({ does: 'call', key }, args, signature)];
    });
  }

  private typing({ query, type = 'text', label }: Control): ActionStep {
    const text = type === 'number' ? String(sampleNumbers(label)[0]) : (TEXTS[type] ?? sampleStrings(label)[0]);
    return this.stepWith({ does: 'type', target: query }, label, literal(text, COMMON.string));
  }

  private ofUser({ session, scenario }: Run, last: Action | undefined): ActionStep[][] {
    const { controls } = session.page;
    const handles = (handler: RegExp): boolean => this.view.clues.handlers.some((name) => handler.test(name));
    const typedIn = actionsOf(scenario).flatMap(({ action }) =>
      action.does === 'type' ? [keyOfQuery(action.target)] : [],
    );
    const fields = controls.filter(({ use, query }) => use === 'type' && !typedIn.includes(keyOfQuery(query)));
    // A link leads where its address says, which is asserted without a click.
    const clicked = controls.filter(({ use, role }) => use === 'click' && (role !== 'link' || handles(/^onClick$/)));
    const on = (does: 'click' | 'dblClick' | 'hover' | 'clear', all: Control[]): ActionStep[][] =>
      all.map(({ query }) => [this.step({ does, target: query })]);
    const choices = (control: Control): ActionStep[] =>
      control.options.slice(0, 2).map((option) => this.step({ does: 'selectOptions', target: control.query, option }));
    const filling = (): ActionStep[] =>
      controls
        .filter(({ isEmpty }) => isEmpty)
        .flatMap((each) => (fields.includes(each) ? this.typing(each) : choices(each).slice(0, 1)));
    const buttons = clicked.filter(({ role }) => role === 'button');
    const submitting = buttons.filter(({ type }) => type === 'submit');
    const isFilled = filling().length === 0;
    const enders = isFilled ? [] : on('click', submitting.length > 0 ? submitting : buttons.slice(0, 2));
    // A form without a button is sent by Enter, and one whose button is disabled shows it once it is filled in.
    const otherEnders =
      isFilled || submitting.length > 0
        ? []
        : [[], ...(handles(/^on(Submit|Key)/) ? [[this.step({ does: 'press', key: 'Enter' })]] : [])];
    return [
      ...[...enders, ...otherEnders].map((end) => [...filling(), ...end]),
      ...on('click', clicked),
      ...fields.map((field) => [this.typing(field)]),
      ...on(
        'clear',
        fields.filter(({ isEmpty }) => !isEmpty),
      ),
      ...controls.flatMap(choices).map((step) => [step]),
      ...(handles(/^onDoubleClick$/) ? on('dblClick', clicked) : []),
      ...(handles(/^on(Mouse|Pointer)(Enter|Over)$/) ? on('hover', controls) : []),
      ...(last?.does === 'hover' ? [[this.step({ ...last, does: 'unhover' })]] : []),
      ...(handles(/^on(Blur|Focus|KeyDown)$/) ? [[this.step({ does: 'tab' })]] : []),
    ];
  }

  private ofSurroundings({ session: { nextDelay } }: Run): Action[] {
    const { clues, uses, setUp } = this.view;
    const keys = setUp.hasUser ? clues.keys : [];
    const events = clues.events.filter(({ type }) => keys.length === 0 || !type.startsWith('key'));
    // Timers without delay have moved the clock by a millisecond or two.
    const ms =
      nextDelay !== undefined && nextDelay > 20 && nextDelay % 10 > 5 ? Math.ceil(nextDelay / 10) * 10 : nextDelay;
    return [
      ...(uses.timers && ms !== undefined ? [{ does: 'advance', ms } as const] : []),
      ...keys.map((key): Action => ({ does: 'press', key })),
      ...events.map(({ target, type }): Action => ({ does: 'dispatch', on: target, type })),
      ...(this.hasEffects && !setUp.helper ? [{ does: 'unmount' } as const] : []),
    ];
  }

  private rerenders({ scenario }: Run): ActionStep[] {
    const { form, signature, setUp, isAsync } = this.view;
    const hasChanged = actionsOf(scenario).some(({ action }) => action.does === 'rerender');
    if (!this.hasEffects || setUp.helper || isAsync || hasChanged) return [];
    const args = argumentsOf(scenario);
    const places: [string | number, Value][] =
      form === 'hook' ? [...args.entries()].slice(0, 1) : [...entriesOf(args[0])];
    return places.flatMap(([changes, value]) => {
      const name = typeof changes === 'string' ? changes : signature.parameters[changes + 1]!.name;
      const other =
        value.kind === 'literal' && this.view.clues.watched.includes(name) ? otherThan(value.value, name) : undefined;
      const fits = other !== undefined && allows(this.search.file.shapes, value.slot, other);
      return fits ? [this.stepWith({ does: 'rerender', changes }, name, literal(other, value.slot))] : [];
    });
  }

  private get hasEffects(): boolean {
    return this.view.clues.words.some((word) =>
      /^(use(Layout)?Effect|useSyncExternalStore|componentWillUnmount)$/.test(word),
    );
  }
}
