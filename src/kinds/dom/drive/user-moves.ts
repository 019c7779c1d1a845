import { COMMON, type Primitive } from '../../../model/subject/shape';
import { fingerprint, literal } from '../../../model/test/value';
import { sampleStrings } from '../../../model/words/samples';
import type { Search } from '../../../search/search';
import { keyOfQuery, textOfQuery } from '../model/screen';
import type { View } from '../model/view';
import { actionsOf, type Action, type ActionStep } from '../model/view-test';
import type { Condition, State } from './conditions';
import type { Inputs } from './inputs';
import { CHOSEN_ITEM } from './lists';
import { literalsIn, plainMove, stepOf, stepWith, type Move } from './move';
import type { Control } from './controls';
import type { Run } from './stage';

const MOST_OPTIONS = 3;
/** Of a form with more entries than `most`, the required are made, or else the `first`. */
const ENTRIES = { most: 10, first: 4 };
/** By the `type` of a field: the name to draw its samples for, or the one text that it takes. */
const SAMPLED = new Map(Object.entries({ email: 'email', password: 'password', url: 'url', tel: 'phone' }));
const FIXED = new Map(Object.entries({ date: '2024-01-15', time: '09:30' }));

const DIGITS = '482913570614';
const REPEATS = /confirm|repeat|again|re-?(enter|type)|verify/i;

type Pointing = 'click' | 'dblClick' | 'hover' | 'clear';

function conditionOn(fields: readonly Control[], state: State): Condition {
  return { topic: { name: fields[0]!.label, sort: fields.length > 1 ? 'form' : 'field' }, state };
}

function worthEntering(entries: Control[]): Control[] {
  if (entries.length <= ENTRIES.most) return entries;
  const required = entries.filter(({ isRequired, isEmpty }) => isRequired && isEmpty);
  return required.length > 0 ? required : entries.filter(({ isEmpty }) => isEmpty).slice(0, ENTRIES.first);
}

/** What a form's rules want, by the labels of its fields: other texts than the ordinary ones, and ticked boxes. */
export interface Accepted {
  texts: Map<string, string>;
  boxes: Set<string>;
}

/** Lists what a user can do on the page that a run ended with. */
export class UserMoves {
  private readonly controls: Control[];
  /** Those that hold nothing that the user has typed. */
  private readonly fields: Control[];
  private readonly last: Action | undefined;

  constructor(
    private readonly search: Search,
    private readonly view: View,
    private readonly inputs: Inputs,
    private readonly run: Run,
    /** By the query of each select that must be opened. */
    private readonly offered: ReadonlyMap<string, readonly string[]>,
    private readonly accepted: Accepted,
  ) {
    const actions = actionsOf(run.scenario).map(({ action }) => action);
    const typedIn = actions.flatMap((action) => (action.does === 'type' ? [keyOfQuery(action.target)] : []));
    this.last = actions.at(-1);
    this.controls = run.session.page.controls.filter(({ isDisabled }) => !isDisabled);
    this.fields = this.controls.filter(
      ({ use, query, isEmpty }) => use === 'type' && (isEmpty || !typedIn.includes(keyOfQuery(query))),
    );
  }

  list(): Move[] {
    const { controls, fields, last, search } = this;
    const on = (does: Pointing, all: Control[]): Move[] =>
      all.map((each) => this.on(each, { does, target: each.query }));
    // A link leads where its address says, which is asserted without a click.
    const clicked = controls.filter(
      (each) =>
        each.use === 'click' &&
        (each.role !== 'link' || this.view.clues.handlesLinks) &&
        this.choices(each).length === 0,
    );
    const filled = fields.filter(({ isEmpty }) => !isEmpty);
    return [
      ...this.entries(),
      ...on('click', clicked),
      ...this.edits(filled),
      ...this.picks(clicked),
      ...fields.flatMap((field) => this.withTexts([field], [], `type ${field.label}`)),
      ...on('clear', filled),
      ...controls.flatMap((control) => this.choices(control).map((action) => this.on(control, action))),
      ...this.presses(),
      ...(this.handles(/^onDoubleClick$/) ? on('dblClick', clicked) : []),
      ...(this.handles(/^on(Mouse|Pointer)(Enter|Over)$/) ? on('hover', controls) : []),
      ...(last?.does === 'hover' ? [plainMove(search, { ...last, does: 'unhover' })] : []),
      ...(this.handles(/^on(Blur|Focus)$/) ? [plainMove(search, { does: 'tab' })] : []),
    ];
  }

  private handles(handler: RegExp): boolean {
    return this.view.clues.handlers.some((name) => handler.test(name));
  }

  private get blanks(): Control[] {
    const hasBlanks = this.fields.some(({ isEmpty }) => isEmpty);
    return this.fields.filter((field) => field.isEmpty || (hasBlanks && this.usualText(field) !== undefined));
  }

  private usualText({ query }: Control): string | undefined {
    return this.view.usualTexts?.[query.locator?.selector ?? ''];
  }

  private get hasSender(): boolean {
    return this.run.session.page.controls.some(({ type, isInForm }) => type === 'submit' && isInForm);
  }

  /** Two items of a list are picked against its order, where a button may then hand them over. */
  private picks(clicked: readonly Control[]): Move[] {
    const family = clicked.find(({ member, isOn }) => member && isOn !== undefined)?.member!.family;
    const [first, second] = clicked.filter(({ member }) => family && member?.family === family);
    const hasButton = this.run.session.page.controls.some(({ role, member }) => role === 'button' && !member);
    if (this.last || !hasButton || first?.isOn !== false || second?.isOn !== false) return [];
    const make = (): ActionStep[] =>
      [second, first].map(({ query }) => stepOf(this.search, { does: 'click', target: query }));
    return [{ deed: `pick ${family}`, make, isOption: true }];
  }

  private on(control: Control, action: Action): Move {
    const { member, query, type, isInForm } = control;
    const isButton = action.does === 'click' && control.role === 'button';
    const move = { ...plainMove(this.search, action), isOption: action.does === 'selectOptions', isButton };
    const blanks = this.blanks.filter((field) => field.isInForm);
    const isUntouched =
      this.controls.every((each) => each.use !== 'type' || each.isEmpty) ||
      blanks.some(({ isRequired, isEmpty }) => isRequired && isEmpty);
    if (type === 'submit' && isInForm && blanks.length > 0 && isUntouched)
      return { ...move, condition: conditionOn(blanks, { is: 'empty' }) };
    if (isInForm && control.isOn !== undefined && !member && this.hasSender) return { ...move, isPartOfForm: true };
    // Controls whose names the file spells out, such as tabs, each have a meaning of their own.
    const isSpelled =
      control.isOn === undefined &&
      query.index === undefined &&
      this.view.clues.texts.includes(textOfQuery(query) ?? '');
    if (!member || isSpelled) return move;
    const family = this.controls.filter((each) => each.member?.family === member.family);
    const chosen = family[CHOSEN_ITEM] ?? family[0];
    return {
      ...move,
      deed: fingerprint({ ...action, target: member.family }),
      isOnItem: true,
      isSpare: control !== chosen,
    };
  }

  private choices({ query, options, opens, text }: Control): Action[] {
    const others = opens ? (this.offered.get(keyOfQuery(query)) ?? []).filter((name) => name !== text) : options;
    return others.slice(0, MOST_OPTIONS).map((option) => ({ does: 'selectOptions', target: query, option, opens }));
  }

  /** A form that comes filled in is sent with one field changed. Its button may be disabled until then. */
  private edits(filled: readonly Control[]): Move[] {
    const sender = this.run.session.page.controls.find(({ type, isInForm }) => type === 'submit' && isInForm);
    if (!sender) return [];
    const click: Action = { does: 'click', target: sender.query };
    return filled
      .filter(({ isInForm }) => isInForm)
      .slice(0, MOST_OPTIONS)
      .map((field) => this.withTexts([field], [], fingerprint([click, field.label]), click)[0]!);
  }

  /** The fields are filled in, and then sent by a button or a key. */
  private entries(): Move[] {
    const { controls, view, run } = this;
    const selected = actionsOf(run.scenario).flatMap(({ action }) =>
      action.does === 'selectOptions' ? keyOfQuery(action.target) : [],
    );
    const offering = controls.filter(
      (each) =>
        this.choices(each).length > 0 &&
        (each.isEmpty || (each.isInForm && !selected.includes(keyOfQuery(each.query)))),
    );
    const entered = worthEntering([...this.blanks, ...offering]);
    const [blanks, selects] = [this.blanks, offering].map((all) => all.filter((each) => entered.includes(each))) as [
      Control[],
      Control[],
    ];
    if (blanks.length === 0 && !selects.some(({ isEmpty }) => isEmpty)) return [];
    // A button may be disabled until the fields are filled in.
    const buttons = run.session.page.controls.filter(({ role, member }) => role === 'button' && !member);
    const submitting = buttons.filter(({ type, isInForm }) => type === 'submit' && isInForm);
    const senders = submitting.length > 0 ? submitting : this.buttonsFor(blanks[0] ?? selects.at(-1)!, buttons);
    const keys = new Set([
      ...(blanks.at(-1)?.hearsKeys ? view.clues.keys : []),
      ...(submitting.length === 0 && this.handles(/^on(Submit|Key)/) ? ['Enter'] : []),
    ]);
    const boxes = controls.filter(({ isInForm, isOn, member }) => isInForm && isOn === false && !member);
    const ticking = ({ query }: Control): Action => ({ does: 'click', target: query });
    const isRequired = ({ label }: Control): boolean => this.accepted.boxes.has(label);
    const chosen = [
      ...selects.flatMap((select) => this.choices(select).slice(0, 1)),
      ...boxes.filter(isRequired).map(ticking),
    ];
    const enders = [
      ...senders.map(({ query }): Action => ({ does: 'click', target: query })),
      ...[...keys].map((key): Action => ({ does: 'press', key })),
    ];
    const [sending] = submitting.length > 0 ? enders : [];
    const ticked = (sending ? boxes.filter((box) => !isRequired(box)).slice(0, MOST_OPTIONS) : []).map((box): Move => ({
      ...this.withTexts(blanks, [...chosen, ticking(box)], fingerprint(sending), sending)[0]!,
      condition: conditionOn([box], { is: 'checked' }),
    }));
    return [
      ...enders.flatMap((ender) => this.withTexts(blanks, chosen, fingerprint(ender), ender)),
      ...ticked,
      ...(submitting.length === 0 && blanks.length > 1 ? this.withTexts(blanks, chosen, 'fill in') : []),
    ];
  }

  /** Those that may take what is entered outside a form. A select alone mostly acts at once, as a filter does. */
  private buttonsFor(entry: Control, buttons: readonly Control[]): Control[] {
    const later = this.run.session.page.controls.slice(this.run.session.page.controls.indexOf(entry) + 1);
    if (entry.use !== 'type') return buttons.filter((button) => button.isDisabled || button === later[0]).slice(0, 2);
    return buttons.toSorted((a, b) => Number(later.includes(b)) - Number(later.includes(a))).slice(0, 2);
  }

  /** With new texts and, for a single field, with what the chosen item of a list already says. */
  private withTexts(fields: readonly Control[], chosen: readonly Action[], deed: string, ender?: Action): Move[] {
    const { search } = this;
    const stepsFor = (textOf: (field: Control) => string): ActionStep[] => [
      ...chosen.map((action) => stepOf(search, action)),
      ...fields.flatMap((field) => [
        ...(field.isEmpty || this.usualText(field) ? [] : [stepOf(search, { does: 'clear', target: field.query })]),
        stepWith(search, { does: 'type', target: field.query }, field.label, literal(textOf(field), COMMON.string)),
      ]),
      ...(ender ? [stepOf(search, ender)] : []),
    ];
    const fresh: Move = {
      deed,
      make: (taken) => stepsFor(this.writer(taken)),
      fills: ender && this.sends(ender) ? [...fields] : undefined,
    };
    const known = fields.length === 1 && fields[0]!.type !== 'number' ? this.knownText() : undefined;
    if (known === undefined || (ender && !this.sends(ender))) return [fresh];
    return [fresh, { deed, make: () => stepsFor(() => known), condition: conditionOn(fields, { is: 'known' }) }];
  }

  /** Whether an action hands over what was typed, unlike a button that only stands beside the field. */
  private sends(action: Action): boolean {
    const isIt = (other: Action): boolean => fingerprint(other) === fingerprint(action);
    const submitting = this.run.session.page.controls.filter(({ type, isInForm }) => type === 'submit' && isInForm);
    const earlier = actionsOf(this.run.scenario).map((step) => step.action);
    return (
      isIt({ does: 'press', key: 'Enter' }) ||
      submitting.some(({ query }) => isIt({ does: 'click', target: query })) ||
      earlier.filter((each, index) => isIt(each) && earlier[index - 1]?.does === 'type').length > 1
    );
  }

  /** Gives each field of a form another text, except one that asks for the last again. */
  private writer(taken: ReadonlySet<Primitive>): (field: Control) => string {
    const written: string[] = [];
    return (field) => {
      const again = REPEATS.test(field.label) ? written.at(-1) : undefined;
      const accepted = this.accepted.texts.get(field.label);
      const isUsed = actionsOf(this.run.scenario).some(({ args }) =>
        args.some((each) => each.kind === 'literal' && each.value === accepted),
      );
      written.push(
        again ??
          (isUsed ? undefined : accepted) ??
          this.usualText(field) ??
          this.textFor(field, new Set([...taken, ...written])),
      );
      return written.at(-1)!;
    };
  }

  private textFor({ type = 'text', label, digits }: Control, taken: ReadonlySet<Primitive>): string {
    if (digits && type !== 'number') return DIGITS.slice(0, digits);
    const name = SAMPLED.get(type) ?? label.replace(/^(new|add|enter|your)( an?| your)? (?=\w)|[\s*:.…]+$/gi, '');
    const value = this.inputs.fresh(COMMON[type === 'number' ? 'number' : 'string'], name, taken);
    return FIXED.get(type) ?? String(value.kind === 'literal' ? value.value : sampleStrings(name)[0]);
  }

  private knownText(): string | undefined {
    const given = [...literalsIn(this.run.scenario)].filter((each): each is string => typeof each === 'string');
    const longestFirst = given.filter(({ length }) => length > 1).toSorted((a, b) => b.length - a.length);
    return this.run.session.page.textsOfChosen.flatMap((text) => longestFirst.filter((each) => text.includes(each)))[0];
  }

  /** Each key that the code names: where the focus is, or else in what listens for keys. */
  private presses(): Move[] {
    const { search, view, controls } = this;
    const listeners = controls.filter(({ hearsKeys }) => hearsKeys);
    const listener =
      listeners.find(({ hasFocus }) => hasFocus) ?? listeners[CHOSEN_ITEM * Number(!!listeners[0]?.member)];
    const isField = listener?.use === 'type';
    const approach =
      listener?.hasFocus === false
        ? [stepOf(search, { does: isField ? 'click' : 'focus', target: listener.query })]
        : [];
    const condition = isField && listener.isEmpty ? conditionOn([listener], { is: 'empty' }) : undefined;
    return view.clues.keys.flatMap((key) =>
      [undefined, ...view.clues.modifiers].map((held) => ({
        ...plainMove(search, { does: 'press', key, held }),
        approach,
        condition,
      })),
    );
  }
}
