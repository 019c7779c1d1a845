/** @vitest-environment jsdom */
import '@testing-library/jest-dom/vitest';
import { cleanup, render, screen } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import { afterEach, describe, expect, it } from 'vitest';
import { Recipients } from './Recipients';

describe('Recipients', () => {
  afterEach(() => {
    cleanup();
  });

  it('shows "Name"', () => {
    render(<Recipients />);

    expect(screen.getByRole('textbox', { name: 'Name' })).toHaveValue('');
    expect(screen.queryByRole('listitem')).not.toBeInTheDocument();
    expect(screen.queryByRole('alert')).not.toBeInTheDocument();
  });

  it('adds "Ada" to the list after typing in "Name" and pressing ;', async () => {
    // Given
    const user = userEvent.setup();
    render(<Recipients />);
    await user.type(screen.getByRole('textbox', { name: 'Name' }), 'Ada');

    // When
    await user.keyboard(';');

    // Then
    expect(screen.getAllByRole('listitem').map((item) => item.textContent)).toEqual([
      expect.stringContaining('Ada'),
    ]);
    expect(screen.getByRole('textbox', { name: 'Name' })).toHaveValue('');
  });

  it('shows "That is a lot of people" after typing in "Name" and pressing ; 5 times', async () => {
    // Given
    const user = userEvent.setup();
    render(<Recipients />);

    // When
    for (const name of ['Ada', 'Grace', 'Alan', 'Ada-4', 'Ada-5']) {
      await user.type(screen.getByRole('textbox', { name: 'Name' }), name);
      await user.keyboard(';');
    }

    // Then
    expect(screen.getByRole('alert')).toHaveTextContent('That is a lot of people');
    expect(screen.getAllByRole('listitem').map((item) => item.textContent)).toEqual([
      expect.stringContaining('Ada'),
      expect.stringContaining('Grace'),
      expect.stringContaining('Alan'),
      expect.stringContaining('Ada-4'),
      expect.stringContaining('Ada-5'),
    ]);
    expect(screen.getByRole('textbox', { name: 'Name' })).toHaveValue('');
  });

  it('keeps the list as it is after typing in "Name" and pressing ; when the text is in the list', async () => {
    // Given
    const user = userEvent.setup();
    render(<Recipients />);

    // When
    for (const name of ['Ada', 'Grace', 'Alan', 'Grace']) {
      await user.type(screen.getByRole('textbox', { name: 'Name' }), name);
      await user.keyboard(';');
    }

    // Then
    expect(screen.getAllByRole('listitem').map((item) => item.textContent)).toEqual([
      expect.stringContaining('Ada'),
      expect.stringContaining('Grace'),
      expect.stringContaining('Alan'),
    ]);
    expect(screen.getByRole('textbox', { name: 'Name' })).toHaveValue('');
  });

  it('keeps the list empty after pressing ; when "Name" is empty', async () => {
    // Given
    const user = userEvent.setup();
    render(<Recipients />);
    await user.click(screen.getByRole('textbox', { name: 'Name' }));

    // When
    await user.keyboard(';');

    // Then
    expect(screen.queryByRole('listitem')).not.toBeInTheDocument();
  });

  it('removes "Grace" from the list after clicking the second "Remove"', async () => {
    // Given
    const user = userEvent.setup();
    render(<Recipients />);
    for (const name of ['Ada', 'Grace', 'Alan']) {
      await user.type(screen.getByRole('textbox', { name: 'Name' }), name);
      await user.keyboard(';');
    }

    // When
    await user.click(screen.getAllByRole('button', { name: 'Remove' })[1]!);

    // Then
    expect(screen.getAllByRole('listitem').map((item) => item.textContent)).toEqual([
      expect.stringContaining('Ada'),
      expect.stringContaining('Alan'),
    ]);
  });
});
