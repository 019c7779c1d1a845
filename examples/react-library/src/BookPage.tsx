import { useQuery } from '@tanstack/react-query';
import { useContext } from 'react';
import { useNavigate, useParams } from 'react-router';
import { loadBook } from './books';
import { ReaderContext } from './reader';

export function BookPage() {
  const bookId = useParams().bookId!;
  const { isMember } = useContext(ReaderContext);
  const navigate = useNavigate();
  const book = useQuery({ queryKey: ['book', bookId], queryFn: () => loadBook(bookId) });

  if (book.isPending) return <p role="status">Looking it up</p>;
  if (book.isError) return <p role="alert">The catalogue is not available</p>;
  return (
    <main>
      <h1>{book.data.title}</h1>
      {book.data.copies === 0 && <p>All copies are on loan</p>}
      <button disabled={!isMember} onClick={() => navigate(`/books/${bookId}/loan`)}>
        Borrow
      </button>
    </main>
  );
}
