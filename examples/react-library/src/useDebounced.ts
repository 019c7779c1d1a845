import { useEffect, useState } from 'react';

/** The text, once it has not changed for a while. */
export function useDebounced(text: string, delayMs = 300): string {
  const [settled, setSettled] = useState(text);

  useEffect(() => {
    const timer = setTimeout(() => setSettled(text), delayMs);
    return () => clearTimeout(timer);
  }, [text, delayMs]);

  return settled;
}
