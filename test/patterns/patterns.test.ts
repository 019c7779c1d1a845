import { beforeAll, describe, expect, it } from 'vitest';
import { wholeMatrix } from '../matrix/setups';
import { utaJson } from '../support/commands';
import { copyFixture } from '../support/project';
import { expectSnapshot } from '../support/snapshots';

const PATTERN_KINDS = ['broken-contract', 'malformed-contract', 'suspicion'];

async function generated(project, ...args) {
  const { json } = await utaJson(project, 'generate', ...args);
  return {
    file: json.files[0],
    titles: json.tests.map(({ titles }) => titles.join(' > ')),
    findings: json.findings.filter(({ kind }) => PATTERN_KINDS.includes(kind)),
  };
}

/** The statements of the one test with this title. */
function bodyOf(text, title) {
  const [body] = text.slice(text.indexOf(title)).split(/\n {4}\}\);/);
  return body
    .split('\n')
    .slice(1)
    .map((line) => line.trim())
    .filter(Boolean);
}

describe('code that keeps the rules', () => {
  const project = copyFixture('patterns');
  let result;
  let text;

  beforeAll(async () => {
    result = await generated(project, 'src/sound.ts');
    text = project.read('src/sound.test.ts');
  });

  it('matches its snapshot', async () => {
    await expectSnapshot(text, 'patterns/sound.test.ts');
  });

  it('gets no finding, and loses no test', () => {
    expect(result.findings).toEqual([]);
    expect(result.file.dropped).toBe(0);
  });

  it.each([
    'chunk > documented examples > chunk([1, 2, 3], 2) gives [[1, 2], [3]]',
    'chunk > documented examples > chunk([], 0) throws',
    'Stack > documented examples > stack.pop() gives 4',
    'Person > setName and getName > gives back the name that was set',
    'Person > setName and getName > leaves the age as it was',
    'Dimmer > set and get level > gives back the level that was set',
    'WordSet > add and remove > is as before once the item is removed again',
    'WordSet > as a set > counts an item that is added twice only once',
    'ScoreMap > set and delete > removes only the earlier of two items',
    'ScoreMap > as a map > replaces the value of a key that is set again',
    'Stack > push and pop > gives items back last in, first out',
    'Gate > open and close > isOpen is true after open, and false after close',
    'Emitter > on and off > calls a listener on emit, but not after off',
    'encode > encode and decode > gives back what went in',
    'Point > toJSON and fromJSON > gives back an equal instance',
    'Envelope > a clone > is equal to the original',
    'Envelope > toHeader and fromHeader > keeps a part of the state',
    'Stack > a clone > leaves the original as it was when the copy changes',
    'Account > deposit and withdraw > is as before once withdraw has undone deposit',
    'Account > contract > deposit ensures this.balance === $old(this.balance) + amount',
    'Cinema > contract > admit meets its postconditions',
    'Cursor > as an iterator > gives an item for as long as hasNext is true, with no items',
    'Cursor > as an iterator > gives an item for as long as hasNext is true, with several items',
    'Cursor > as an iterator > keeps throwing at its end, with one item',
    'Stack > as an iterable > stays done once it is done, with one item',
    'Countdown > as an iterator > stays done once it is done, with one item',
    'Point > equality by equals > fails both ways for an instance with other values',
    'Point > order by compareTo > orders three values consistently',
    'Gate > as a disposable > can be disposed twice',
  ])('gets the test %s', (title) => {
    expect(result.titles).toContain(title);
  });

  it('chains the contracts of a set, whatever their order in the source', () => {
    expect(bodyOf(text, 'holds along the chain new, add, remove').map((line) => line.replace(/'.*'/, 'x'))).toEqual([
      'expect(wordSet.isEmpty()).toBe(true);',
      'wordSet.add(x);',
      'expect(wordSet.contains(x)).toBe(true);',
      'wordSet.remove(x);',
      'expect(wordSet.contains(x)).toBe(false);',
      'expect(wordSet.size).toBeGreaterThanOrEqual(0);',
    ]);
  });

  it('never breaks a precondition, also not an inherited one', () => {
    expect(text).not.toContain('a precondition was broken');
  });

  it('asks an iterator ten times', () => {
    expect(bodyOf(text, 'stays at its end, with one item')).toEqual([
      'cursor.next();',
      'for (let turn = 0; turn < 10; turn++) {',
      'expect(cursor.hasNext()).toBe(false);',
      '}',
    ]);
  });

  it('claims no order for a heap, and nothing of a setter that goes through a double', () => {
    expect(result.titles.filter((title) => /^NumberHeap.*first out|^Preferences > setTheme and/.test(title))).toEqual(
      [],
    );
  });
});

describe('code that breaks them', () => {
  const project = copyFixture('patterns');
  let result;

  /** The findings that stand in an export or in the comment above it. */
  function findingsIn(name) {
    const source = project.read('src/broken.ts');
    const start = source.lastIndexOf('\n\n', source.search(new RegExp(`export \\w+ ${name}\\b`)));
    const [first, last] = [start, source.indexOf('\n}\n', start)].map((at) => source.slice(0, at).split('\n').length);
    return result.findings.filter(({ line }) => first < line && line <= last);
  }

  beforeAll(async () => {
    result = await generated(project, 'src/broken.ts', '--stdout');
  });

  it.each([
    ['double', 'broken-contract', 'double(4) gives 8, but it gives 6'],
    ['words', 'broken-contract', 'but it gives ["to be"]'],
    ['SelfAssigner', 'suspicion', 'getName returns "", whatever setName is given'],
    ['WrongField', 'suspicion', 'width stays 0'],
    ['Overwriter', 'suspicion', 'Setting city also overwrites country'],
    ['ClingingList', 'suspicion', 'remove leaves the item'],
    ['GreedyList', 'suspicion', 'removeTag takes out another item too'],
    ['PeekingStack', 'suspicion', 'After push and pop, size is 1, not 0'],
    ['BackwardQueue', 'suspicion', 'dequeue gives the item that went in last'],
    ['StuckDoor', 'suspicion', 'isOpen is still true after close'],
    ['DeadLine', 'suspicion', 'connected is still false after connect'],
    ['StickyEmitter', 'suspicion', 'A listener is still called after off'],
    ['SweepingStore', 'suspicion', 'With two listeners'],
    ['ShortCodec', 'suspicion', 'decode does not undo encode'],
    ['SwappedPoint', 'suspicion', 'After toJSON and fromJSON, x is'],
    ['SharedClone', 'suspicion', 'clone shares state with the original'],
    ['ForgetfulClone', 'suspicion', 'After clone, title is ""'],
    ['GenerousAccount', 'broken-contract', 'withdraw does not undo deposit'],
    ['LeakyAccount', 'broken-contract', 'balance is -1, not 0'],
    ['magnitude', 'broken-contract', 'breaks its postcondition $result >= 0'],
    ['Shelf', 'broken-contract', 'sell breaks the invariant this.stock >= 0'],
    ['Tally', 'broken-contract', 'The constructor breaks its postcondition this.count === 0'],
    ['RevivingCursor', 'suspicion', 'is true again on ask 5'],
    ['OverpromisingCursor', 'suspicion', 'next throws although hasNext has just been true'],
    ['WrappingRange', 'broken-contract', 'was done, and is not on ask 2'],
    ['RestartingFeed', 'broken-contract', 'was done, and is not on ask 3'],
    ['AlwaysEqual', 'suspicion', 'made from wholly different values'],
    ['OneSidedEqual', 'suspicion', 'different answers for a and b'],
    ['compareByAge', 'suspicion', 'does not change its sign'],
    ['NeverTied', 'suspicion', 'does not give 0 for a value and itself'],
    ['StubbornMap', 'suspicion', 'does not replace the value'],
    ['DoublingSet', 'suspicion', 'size grows when add is given what is already there'],
    ['UnmarkedHandle', 'suspicion', 'disposed is still false after dispose'],
    ['TouchyHandle', 'suspicion', 'throws when it is called a second time'],
  ])('catches %s', (name, kind, message) => {
    expect(findingsIn(name)).toMatchObject([{ kind, message: expect.stringContaining(message), reproduction: {} }]);
  });

  it('shows the shortest sequence', () => {
    expect(findingsIn('Shelf')[0].input.split('\n')).toEqual([
      'const shelf = new Shelf();',
      'shelf.restock(1);',
      'shelf.sell();',
      "expect(shelf['stock']).toBeGreaterThanOrEqual(0);",
    ]);
    expect(findingsIn('RevivingCursor')[0].input).toContain('turn < 5');
  });

  it('reports each malformed contract at its tag', () => {
    const lines = project.read('src/broken.ts').split('\n');

    expect(
      findingsIn('Misspoken').map(({ kind, line, column, message }) => [
        kind,
        lines[line - 1].slice(column - 1),
        message,
      ]),
    ).toEqual([
      ['malformed-contract', '@pre amount is positive', 'This @pre is ignored: it is not a JavaScript expression.'],
      ['malformed-contract', '@pre $result > 0', expect.stringContaining('$result belongs only in the @post')],
      ['malformed-contract', '@post this.totl === amount', expect.stringContaining('has no member totl')],
      ['malformed-contract', '@post $result = amount', expect.stringContaining('it changes a value')],
      ['malformed-contract', '@post $result < limit', expect.stringContaining('limit, which is not declared')],
    ]);
  });

  it('freezes no fault into a test', () => {
    expect(result.file.text).not.toMatch(/\.setName\(|clingingList\.remove\(|double\(4\)|new Tally\(/);
  });
});

describe('plain JavaScript', () => {
  const settings = { conventions: { assertions: 'node:assert' }, patterns: { repeatCount: 4 } };
  const project = copyFixture('patterns', { 'uta.config.json': settings });
  let result;

  beforeAll(async () => {
    result = await generated(project, 'src/untyped.js');
  });

  it('matches its snapshot', async () => {
    await expectSnapshot(project.read('src/untyped.test.js'), 'patterns/untyped.test.js');
  });

  it('suspects a misspelt field, but not a remove by index or a next that gives undefined', () => {
    expect(result.findings.map(({ message }) => message)).toEqual([
      'Possibly a bug. getText returns undefined, whatever setText is given.',
    ]);
  });

  it("follows examples and contracts, with the project's assertions and repeatCount", () => {
    const text = project.read('src/untyped.test.js');

    expect(result.titles).toEqual(
      expect.arrayContaining([
        expect.stringMatching(/^pluck > documented examples/),
        "Playlist > documented examples > playlist.add('Intro') gives 1",
        'capped > contract > capped ensures $result <= limit',
      ]),
    );
    expect(text).toMatch(/assert\.ok\(capped\(\d+\) <= \d+\)/);
    expect(text).toContain('turn < 4');
  });

  it.runIf(wholeMatrix)('adds nothing the second time', async () => {
    const again = await generated(project, 'src/untyped.js');

    expect(again.titles.filter((title) => / > (contract|documented examples|as an iterator) > /.test(title))).toEqual(
      [],
    );
  });
});
