import '@testing-library/jest-dom/vitest';
import { cleanup, render, screen } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { LoanForm } from './LoanForm';

describe('LoanForm', () => {
  afterEach(() => {
    cleanup();
  });

  it('shows "Card number" and "Borrow"', () => {
    render(<LoanForm onBorrow={vi.fn()} onClose={vi.fn()} />);

    expect(screen.getByRole('button', { name: 'Borrow' })).toBeInTheDocument();
    expect(screen.getByRole('combobox', { name: 'Weeks' })).toHaveValue('2');
    expect(screen.getByRole('textbox', { name: 'Card number' })).toHaveValue('');
    expect(screen.getByRole('textbox', { name: 'Card number' })).toHaveAttribute(
      'aria-invalid',
      'false',
    );
    expect(screen.queryByRole('alert')).not.toBeInTheDocument();
  });

  it('calls onBorrow after filling in the form and clicking "Borrow"', async () => {
    // Given
    const onBorrow = vi.fn();
    const user = userEvent.setup();
    render(<LoanForm onBorrow={onBorrow} onClose={vi.fn()} />);
    await user.selectOptions(screen.getByRole('combobox', { name: 'Weeks' }), '4');
    await user.type(screen.getByRole('textbox', { name: 'Card number' }), 'card-number');

    // When
    await user.click(screen.getByRole('button', { name: 'Borrow' }));

    // Then
    expect(onBorrow).toHaveBeenCalledExactlyOnceWith({ cardNumber: 'card-number', weeks: 4 });
  });

  it('shows "A card number has at least 6 characters" after clicking "Borrow" when "Card number" is empty', async () => {
    // Given
    const onBorrow = vi.fn();
    const user = userEvent.setup();
    render(<LoanForm onBorrow={onBorrow} onClose={vi.fn()} />);

    // When
    await user.click(screen.getByRole('button', { name: 'Borrow' }));

    // Then
    expect(screen.getByRole('alert')).toHaveTextContent('A card number has at least 6 characters');
    expect(screen.getByRole('textbox', { name: 'Card number' })).toBeInvalid();
    expect(onBorrow).not.toHaveBeenCalled();
  });

  it('calls onBorrow after filling in the form and clicking "Borrow" when "Card number" has 6 characters', async () => {
    // Given
    const onBorrow = vi.fn();
    const user = userEvent.setup();
    render(<LoanForm onBorrow={onBorrow} onClose={vi.fn()} />);
    await user.selectOptions(screen.getByRole('combobox', { name: 'Weeks' }), '4');
    await user.type(screen.getByRole('textbox', { name: 'Card number' }), 'card-n');

    // When
    await user.click(screen.getByRole('button', { name: 'Borrow' }));

    // Then
    expect(onBorrow).toHaveBeenCalledExactlyOnceWith({ cardNumber: 'card-n', weeks: 4 });
  });

  it('calls onClose after clicking the nameless button', async () => {
    // Given
    const onClose = vi.fn();
    const user = userEvent.setup();
    render(<LoanForm onBorrow={vi.fn()} onClose={onClose} />);

    // When
    await user.click(screen.getByRole('button', { name: '' }));

    // Then
    expect(onClose).toHaveBeenCalledTimes(1);
  });
});
