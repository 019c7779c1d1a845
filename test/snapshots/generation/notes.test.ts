import { beforeEach, describe, expect, it, vi, type Mocked } from 'vitest';
import {
  addRoutes,
  Archive,
  checkKey,
  countTags,
  iconOf,
  isOfClass,
  queryOf,
  radiusOf,
  totalSize,
  widthOf,
  type Folder,
  type NoteRepository,
} from './notes';
import { Circle, Server, type Call } from './server';

describe('addRoutes', () => {
  const call = { user: { name: 'Ada', isAdmin: true }, body: { title: 'Welcome' } } as Call;

  let noteRepository: Mocked<NoteRepository>;

  beforeEach(() => {
    noteRepository = { save: vi.fn() } as unknown as Mocked<NoteRepository>;
  });

  it('adds the routes', () => {
    const post = vi.fn();

    addRoutes({ api: { v1: { notes: { post } } } } as unknown as Server, noteRepository);

    expect(post).toHaveBeenCalledExactlyOnceWith({ path: '/notes', handler: expect.any(Function) });
  });

  it('saves the note on "handler"', async () => {
    noteRepository.save.mockResolvedValue(12);
    const post = vi.fn();
    addRoutes({ api: { v1: { notes: { post } } } } as unknown as Server, noteRepository);
    const handler = post.mock.calls[0][0].handler;

    const result = await handler(call);

    expect(result).toEqual({ id: 12 });
    expect(noteRepository.save).toHaveBeenCalledExactlyOnceWith('Welcome', 'Ada');
  });

  it('rejects with "Only an admin may write" and does not save the note on "handler" when the user is not admin', async () => {
    const post = vi.fn();
    addRoutes({ api: { v1: { notes: { post } } } } as unknown as Server, noteRepository);
    const handler = post.mock.calls[0][0].handler;

    await expect(handler({ ...call, user: { ...call.user, isAdmin: false } })).rejects.toThrow(
      new Error('Only an admin may write'),
    );
    expect(noteRepository.save).not.toHaveBeenCalled();
  });
});

describe('Archive', () => {
  let noteRepository: Mocked<Pick<NoteRepository, 'remove'>>;
  let archive: Archive;

  beforeEach(() => {
    noteRepository = { remove: vi.fn() };
    archive = new Archive(noteRepository as unknown as NoteRepository);
  });

  describe('purge', () => {
    it('purges the archive and removes the note', async () => {
      await archive.purge(42, false);

      expect(noteRepository.remove).toHaveBeenCalledExactlyOnceWith(42);
    });

    it('does not remove the note when isPinned is true', async () => {
      await archive.purge(42, true);

      expect(noteRepository.remove).not.toHaveBeenCalled();
    });
  });

  describe('name', () => {
    it('stores the entry', () => {
      archive.name(42, 'Welcome');

      expect(archive.titleOf(42)).toBe('Welcome');
    });
  });

  describe('titleOf', () => {
    it('returns the title', () => {
      archive.name(42, 'Welcome');

      expect(archive.titleOf(42)).toBe('Welcome');
    });
  });
});

describe('queryOf', () => {
  const filter = { tag: 'tag-1', limit: 3, author: 'Ada' };

  it('returns the query', () => {
    expect(queryOf(filter)).toEqual({ tag: 'tag-1', limit: 3, author: 'Ada' });
  });

  it('leaves out tag when the filter has no tag', () => {
    expect(queryOf({ ...filter, tag: undefined })).toEqual({ limit: 3, author: 'Ada' });
  });

  it('leaves out limit when the filter has no limit', () => {
    expect(queryOf({ ...filter, limit: undefined })).toEqual({ tag: 'tag-1', author: 'Ada' });
  });

  it('leaves out author when the filter has no author', () => {
    expect(queryOf({ ...filter, author: undefined })).toEqual({ tag: 'tag-1', limit: 3 });
  });

  it("leaves out limit when the filter's limit is 0", () => {
    expect(queryOf({ ...filter, limit: 0 })).toEqual({ tag: 'tag-1', author: 'Ada' });
  });

  it("leaves out author when the filter's author is empty", () => {
    expect(queryOf({ ...filter, author: '' })).toEqual({ tag: 'tag-1', limit: 3 });
  });

  it("leaves out tag when the filter's tag is empty", () => {
    expect(queryOf({ ...filter, tag: '' })).toEqual({ limit: 3, author: 'Ada' });
  });
});

describe('countTags', () => {
  it('counts the tags', () => {
    expect(countTags({ tags: ['tag-1', 'tag-2'] })).toBe(2);
  });

  it('returns 0 when the note has no tags', () => {
    expect(countTags({} as unknown as Parameters<typeof countTags>[0])).toBe(0);
  });
});

describe('iconOf', () => {
  it('returns "globe" when state is "published"', () => {
    expect(iconOf('published')).toBe('globe');
  });

  it('returns "pencil" when state is "draft"', () => {
    expect(iconOf('draft')).toBe('pencil');
  });

  it('returns "question-mark" when state is "invalid"', () => {
    expect(iconOf('invalid' as unknown as 'draft' | 'published')).toBe('question-mark');
  });
});

describe('widthOf', () => {
  it('returns the width', () => {
    expect(widthOf({ kind: 'image', width: 3 })).toBe(3);
  });

  it('returns 0 when the record has no kind', () => {
    expect(widthOf({ kind: undefined })).toBe(0);
  });
});

describe('radiusOf', () => {
  it('returns the radius', () => {
    expect(radiusOf(new Circle())).toBe(1);
  });

  it('returns 0 when the shape has a name', () => {
    expect(radiusOf({ name: 'shape-1' })).toBe(0);
  });
});

describe('isOfClass', () => {
  it('returns true when type is Circle', () => {
    expect(isOfClass(new Circle(), Circle)).toBe(true);
  });

  it('returns false when type is Server', () => {
    const result = isOfClass(new Circle(), Server as unknown as Parameters<typeof isOfClass>[1]);

    expect(result).toBe(false);
  });
});

describe('checkKey', () => {
  it('returns "accepted" when key is an Uint8Array', () => {
    expect(checkKey(new Uint8Array(32))).toBe('accepted');
  });

  it('throws RangeError when key is an Uint8Array', () => {
    expect(() => checkKey(new Uint8Array([1]))).toThrow(new RangeError('A key has 32 bytes'));
  });
});

describe('totalSize', () => {
  it('returns the total size', () => {
    const folder = {
      size: 3,
      children: [
        { size: 10, children: [{ size: 6, children: [] }] },
        { size: 4, children: [{ size: 7, children: [] }] },
      ],
    } as unknown as Folder;

    expect(totalSize(folder)).toBe(30);
  });
});
