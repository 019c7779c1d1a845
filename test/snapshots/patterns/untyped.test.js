import assert from 'node:assert/strict';
import { beforeEach, describe, it, vi } from 'vitest';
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

  it('returns one item', () => {
    const playlist = new Playlist();
    playlist.add('Intro');

    assert.deepEqual(pluck([[]], vi.fn().mockReturnValue(playlist)), [playlist]);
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
    it('returns 1 after next', () => {
      // Given
      playlist.next();

      // When
      const result = playlist.add('Intro');

      // Then
      assert.equal(result, 1);
      assert.equal(playlist.hasNext(), true);
    });
  });

  describe('remove', () => {
    it('makes hasNext() return false after add', () => {
      // Given
      playlist.add('Intro');

      // When
      playlist.remove(0);

      // Then
      assert.equal(playlist.hasNext(), false);
    });
  });

  describe('has', () => {
    it('returns false when the tracks do not contain track', () => {
      assert.equal(playlist.has('track'), false);
    });

    it('returns true when the tracks contain track', () => {
      playlist.add('Intro');

      assert.equal(playlist.has('Intro'), true);
    });
  });

  describe('next', () => {
    it('returns undefined', () => {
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
