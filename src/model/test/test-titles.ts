import { escapeRegExp } from '../words/text-patterns';

/** A regular expression for titles joined by spaces. A part that is filled in, as in `adds %i`, `adds $a` or `${a}`, matches anything. */
export function titlePattern(titles: readonly string[]): string {
  const filledIn = /%[sdifjop#$]|\$\{[^}]*\}|\$[\w.]+/;
  return titles
    .map((title) =>
      title
        .split(filledIn)
        .map((part) => escapeRegExp(part).replaceAll('%%', '%%?'))
        .join('[^]*'),
    )
    .join(' ');
}
