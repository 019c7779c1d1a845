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
import { Circle, type Server } from './server';

describe('addRoutes', () => {
  it('returns id 1 when user.isAdmin is true', async () => {
    // Given
    const post = vi.fn();
    const noteRepository = { save: vi.fn().mockResolvedValue(1) };
    addRoutes(
      { api: { v1: { notes: { post } } } } as unknown as Server,
      noteRepository as unknown as NoteRepository,
    );
    const handler = post.mock.calls[0][0].handler;
    const options = { user: { name: 'Ada', isAdmin: true }, body: { title: 'Welcome' } };

    // When
    const result = await handler(options);

    // Then
    expect(result).toEqual({ id: 1 });
    expect(noteRepository.save).toHaveBeenCalledExactlyOnceWith('Welcome', 'Ada');
  });

  it('calls notes.post', () => {
    // Given
    const post = vi.fn();

    // When
    addRoutes({ api: { v1: { notes: { post } } } } as unknown as Server, {} as NoteRepository);

    // Then
    expect(post).toHaveBeenCalledExactlyOnceWith({ path: '/notes', handler: expect.any(Function) });
  });

  it('rejects with "Only an admin may write" when user.isAdmin is false', async () => {
    const post = vi.fn();
    addRoutes({ api: { v1: { notes: { post } } } } as unknown as Server, {} as NoteRepository);
    const handler = post.mock.calls[0][0].handler;
    const options = { user: { name: 'Ada', isAdmin: false }, body: { title: 'Welcome' } };

    await expect(handler(options)).rejects.toThrow(new Error('Only an admin may write'));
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
    it('removes the note when isPinned is false', async () => {
      // Given
      noteRepository.remove.mockResolvedValue(undefined);

      // When
      await archive.purge(1, false);

      // Then
      expect(noteRepository.remove).toHaveBeenCalledExactlyOnceWith(1);
    });

    it('does not remove the note when isPinned is true', async () => {
      await archive.purge(1, true);

      expect(noteRepository.remove).not.toHaveBeenCalled();
    });
  });

  describe('name', () => {
    it('makes titleOf() return the given title', () => {
      archive.name(1, 'Welcome');

      expect(archive.titleOf(1)).toBe('Welcome');
    });
  });

  describe('titleOf', () => {
    it('returns the title after name', () => {
      archive.name(1, 'Welcome');

      expect(archive.titleOf(1)).toBe('Welcome');
    });
  });
});

describe('queryOf', () => {
  it('includes the author when filter.author is set', () => {
    const result = queryOf({ tag: 'tag', limit: 3, author: 'Ada' });

    expect(result).toEqual({ tag: 'tag', limit: 3, author: 'Ada' });
  });

  it('leaves out limit when filter.limit is 0', () => {
    expect(queryOf({ limit: 0 })).toEqual({});
  });

  it('leaves out author when filter.author is empty', () => {
    expect(queryOf({ author: '' })).toEqual({});
  });

  it('leaves out tag when filter.tag is empty', () => {
    expect(queryOf({ tag: '' })).toEqual({});
  });
});

describe('countTags', () => {
  it('returns 1 when note.tags is set', () => {
    expect(countTags({ tags: ['tag'] })).toBe(1);
  });

  it('returns 0 when note.tags is missing', () => {
    expect(countTags({} as unknown as Parameters<typeof countTags>[0])).toBe(0);
  });
});

describe('iconOf', () => {
  it('returns "pencil" when state is "draft"', () => {
    expect(iconOf('draft')).toBe('pencil');
  });

  it('returns "globe" when state is "published"', () => {
    expect(iconOf('published')).toBe('globe');
  });

  it('returns "question-mark" when state is anything else', () => {
    expect(iconOf('invalid' as unknown as 'draft' | 'published')).toBe('question-mark');
  });
});

describe('widthOf', () => {
  it('returns 0 when record is not an image', () => {
    expect(widthOf({})).toBe(0);
  });

  it('returns 3 when record is an image', () => {
    expect(widthOf({ kind: 'image', width: 3 })).toBe(3);
  });
});

describe('radiusOf', () => {
  it('returns 1 when shape is a Circle', () => {
    expect(radiusOf(new Circle())).toBe(1);
  });

  it('returns 0 when shape is not a Circle', () => {
    expect(radiusOf({ name: 'shape' })).toBe(0);
  });
});

describe('isOfClass', () => {
  it('returns true when shape is a type', () => {
    expect(isOfClass(new Circle(), Circle)).toBe(true);
  });

  it('returns false when shape is not a type', () => {
    expect(isOfClass({ name: 'shape' }, Circle)).toBe(false);
  });
});

describe('checkKey', () => {
  it('returns "accepted"', () => {
    expect(checkKey(new Uint8Array(32))).toBe('accepted');
  });

  it('throws RangeError when key.byteLength is not 32', () => {
    expect(() => checkKey(new Uint8Array([1]))).toThrow(new RangeError('A key has 32 bytes'));
  });
});

describe('totalSize', () => {
  it('returns 6', () => {
    const result = totalSize({
      size: 3,
      children: [{ size: 3, children: [] }],
    } as unknown as Folder);

    expect(result).toBe(6);
  });
});
