import { beforeEach, describe, expect, it, vi, type Mocked } from 'vitest';
import {
  Account,
  chunk,
  Cinema,
  Countdown,
  Cursor,
  decode,
  Dimmer,
  Emitter,
  encode,
  Envelope,
  Gate,
  NumberHeap,
  Person,
  Point,
  Preferences,
  ScoreMap,
  Stack,
  third,
  WordSet,
  type ThemeRepository,
} from './sound';

const items: string[] = ['banana', 'cherry', 'apple'];

describe('chunk', () => {
  describe('documented examples', () => {
    it('chunk([1, 2, 3], 2) gives [[1, 2], [3]]', () => {
      expect(chunk([1, 2, 3], 2)).toEqual([[1, 2], [3]]);
    });

    it('chunk([], 0) throws', () => {
      expect(() => chunk([], 0)).toThrow();
    });
  });

  it('returns [["banana"], ["cherry"], ["apple"]] when size is exactly 1', () => {
    expect(chunk(items, 1)).toEqual([['banana'], ['cherry'], ['apple']]);
  });

  it('throws RangeError when size is just below 1', () => {
    expect(() => chunk(items, 0)).toThrow(new RangeError('size must be positive'));
  });
});

describe('third', () => {
  it('returns the third', () => {
    expect(third(100)).toBe(33.333333333333336);
  });
});

describe('Person', () => {
  let person: Person;

  beforeEach(() => {
    person = new Person();
  });

  describe('getName', () => {
    it('ignores spaces around the earlier name', () => {
      person.setName(' name ');

      expect(person.getName()).toBe('name');
    });
  });

  describe('setName and getName', () => {
    it('gives back the name that was set', () => {
      person.setName('Ada');
      expect(person.getName()).toBe('Ada');

      person.setName('Grace');
      expect(person.getName()).toBe('Grace');

      person.setName('Alan');
      expect(person.getName()).toBe('Alan');
    });

    it('leaves the age as it was', () => {
      person.setName('Ada');

      expect(person.getAge()).toBe(0);
    });
  });

  describe('setAge and getAge', () => {
    it('gives back the age that was set', () => {
      person.setAge(36);
      expect(person.getAge()).toBe(36);

      person.setAge(18);
      expect(person.getAge()).toBe(18);

      person.setAge(52);
      expect(person.getAge()).toBe(52);
    });

    it('leaves the name as it was', () => {
      person.setAge(36);

      expect(person.getName()).toBe('');
    });
  });
});

describe('Dimmer', () => {
  let dimmer: Dimmer;

  beforeEach(() => {
    dimmer = new Dimmer();
  });

  describe('code', () => {
    it('sets code to "CODE-1"', () => {
      dimmer.code = 'code-1';

      expect(dimmer.code).toBe('CODE-1');
    });
  });

  describe('set and get level', () => {
    it('gives back the level that was set', () => {
      dimmer.level = 1;
      expect(dimmer.level).toBe(1);

      dimmer.level = 0.25;
      expect(dimmer.level).toBe(0.25);

      dimmer.level = 0.75;
      expect(dimmer.level).toBe(0.75);
    });

    it('leaves the code as it was', () => {
      dimmer.level = 0.25;

      expect(dimmer.code).toBe('AA-0000');
    });
  });
});

describe('Preferences', () => {
  let repository: Mocked<Pick<ThemeRepository, 'load' | 'save'>>;
  let preferences: Preferences;

  beforeEach(() => {
    repository = { load: vi.fn(), save: vi.fn() };
    preferences = new Preferences(repository);
  });

  describe('getTheme', () => {
    it('returns the theme', () => {
      repository.load.mockReturnValue('example');

      expect(preferences.getTheme()).toBe('example');
    });
  });

  describe('setTheme', () => {
    it('sets the theme and saves the theme in the repository', () => {
      preferences.setTheme('theme-1');

      expect(repository.save).toHaveBeenCalledExactlyOnceWith('theme-1');
    });
  });
});

describe('WordSet', () => {
  let wordSet: WordSet;

  beforeEach(() => {
    wordSet = new WordSet();
  });

  describe('isEmpty', () => {
    it('returns false after add', () => {
      wordSet.add('word-1');

      expect(wordSet.isEmpty()).toBe(false);
    });
  });

  describe('remove', () => {
    it('removes the word', () => {
      wordSet.add('word');

      wordSet.remove('word');

      expect(wordSet.contains('word')).toBe(false);
      expect(wordSet.size).toBe(0);
    });
  });

  describe('add', () => {
    it('adds the word', () => {
      wordSet.add('word-1');

      expect(wordSet.contains('word-1')).toBe(true);
      expect(wordSet.size).toBe(1);
    });
  });

  describe('contract', () => {
    it('holds along the chain new, add, remove', () => {
      expect(wordSet.isEmpty()).toBe(true);

      wordSet.add('word');
      expect(wordSet.contains('word')).toBe(true);

      wordSet.remove('word');
      expect(wordSet.contains('word')).toBe(false);
      expect(wordSet.size).toBeGreaterThanOrEqual(0);
    });

    it('contains ensures $result === this.words.includes(word)', () => {
      expect(wordSet.contains('word')).toBe(wordSet['words'].includes('word'));
      expect(wordSet.size).toBeGreaterThanOrEqual(0);
    });
  });

  describe('add and remove', () => {
    it('holds an item once it is added', () => {
      wordSet.add('word');

      expect(wordSet.contains('word')).toBe(true);
    });

    it('is as before once the item is removed again', () => {
      wordSet.add('word');
      wordSet.remove('word');

      expect(wordSet.contains('word')).toBe(false);
      expect(wordSet.size).toBe(0);
      expect(wordSet.isEmpty()).toBe(true);
    });

    it('removes only the earlier of two items', () => {
      wordSet.add('word');
      wordSet.add('other-word');
      wordSet.remove('word');

      expect(wordSet.contains('word')).toBe(false);
      expect(wordSet.contains('other-word')).toBe(true);
    });
  });

  describe('as a set', () => {
    it('counts an item that is added twice only once', () => {
      wordSet.add('word');
      wordSet.add('word');

      expect(wordSet.size).toBe(1);
    });
  });
});

describe('Account', () => {
  let account: Account;

  beforeEach(() => {
    account = new Account();
  });

  describe('getBookingCount', () => {
    it('returns the booking count', () => {
      account.deposit(100);
      account.deposit(25);

      const bookingCount = account.getBookingCount();

      expect(bookingCount).toBe(2);
      expect(account.balance).toBe(125);
    });
  });

  describe('deposit', () => {
    it('deposits the amount', () => {
      account.deposit(100);

      expect(account.balance).toBe(100);
      expect(account.getBookingCount()).toBe(1);
    });
  });

  describe('withdraw', () => {
    it('withdraws the amount', () => {
      account.deposit(100);

      account.withdraw(25);

      expect(account.balance).toBe(75);
      expect(account.getBookingCount()).toBe(2);
    });
  });

  describe('contract', () => {
    it('deposit ensures this.balance === $old(this.balance) + amount', () => {
      const oldBalance = account.balance;
      account.deposit(100);

      expect(account.balance).toBe(oldBalance + 100);
    });
  });

  describe('deposit and withdraw', () => {
    it('is as before once withdraw has undone deposit', () => {
      account.deposit(100);
      account.withdraw(100);

      expect(account.balance).toBe(0);
    });
  });
});

describe('Stack', () => {
  let stack: Stack<string>;

  beforeEach(() => {
    stack = new Stack<string>();
  });

  describe('pop', () => {
    it('pops the stack', () => {
      stack.push('apple');

      const result = stack.pop();

      expect(result).toBe('apple');
      expect(stack.size).toBe(0);
    });
  });

  describe('documented examples', () => {
    it('stack.pop() gives 4', () => {
      const result = new Stack();
      result.push(4);

      expect(result.pop()).toBe(4);
    });
  });

  describe('push and pop', () => {
    it('gives the item back, and is then as before', () => {
      stack.push('apple');

      expect(stack.pop()).toBe('apple');
      expect(stack.size).toBe(0);
    });

    it('gives items back last in, first out', () => {
      stack.push('apple');
      stack.push('banana');

      expect(stack.pop()).toBe('banana');
      expect(stack.pop()).toBe('apple');
    });
  });

  describe('a clone', () => {
    it('is equal to the original', () => {
      stack.push('apple');
      const copy = stack.clone();

      expect(copy).toEqual(stack);
      expect(copy.size).toBe(1);
    });

    it('leaves the original as it was when the copy changes', () => {
      stack.push('apple');
      const copy = stack.clone();
      copy.push('banana');

      expect(stack.size).toBe(1);
    });
  });

  describe('as an iterable', () => {
    it('stays done once it is done, with no items', () => {
      const iterator = stack[Symbol.iterator]();

      for (let turn = 0; turn < 10; turn++) {
        expect(iterator.next().done).toBe(true);
      }
    });

    it('stays done once it is done, with one item', () => {
      stack.push('apple');
      const iterator = stack[Symbol.iterator]();

      expect(iterator.next().done).toBe(false);
      for (let turn = 0; turn < 10; turn++) {
        expect(iterator.next().done).toBe(true);
      }
    });

    it('stays done once it is done, with several items', () => {
      stack.push('apple');
      stack.push('banana');
      stack.push('cherry');
      const iterator = stack[Symbol.iterator]();

      for (let turn = 0; turn < 3; turn++) {
        expect(iterator.next().done).toBe(false);
      }
      for (let turn = 0; turn < 10; turn++) {
        expect(iterator.next().done).toBe(true);
      }
    });
  });
});

describe('NumberHeap', () => {
  let numberHeap: NumberHeap;

  beforeEach(() => {
    numberHeap = new NumberHeap();
  });

  describe('pop', () => {
    it('returns undefined when push was not called before', () => {
      expect(numberHeap.pop()).toBeUndefined();
    });

    it('returns 5 after 2 calls of push and an earlier call', () => {
      numberHeap.push(4);
      numberHeap.push(12);
      numberHeap.push(5);
      numberHeap.pop();

      expect(numberHeap.pop()).toBe(5);
    });

    it('returns 12 after 2 calls of push and 2 earlier calls', () => {
      numberHeap.push(4);
      numberHeap.push(12);
      numberHeap.pop();
      numberHeap.push(5);
      numberHeap.pop();

      expect(numberHeap.pop()).toBe(12);
    });
  });

  describe('push and pop', () => {
    it('gives the item back', () => {
      numberHeap.push(1);

      expect(numberHeap.pop()).toBe(1);
    });
  });
});

describe('ScoreMap', () => {
  let scoreMap: ScoreMap;

  beforeEach(() => {
    scoreMap = new ScoreMap();
  });

  describe('set', () => {
    it('sets the key', () => {
      scoreMap.set('color', 12);

      expect(scoreMap.get('color')).toBe(12);
      expect(scoreMap.has('color')).toBe(true);
    });
  });

  describe('delete', () => {
    it('deletes the key', () => {
      scoreMap.set('color', 12);

      scoreMap.delete('color');

      expect(scoreMap.get('color')).toBeUndefined();
      expect(scoreMap.has('color')).toBe(false);
    });
  });

  describe('clear', () => {
    it('clears', () => {
      scoreMap.set('color', 12);

      scoreMap.clear();

      expect(scoreMap.get('color')).toBeUndefined();
      expect(scoreMap.has('color')).toBe(false);
    });
  });

  describe('set and delete', () => {
    it('holds an item once it is added', () => {
      scoreMap.set('color', 2);

      expect(scoreMap.has('color')).toBe(true);
    });

    it('is as before once the item is removed again', () => {
      scoreMap.set('color', 2);
      scoreMap.delete('color');

      expect(scoreMap.has('color')).toBe(false);
      expect(scoreMap.size).toBe(0);
    });

    it('removes only the earlier of two items', () => {
      scoreMap.set('color', 2);
      scoreMap.set('size', 3);
      scoreMap.delete('color');

      expect(scoreMap.has('color')).toBe(false);
      expect(scoreMap.has('size')).toBe(true);
    });
  });

  describe('as a map', () => {
    it('gives back the value of each key', () => {
      scoreMap.set('color', 2);
      scoreMap.set('size', 3);

      expect(scoreMap.get('color')).toBe(2);
      expect(scoreMap.get('size')).toBe(3);
    });

    it('replaces the value of a key that is set again', () => {
      scoreMap.set('color', 2);
      scoreMap.set('color', 3);

      expect(scoreMap.get('color')).toBe(3);
    });

    it('counts a key that is set twice only once', () => {
      scoreMap.set('color', 2);
      scoreMap.set('color', 2);

      expect(scoreMap.size).toBe(1);
    });

    it('is empty after clear', () => {
      scoreMap.set('color', 2);
      scoreMap.clear();

      expect(scoreMap.has('color')).toBe(false);
      expect(scoreMap.size).toBe(0);
    });
  });
});

describe('Gate', () => {
  let gate: Gate;

  beforeEach(() => {
    gate = new Gate();
  });

  describe('open and close', () => {
    it('isOpen is true after open, and false after close', async () => {
      await gate.open();
      expect(gate.isOpen).toBe(true);

      gate.close();
      expect(gate.isOpen).toBe(false);
    });
  });

  describe('as a disposable', () => {
    it('is disposed after dispose', () => {
      gate.dispose();

      expect(gate.isDisposed).toBe(true);
    });

    it('can be disposed twice', () => {
      gate.dispose();

      expect(() => gate.dispose()).not.toThrow();
    });
  });
});

describe('Emitter', () => {
  let emitter: Emitter;

  beforeEach(() => {
    emitter = new Emitter();
  });

  describe('emit', () => {
    it('emits the event', () => {
      const listener = vi.fn();
      emitter.on('event', listener);

      emitter.emit('event', 'hello world');

      expect(listener).toHaveBeenCalledExactlyOnceWith('hello world');
    });

    it('does not emit "event" when event differs from the earlier event', () => {
      const listener = vi.fn();
      emitter.on('event', listener);

      emitter.emit('event-1', 'hello world');

      expect(listener).not.toHaveBeenCalled();
    });
  });

  describe('on and off', () => {
    it('calls a listener on emit, but not after off', () => {
      const listener = vi.fn();
      emitter.on('event', listener);
      emitter.emit('event', 'hello world');
      expect(listener).toHaveBeenCalledTimes(1);

      emitter.off('event', listener);
      emitter.emit('event', 'good morning');
      expect(listener).toHaveBeenCalledTimes(1);
    });

    it('still calls another listener after off', () => {
      const listener = vi.fn();
      emitter.on('event', listener);
      const listenerMock = vi.fn();
      emitter.on('event', listenerMock);
      emitter.off('event', listener);
      emitter.emit('event', 'hello world');

      expect(listener).not.toHaveBeenCalled();
      expect(listenerMock).toHaveBeenCalledTimes(1);
    });
  });
});

describe('encode', () => {
  describe('encode and decode', () => {
    it('gives back what went in', () => {
      expect(decode(encode('hello world'))).toBe('hello world');
      expect(decode(encode('a&b, "c" <é>'))).toBe('a&b, "c" <é>');
      expect(decode(encode('good morning'))).toBe('good morning');
    });
  });
});

describe('decode', () => {
  it('turns "hello world" into "dlrow olleh"', () => {
    expect(decode('hello world')).toBe('dlrow olleh');
  });
});

describe('Point', () => {
  let point: Point;

  beforeEach(() => {
    point = new Point(1, 2);
  });

  describe('equals', () => {
    it("returns false when the other's x differs from x", () => {
      point = new Point(12, 5);

      expect(point.equals(new Point(13, 5))).toBe(false);
    });

    it("returns false when the other's y differs from y", () => {
      point = new Point(12, 5);

      expect(point.equals(new Point(12, 6))).toBe(false);
    });
  });

  describe('toJSON and fromJSON', () => {
    it('gives back an equal instance', () => {
      expect(Point.fromJSON(point.toJSON())).toEqual(point);
    });
  });

  describe('equality by equals', () => {
    it('holds for the instance itself', () => {
      expect(point.equals(point)).toBe(true);
    });

    it('holds both ways for an instance that is made alike', () => {
      const otherPoint = new Point(1, 2);

      expect(point.equals(otherPoint)).toBe(true);
      expect(otherPoint.equals(point)).toBe(true);
    });

    it('fails both ways for an instance with other values', () => {
      const otherPoint = new Point(2, 3);

      expect(point.equals(otherPoint)).toBe(false);
      expect(otherPoint.equals(point)).toBe(false);
    });
  });

  describe('order by compareTo', () => {
    it('gives 0 for a value and itself', () => {
      expect(point.compareTo(point)).toBe(0);
    });

    it('changes its sign when the two change places', () => {
      const otherPoint = new Point(2, 3);

      expect(point.compareTo(otherPoint)).toBeLessThan(0);
      expect(otherPoint.compareTo(point)).toBeGreaterThan(0);
    });

    it('orders three values consistently', () => {
      const otherPoint = new Point(2, 3);
      expect(point.compareTo(otherPoint)).toBeLessThan(0);

      const thirdPoint = new Point(3, 5);
      expect(otherPoint.compareTo(thirdPoint)).toBeLessThan(0);
      expect(point.compareTo(thirdPoint)).toBeLessThan(0);
    });
  });
});

describe('Cursor', () => {
  let cursor: Cursor;

  beforeEach(() => {
    cursor = new Cursor(['apple']);
  });

  describe('next', () => {
    it('throws RangeError after 3 earlier calls', () => {
      cursor = new Cursor(items);
      for (let count = 0; count < 3; count++) {
        cursor.next();
      }

      expect(() => cursor.next()).toThrow(new RangeError('no more items'));
    });
  });

  describe('as an iterator', () => {
    it('gives an item for as long as hasNext is true, with no items', () => {
      cursor = new Cursor([]);

      expect(cursor.hasNext()).toBe(false);
    });

    it('gives an item for as long as hasNext is true, with one item', () => {
      expect(cursor.hasNext()).toBe(true);
      expect(() => cursor.next()).not.toThrow();
      expect(cursor.hasNext()).toBe(false);
    });

    it('gives the same answer when asked again, with one item', () => {
      for (let turn = 0; turn < 10; turn++) {
        expect(cursor.hasNext()).toBe(true);
      }
    });

    it('stays at its end, with one item', () => {
      cursor.next();

      for (let turn = 0; turn < 10; turn++) {
        expect(cursor.hasNext()).toBe(false);
      }
    });

    it('keeps throwing at its end, with one item', () => {
      cursor.next();

      for (let turn = 0; turn < 10; turn++) {
        expect(() => cursor.next()).toThrow();
        expect(cursor.hasNext()).toBe(false);
      }
    });

    it('gives an item for as long as hasNext is true, with several items', () => {
      cursor = new Cursor(['apple', 'banana', 'cherry']);

      for (let turn = 0; turn < 3; turn++) {
        expect(cursor.hasNext()).toBe(true);
        expect(() => cursor.next()).not.toThrow();
      }
      expect(cursor.hasNext()).toBe(false);
    });
  });
});

describe('Countdown', () => {
  describe('as an iterator', () => {
    it('stays done once it is done, with no items', async () => {
      const countdown = new Countdown(0);

      for (let turn = 0; turn < 10; turn++) {
        expect((await countdown.next()).done).toBe(true);
      }
    });

    it('stays done once it is done, with one item', async () => {
      const countdown = new Countdown(1);

      expect((await countdown.next()).done).toBe(false);
      for (let turn = 0; turn < 10; turn++) {
        expect((await countdown.next()).done).toBe(true);
      }
    });

    it('stays done once it is done, with several items', async () => {
      const countdown = new Countdown(2);

      expect((await countdown.next()).done).toBe(false);
      expect((await countdown.next()).done).toBe(false);
      for (let turn = 0; turn < 10; turn++) {
        expect((await countdown.next()).done).toBe(true);
      }
    });
  });
});

describe('Cinema', () => {
  let cinema: Cinema;

  beforeEach(() => {
    cinema = new Cinema();
  });

  describe('admit', () => {
    const guest = { name: 'guest-1' };

    it('updates guests', () => {
      cinema.admit(guest);

      expect(cinema.guests).toEqual([guest]);
    });

    it('updates guests after 2 earlier calls', () => {
      const otherGuest = { name: 'Ada' };
      cinema.admit(otherGuest);
      const thirdGuest = { name: 'Grace' };
      cinema.admit(thirdGuest);

      cinema.admit(guest);

      expect(cinema.guests).toEqual([otherGuest, thirdGuest, guest]);
    });

    it('does not change guests after an earlier call with the same guest', () => {
      cinema.admit(guest);

      cinema.admit({ name: 'guest-1' });

      expect(cinema.guests).toEqual([guest]);
    });
  });

  describe('contract', () => {
    it('admit meets its postconditions', () => {
      const guest = { name: 'Ada' };
      cinema.admit(guest);

      expect(cinema.guests.includes(guest)).toBe(true);
    });
  });
});

describe('Envelope', () => {
  let envelope: Envelope;

  beforeEach(() => {
    envelope = new Envelope('Welcome', { urgent: true });
  });

  describe('fromHeader', () => {
    it('returns the envelope from header', () => {
      const result = Envelope.fromHeader('header-1');

      expect(result).toMatchObject({ subject: 'header-1', options: { urgent: false } });
    });
  });

  describe('a clone', () => {
    it('is equal to the original', () => {
      expect(envelope.clone()).toEqual(envelope);
    });
  });

  describe('toHeader and fromHeader', () => {
    it('keeps a part of the state', () => {
      const copy = Envelope.fromHeader(envelope.toHeader());

      expect(copy.subject).toBe('Welcome');
    });
  });
});
