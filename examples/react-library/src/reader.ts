import { createContext } from 'react';

export interface Reader {
  isMember: boolean;
}

export const ReaderContext = createContext<Reader>({ isMember: false });
