import { QueryClient, QueryClientProvider } from '@tanstack/react-query';
import '@testing-library/jest-dom/vitest';
import { cleanup, render, screen } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import type { ReactNode } from 'react';
import { MemoryRouter, Route, Routes, useLocation } from 'react-router';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { BookPage } from './BookPage';
import { loadBook } from './books';
import { ReaderContext, type Reader } from './reader';

vi.mock('./books', { spy: true });

describe('BookPage', () => {
  function Destination() {
    const { pathname, search } = useLocation();
    return <p>{`Navigated to ${pathname}${search}`}</p>;
  }

  function createWrapper({ reader }: { reader: Reader }) {
    const queryClient = new QueryClient({ defaultOptions: { queries: { retry: false } } });
    return function Wrapper({ children }: { children: ReactNode }) {
      return (
        <QueryClientProvider client={queryClient}>
          <MemoryRouter initialEntries={['/start/42']}>
            <Routes>
              <Route
                path="/start/:bookId"
                element={<ReaderContext.Provider value={reader}>{children}</ReaderContext.Provider>}
              />
              <Route path="*" element={<Destination />} />
            </Routes>
          </MemoryRouter>
        </QueryClientProvider>
      );
    };
  }

  beforeEach(() => {
    vi.mocked(loadBook).mockResolvedValue({ title: 'Welcome', copies: 12 });
  });

  afterEach(() => {
    cleanup();
    vi.resetAllMocks();
  });

  it('shows the title and "Borrow"', async () => {
    render(<BookPage />, { wrapper: createWrapper({ reader: { isMember: true } }) });

    expect(await screen.findByRole('heading', { name: 'Welcome' })).toBeInTheDocument();
    expect(screen.getByRole('button', { name: 'Borrow' })).toBeEnabled();
    expect(loadBook).toHaveBeenCalledExactlyOnceWith('42');
    expect(screen.queryByText('All copies are on loan')).not.toBeInTheDocument();
  });

  it('shows "Looking it up" when loadBook is pending', () => {
    // Given
    vi.mocked(loadBook).mockReturnValue(new Promise(() => {}));

    // When
    render(<BookPage />, { wrapper: createWrapper({ reader: { isMember: true } }) });

    // Then
    expect(screen.getByRole('status')).toHaveTextContent('Looking it up');
    expect(screen.queryByRole('button', { name: 'Borrow' })).not.toBeInTheDocument();
  });

  it('shows "The catalogue is not available" when loadBook fails', async () => {
    // Given
    vi.mocked(loadBook).mockRejectedValue(new Error('something went wrong'));

    // When
    render(<BookPage />, { wrapper: createWrapper({ reader: { isMember: true } }) });

    // Then
    expect(await screen.findByRole('alert')).toHaveTextContent('The catalogue is not available');
    expect(screen.queryByRole('button', { name: 'Borrow' })).not.toBeInTheDocument();
  });

  it('shows "All copies are on loan" when copies is 0', async () => {
    // Given
    vi.mocked(loadBook).mockResolvedValue({ title: 'Welcome', copies: 0 });

    // When
    render(<BookPage />, { wrapper: createWrapper({ reader: { isMember: true } }) });

    // Then
    expect(await screen.findByText('All copies are on loan')).toBeInTheDocument();
  });

  it('disables "Borrow" when isMember is false', async () => {
    render(<BookPage />, { wrapper: createWrapper({ reader: { isMember: false } }) });

    expect(await screen.findByRole('button', { name: 'Borrow' })).toBeDisabled();
  });

  it('navigates to /books/42/loan after clicking "Borrow"', async () => {
    // Given
    const user = userEvent.setup();
    render(<BookPage />, { wrapper: createWrapper({ reader: { isMember: true } }) });

    // When
    await user.click(await screen.findByRole('button', { name: 'Borrow' }));

    // Then
    expect(screen.getByText('Navigated to /books/42/loan')).toBeInTheDocument();
  });
});
