import { expect, it } from 'vitest';
import { saveContents } from '../../src/runtime/explore/module-state';

it("puts back a singleton's registry that starts with many entries", () => {
  const entries = Array.from({ length: 40 }, (_, index) => [`codec-${index}`, index]);
  const Codecs = { instance: { byName: new Map(entries) } };
  const restore = saveContents([Codecs]);

  Codecs.instance.byName.set('codec-3', -1);
  restore();

  expect([...Codecs.instance.byName]).toEqual(entries);
});
