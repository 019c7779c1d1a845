import type { TestCase } from '../../../model/test/test-case';
import { mostCommon } from '../../../render/most-common';
import type { Input } from '../../dom/model/view';
import { inputsOf } from '../../dom/model/view-test';

/** The text that a test gives an input which has a fallback, or else that fallback. */
export function textGiven({ name, fallback }: Input, { scenario }: TestCase): string | undefined {
  const value = inputsOf(scenario).get(name);
  return fallback !== undefined && value?.kind === 'literal' ? String(value.value) : fallback;
}

/** The inputs, each falling back on what most tests give it, so that only the others need say. */
export function withUsualFallbacks(inputs: readonly Input[], tests: readonly TestCase[]): Input[] {
  return inputs.map((input) => {
    const texts = tests.flatMap((test) => textGiven(input, test) ?? []);
    return texts.length > 0 ? { ...input, fallback: mostCommon(texts, String)[0] } : input;
  });
}
