/** Something that browsers have and a DOM environment may lack, with a stand-in that does nothing. */
export interface DomGap {
  name: string;
  /** The class whose prototype has it. Without one it is a global. */
  owner?: string;
  /** An expression that is both JavaScript and strict TypeScript. */
  standIn: string;
  /** jsdom has it only to complain that it is not implemented. */
  isHollow?: boolean;
}

const NOTHING = '() => {}';
const OBSERVER = 'class {\nobserve() {}\nunobserve() {}\ndisconnect() {}\n}';
const LISTENING = 'addEventListener() {}, removeEventListener() {}, addListener() {}, removeListener() {}';

export const MEDIA_GAP: DomGap = { name: 'matchMedia', standIn: `() => ({ matches: false, ${LISTENING} })` };
export const MATCHING_MEDIA = `() => ({ matches: true, ${LISTENING} })`;

export const DOM_GAPS: readonly DomGap[] = [
  { name: 'ResizeObserver', standIn: OBSERVER },
  { name: 'IntersectionObserver', standIn: OBSERVER },
  MEDIA_GAP,
  { name: 'scrollTo', standIn: NOTHING, isHollow: true },
  { name: 'hasPointerCapture', owner: 'Element', standIn: '() => false' },
  ...['setPointerCapture', 'releasePointerCapture', 'scrollIntoView', 'scrollTo', 'scrollBy'].map((name) => ({
    name,
    owner: 'Element',
    standIn: NOTHING,
  })),
];

export function keyOfGap({ owner, name }: DomGap): string {
  return owner ? `${owner}.prototype.${name}` : name;
}
