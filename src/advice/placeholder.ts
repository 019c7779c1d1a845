import type { Location } from '../model/location';
import { actualOf } from '../model/test/assertion';
import { offer, type FixOffer } from '../model/trace/fix-offer';
import { placeholdersIn } from '../model/trace/offers';
import type { Recommendation } from '../model/trace/recommendation';
import { showValue } from '../model/trace/recorded';
import { accidentBehind } from './accidents';
import { acceptTarget, lacksStubs } from './changed-outcome';
import { lineTarget, type Evidence } from './evidence';

/** An assertion can take the value that it was given, once the test gets that from real code and stubs. */
function offersForAssertion(evidence: Evidence, at: Location): FixOffer[] {
  const test = evidence.tests.find(
    ({ lastActual }) => lastActual?.site.file === at.file && lastActual.site.line === at.line,
  );
  const actual = test && !lacksStubs(test) ? actualOf(test) : undefined;
  if (!test || actual === undefined || accidentBehind(test, actual)) return [];
  return [
    offer(
      'accept-new-value',
      { ...acceptTarget(evidence, test, test.lastActual!.site), actual },
      showValue(actual, 40),
    ),
  ];
}

export function placeholder(evidence: Evidence): Recommendation[] {
  const { file, lines } = evidence;
  return placeholdersIn(lines).map(({ first, asserts }): Recommendation => {
    const at = { file, line: first + 1, column: lines[first]!.search(/\S/) + 1 };
    const offers = asserts
      ? offersForAssertion(evidence, at)
      : [offer('instantiate', lineTarget(evidence, undefined, at))];
    const message = `This ${asserts ? 'assertion' : 'value'} is still a placeholder.`;
    return { kind: 'placeholder', ...at, message, severity: 'hint', offers };
  });
}
