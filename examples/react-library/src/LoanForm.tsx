import { useState, type FormEvent } from 'react';

export interface Loan {
  cardNumber: string;
  weeks: number;
}

export function LoanForm({ onBorrow, onClose }: { onBorrow: (loan: Loan) => void; onClose: () => void }) {
  const [cardNumber, setCardNumber] = useState('');
  const [weeks, setWeeks] = useState(2);
  const [isRefused, setRefused] = useState(false);

  function submit(event: FormEvent) {
    event.preventDefault();
    if (cardNumber.length < 6) setRefused(true);
    else onBorrow({ cardNumber, weeks });
  }

  return (
    <form className="loan" onSubmit={submit}>
      <label>
        Card number
        <input value={cardNumber} aria-invalid={isRefused} onChange={(event) => setCardNumber(event.target.value)} />
      </label>
      <label htmlFor="weeks">Weeks</label>
      <select id="weeks" value={weeks} onChange={(event) => setWeeks(Number(event.target.value))}>
        <option value="2">Two</option>
        <option value="4">Four</option>
      </select>
      {isRefused && <p role="alert">A card number has at least 6 characters</p>}
      <button type="submit">Borrow</button>
      <button type="button" onClick={() => onClose()}>
        <svg aria-hidden="true" />
      </button>
    </form>
  );
}
