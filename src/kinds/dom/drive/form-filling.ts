import type { Scenario } from '../../../model/test/scenario';
import { fingerprint } from '../../../model/test/value';
import { keyOfQuery } from '../model/screen';
import type { View } from '../model/view';
import { actionsOf } from '../model/view-test';

import { Effects, MINOR } from './effects';
import { type Fact, type Frame, holds, isAlert, isMessage, sightOf } from './facts';
import { followedBy, literalsIn, type Move } from './move';
import { Moves } from './moves';
import type { Control } from './controls';
import type { Run } from './stage';
import { Variations } from './variations';

const MOST_TRIES = 14;
/** What the usual rules of a schema want of a text: a code of digits, a length, mixed characters, a format. */
const TEXTS = [
  '482913',
  'Battery-Staple-7',
  'A text that is long enough for any minimum',
  'grace@example.com',
  'https://example.com',
];

/** Finds the entries with which a form is sent, where its rules refuse the ordinary ones. */
export class FormFilling {
  private readonly known = new Set<string>();

  constructor(
    private readonly view: View,
    private readonly moves: Moves,
    private readonly variations: Variations,
    private readonly play: (scenario: Scenario) => Promise<Run>,
  ) {}

  /** Changes one entry at a time, and keeps each change that brings the page's form further. */
  async learn(page: Run): Promise<void> {
    const form = this.moveAfter(page);
    const key = form && fingerprint([form.deed, form.fills!.map(({ label }) => label)]);
    if (!key || this.known.has(key)) return;
    this.known.add(key);
    const { accepted } = this.moves;
    const before = { texts: new Map(accepted.texts), boxes: new Set(accepted.boxes) };
    const send = (): Promise<Run> =>
      this.play(followedBy(page.scenario, this.moveAfter(page)!.make(literalsIn(page.scenario))));
    let best = await send();
    let queue = this.isRefused(best) ? this.changesFor(best, form.fills!) : [];
    for (let tries = 0; tries < MOST_TRIES && queue.length > 0; tries++) {
      const undo = queue.shift()!();
      const run = await send();
      if (run.failure || !this.isFurther(run, best)) undo();
      else if (!this.isRefused(run)) return;
      else [best, queue] = [run, this.changesFor(run, form.fills!)];
    }
    Object.assign(accepted, before);
  }

  private moveAfter(page: Run): Move | undefined {
    return this.moves.after(page).find(({ fills, condition }) => fills && !condition);
  }

  private complaintsIn(run: Run): Fact[] {
    return [...run.frame.values()].filter(
      (fact) => (isMessage(this.view, fact) || isAlert(fact)) && !holds(fact, this.frameAtStart(run)),
    );
  }

  private frameAtStart({ scenario, session }: Run): Frame {
    const actions = actionsOf(scenario).map(({ action }) => action.does);
    const start = actions.slice(0, actions.lastIndexOf('type')).findLastIndex((does) => does !== 'type') + 1;
    return session.records[start]!.frames.at(-1)!;
  }

  /** It has called nothing, and kept what was typed. */
  private isRefused(run: Run): boolean {
    if (run.failure) return false;
    const effects = new Effects(this.view, run);
    const isQuiet = effects.list().every((fact) => effects.rankOf(fact) >= MINOR);
    return !effects.hasSent && (isQuiet || this.complaintsIn(run).length > 0);
  }

  private isFurther(run: Run, other: Run): boolean {
    const isDeeper = run.execution.covered.length > other.execution.covered.length;
    return !this.isRefused(run) || isDeeper || this.complaintsIn(run).length < this.complaintsIn(other).length;
  }

  /** Each makes one change and returns what takes it back. What the code has compared a text with comes first. */
  private changesFor(run: Run, fields: readonly Control[]): (() => () => void)[] {
    const { texts, boxes } = this.moves.accepted;
    const invalid = this.complaintsIn(run)
      .map(sightOf)
      .flatMap((sight) =>
        sight?.of === 'element' && sight.aspect === 'aria-invalid' ? [keyOfQuery(sight.query)] : [],
      );
    const blamed = fields.filter(({ query }) => invalid.length === 0 || invalid.includes(keyOfQuery(query)));
    const hinted = this.variations
      .of(run)
      .flatMap(({ scenario, step, sort, condition: { topic }, isWrongText }): [string, string][] => {
        const [text] = sort === 'hint' && topic.sort === 'field' && !isWrongText ? scenario().steps[step]!.args : [];
        return text?.kind === 'literal' ? [[topic.name, String(text.value)]] : [];
      });
    const tried = TEXTS.flatMap((text) => blamed.map(({ label }): [string, string] => [label, text]));
    const write =
      ([label, text]: [string, string]) =>
      (): (() => void) => {
        const earlier = texts.get(label);
        texts.set(label, text);
        return () => void (earlier === undefined ? texts.delete(label) : texts.set(label, earlier));
      };
    const tick =
      ({ label }: Control) =>
      (): (() => void) => {
        boxes.add(label);
        return () => void boxes.delete(label);
      };
    const unticked = run.session.page.controls.filter(({ isInForm, isOn }) => isInForm && isOn === false);
    return [...hinted.map(write), ...unticked.map(tick), ...tried.map(write)];
  }
}
