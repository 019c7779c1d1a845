import { isDeepStrictEqual } from 'node:util';
import { COMMON } from '../../../model/subject/shape';
import {
  descendants,
  errorValue,
  literal,
  type MockValue,
  type ObjectValue,
  type Value,
} from '../../../model/test/value';
import { sampleStrings } from '../../../model/words/samples';
import type { Search } from '../../../search/search';
import { cloneValue } from '../../../search/values/slots';
import { errorsFor } from '../../../search/variations/failure-moves';
import { quoted } from '../model/screen';
import type { View } from '../model/view';
import { entriesOf } from '../model/view-test';
import type { Change } from './change';
import type { Inputs } from './inputs';
import { otherAnswersOf } from './other-answers';
import type { Run } from './stage';

/** What sets an error apart from a plain one. */
function traitOf(error: Value): string {
  if (error.kind !== 'call') return 'something other than an Error';
  const fields = error.callee.name === 'Object' ? [...entriesOf(error.args[1])] : [];
  const [key, value] = fields.at(-1) ?? [];
  if (key === undefined)
    return error.callee.name === 'Error' ? quoted(String(Object(error.args[0]).value)) : error.callee.name;
  return value?.kind === 'literal' && value.value !== true
    ? `${key} ${String(value.value)}`
    : `an error that has ${key}`;
}

/** Lists the other ways in which a stub may answer. */
export class AnswerChanges {
  constructor(
    private readonly search: Search,
    private readonly view: View,
    private readonly inputs: Inputs,
  ) {}

  ofMock(mock: MockValue, name: string, run: Run): Change[] {
    const { execution } = run;
    const isLater = mock.behaviors.some(({ does }) => does === 'resolve' || does === 'look-up');
    // Reading a body seldom fails where the request did not.
    if (!execution.world.mocks.get(mock.id!)?.calls.length || /^(json|text)$/.test(name)) return [];
    if (mock.behaviors[0]?.does === 'reject') return this.ofFailure(mock, run);
    const error = this.search.maker.identified(errorValue(sampleStrings('error')[0]!));
    if (!isLater)
      return otherAnswersOf(this.view, mock, error).map(([is, behavior]) => ({
        value: { ...mock, behaviors: [behavior] },
        sort: 'state',
        state: { is },
      }));
    if (this.inputs.isCache(mock)) return [];
    const pending: Change = {
      value: { ...mock, behaviors: [{ does: 'stay-pending' }] },
      sort: 'state',
      state: { is: 'pending' },
    };
    return [
      ...(this.view.keepsRequests ? [] : [pending]),
      { value: { ...mock, behaviors: [{ does: 'reject', value: error }] }, sort: 'state', state: { is: 'failing' } },
      ...this.ofRefetch(mock, name, run),
    ];
  }

  /** The errors that the code tells from a plain one. */
  private ofFailure(mock: MockValue, { scenario }: Run): Change[] {
    const worded = (this.view.errorMessages ?? []).map((text) => this.search.maker.identified(errorValue(text)));
    return [...errorsFor(this.search, scenario).slice(1), ...worded].map((error) => ({
      value: { ...mock, behaviors: [{ does: 'reject', value: error }] },
      sort: 'hint',
      state: { is: 'failing', trait: traitOf(error) },
    }));
  }

  /** Where the last action repeats a request, another answer shows whether the page takes it. */
  private ofRefetch(mock: MockValue, name: string, { execution, scenario }: Run): Change[] {
    const { calls, steps } = execution.world.mocks.get(mock.id!)!;
    const [first, ...later] = mock.behaviors;
    const step = scenario.steps.length - 1;
    const isRepeated =
      steps.length === 2 && steps[0]! < step && steps[1] === step && isDeepStrictEqual(calls[0], calls[1]);
    if (!isRepeated || first?.does !== 'resolve' || later.length > 0) return [];
    // What `getClient()` gives is a collaborator, and no data that could be newer.
    const isResponse = first.value.kind === 'object' && this.search.file.shapes[first.value.shape]!.name === 'Response';
    if (!isResponse && descendants([first.value]).some(({ kind }) => kind === 'mock')) return [];
    const behaviors = [first, { ...first, value: this.inputs.atTurn(first.value, name, 1) }];
    return [{ value: cloneValue({ ...mock, behaviors }), sort: 'state', state: { is: 'renewed' }, step }];
  }

  ofResponse(response: ObjectValue): Change[] {
    const entries = [
      { key: 'ok', value: literal(false, COMMON.boolean) },
      { key: 'status', value: literal(500, COMMON.number) },
    ];
    const isChecked = response.entries.some(
      ({ key, value }) => key === 'ok' && value.kind === 'literal' && value.value,
    );
    return isChecked
      ? [{ value: { ...response, entries }, member: 'ok', sort: 'state', state: { is: 'server-error' } }]
      : [];
  }
}
