import assert from 'node:assert/strict';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { capped, Playlist, pluck } from './untyped.js';

describe('pluck', () => {
  describe('documented examples', () => {
    it('_.pluck(users, function (user) { return user.age; }) gives [36, 41]', () => {
      const users = [
        { name: 'Ada', age: 36 },
        { name: 'Alan', age: 41 },
      ];

      assert.deepEqual(
        pluck(users, function (user) {
          return user.age;
        }),
        [36, 41],
      );
    });
  });

  it('returns the pluck', () => {
    const list = [[], []];
    const otherList = [[], []];
    const thirdList = [list, otherList];
    const pick = vi.fn().mockReturnValue('pick-result-1');

    const result = pluck(thirdList, pick);

    assert.deepEqual(result, ['pick-result-1', 'pick-result-1']);
    expect(pick.mock.calls).toEqual([
      [list, 0, thirdList],
      [otherList, 1, thirdList],
    ]);
  });
});

describe('capped', () => {
  describe('contract', () => {
    it('capped ensures $result <= limit', () => {
      assert.ok(capped(3) <= 3);
    });
  });
});

describe('Playlist', () => {
  let playlist;

  beforeEach(() => {
    playlist = new Playlist();
  });

  describe('add', () => {
    it('adds the track', () => {
      const result = playlist.add('Intro');

      assert.equal(result, 1);
      assert.equal(playlist.hasNext(), true);
    });

    it('returns 3 after 3 earlier calls and remove', () => {
      for (let count = 0; count < 3; count++) {
        playlist.add('Intro');
      }
      playlist.remove(2);

      assert.equal(playlist.add('Intro'), 3);
    });
  });

  describe('remove', () => {
    it('removes the index', () => {
      assert.doesNotThrow(() => playlist.remove(2));
    });
  });

  describe('has', () => {
    it('returns true after add with the same track', () => {
      playlist.add('track-1');

      assert.equal(playlist.has('track-1'), true);
    });

    it('returns false when track differs from the earlier track', () => {
      playlist.add('track-1');

      assert.equal(playlist.has('track-2'), false);
    });
  });

  describe('next', () => {
    it('returns the next after add', () => {
      playlist.add('Intro');

      const result = playlist.next();

      assert.equal(result, 'Intro');
      assert.equal(playlist.hasNext(), false);
    });

    it('returns undefined after an earlier call', () => {
      playlist.add('Intro');
      playlist.next();

      assert.equal(playlist.next(), undefined);
    });
  });

  describe('documented examples', () => {
    it("playlist.add('Intro') gives 1", () => {
      assert.equal(playlist.add('Intro'), 1);
    });
  });

  describe('as an iterator', () => {
    it('gives an item for as long as hasNext is true, with no items', () => {
      assert.equal(playlist.hasNext(), false);
    });

    it('gives an item for as long as hasNext is true, with one item', () => {
      playlist.add('track');

      assert.equal(playlist.hasNext(), true);
      assert.doesNotThrow(() => playlist.next());
      assert.equal(playlist.hasNext(), false);
    });

    it('gives the same answer when asked again, with one item', () => {
      playlist.add('track');

      for (let turn = 0; turn < 4; turn++) {
        assert.equal(playlist.hasNext(), true);
      }
    });

    it('stays at its end, with one item', () => {
      playlist.add('track');
      playlist.next();

      for (let turn = 0; turn < 4; turn++) {
        assert.equal(playlist.hasNext(), false);
      }
    });

    it('gives an item for as long as hasNext is true, with several items', () => {
      playlist.add('track');
      playlist.add('other-track');
      playlist.add('Intro');

      for (let turn = 0; turn < 3; turn++) {
        assert.equal(playlist.hasNext(), true);
        assert.doesNotThrow(() => playlist.next());
      }
      assert.equal(playlist.hasNext(), false);
    });
  });
});
