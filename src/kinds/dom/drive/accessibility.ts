import type { Remark } from '../../../model/exchange/search';
import type { BareControl } from '../model/view';
import type { Unnamed } from './page';

const REMEDIES: Record<string, string> = {
  a: 'Give it text or an aria-label.',
  button: 'Give it text or an aria-label.',
};

/** The controls that have no name in the source, and that proved to have none on the page either. */
export function unnamedControls(bare: readonly BareControl[], unnamed: readonly Unnamed[]): Remark[] {
  const isSeen = ({ tag, attributes }: BareControl): boolean =>
    unnamed.some(
      (each) => each.tag === tag && attributes.every(([name, value]) => each.attributes.get(name) === value),
    );
  return bare.filter(isSeen).map(({ tag, line, column }) => ({
    kind: 'accessibility',
    message: `This <${tag}> has no accessible name, so a screen reader cannot say what it is for. ${REMEDIES[tag] ?? 'Give it a <label> or an aria-label.'}`,
    line,
    column,
  }));
}
