import type { ReportingDescriptor } from 'sarif';
import type { Finding } from '../model/test/finding';
import { learnMore } from '../model/trace/recommendation';
import type { RecommendationKind } from '../model/trace/recommendation-kinds';

type Rule = [description: string, help: string];
type OtherKind = 'test-failed' | 'error-outside-test' | 'generation-failed' | 'uncovered-branch' | 'surviving-mutant';

const CLOSE_IT = 'Add the test that the message gives, or one of your own. See docs/check.md.';
const MEND_IT = 'Correct the code, or narrow the type so that it forbids the input. See docs/generation.md#findings.';

const RULES: Record<Finding['kind'] | OtherKind, Rule> = {
  crash: ['The code crashes on input that its types allow.', MEND_IT],
  'unhandled-rejection': ['The code leaves a rejected promise unhandled.', MEND_IT],
  hang: ['The code does not end on input that its types allow.', MEND_IT],
  'broken-contract': [
    'The code breaks a rule that it states, or that its pattern implies.',
    'Correct the code or the rule. See docs/patterns.md.',
  ],
  'malformed-contract': ['A stated rule cannot be read.', 'Correct its text. See docs/patterns.md.'],
  suspicion: [
    'The code does something that is seldom meant.',
    'Check whether it is meant. See docs/generation.md#findings.',
  ],
  accessibility: [
    'A control has no name that a user or a test could find it by.',
    'Give it a label. See docs/react.md.',
  ],
  'test-failed': ['A test fails.', 'Correct the code. If the change is meant, run "uta update --accept".'],
  'error-outside-test': [
    'A test file fails outside its tests, as when it does not load.',
    'Run the file, and correct the error that it shows.',
  ],
  'generation-failed': [
    'A source that needs tests got none.',
    'The message has the cause. See docs/troubleshooting.md.',
  ],
  'uncovered-branch': ['No test takes this branch, or runs this code.', CLOSE_IT],
  'surviving-mutant': ['No test fails when this code is changed.', CLOSE_IT],
};

const RECOMMENDATIONS: Record<RecommendationKind, string> = {
  'failing-import': 'A test file does not load, because an import throws.',
  'unstubbed-call': 'The code calls a mock that has no stub.',
  'outside-call': 'A test reaches the network, files or a process.',
  'mockable-call': 'A test makes a real call that the settings want stubbed.',
  'changed-outcome': 'The code gives another result than a test expects.',
  'no-assertions': 'A test asserts nothing.',
  placeholder: 'A test still has a placeholder for a value.',
  'unused-stub': 'A stub is never called.',
  'mock-not-restored': 'A mock stays in place after its test.',
  'promise-not-awaited': 'A test ends before a promise settles.',
  'open-handle': 'A test leaves a timer or a connection open.',
  'state-left-changed': 'A test leaves shared state changed.',
  'file-left-behind': 'A test leaves a file behind.',
  'real-clock': 'A test depends on the real clock.',
  'real-randomness': 'A test depends on real randomness.',
  'uncovered-code': 'No test runs this code.',
};

/** A stored report of a later version may have kinds that this one does not know. */
export function ruleOf(id: string, tag: string): ReportingDescriptor {
  const title = id.replaceAll('-', ' ').replace(/^./, (first) => first.toUpperCase());
  const advice = Object.entries(RECOMMENDATIONS).map(([kind, text]): [string, Rule] => [
    kind,
    [text, `Apply a quick fix with "uta fix". See ${learnMore(kind as RecommendationKind)}.`],
  ]);
  const [description, help] = new Map([...Object.entries(RULES), ...advice]).get(id) ?? [
    `${title}.`,
    'See the message.',
  ];
  return {
    id,
    shortDescription: { text: title },
    fullDescription: { text: description },
    help: { text: help },
    properties: { tags: [tag] },
  };
}
