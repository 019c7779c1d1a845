import { exportOf, type Reference } from '../../../model/test/reference';
import type { Code } from '../../dom/model/code';
import type { TestSetUp, View } from '../../dom/model/view';

export const REACT_KIND = 'react';
export const TESTING_LIBRARY = '@testing-library/react';
export const CREATE_ELEMENT = exportOf('react', 'createElement');

export interface ReactSetUp extends TestSetUp {
  /** JSX compiles to `React.createElement`. */
  needsReactInScope: boolean;
  /** The module with which Testing Library works out roles and accessible names. */
  accessibility: string;
  /** The project's own function to render with. */
  helper?: Reference;
}

/** A statement that comes before each test. */
export interface Preparation {
  code: Code;
  comment?: string;
}

export interface ReactView extends View {
  /** A server component, which is called and awaited. */
  isAsync: boolean;
  /** The innermost provider is a router that renders the subject itself. */
  isRoute: boolean;
  /** The build loads the route's page apart, which takes longer than a test waits for an element. */
  loadsApart: boolean;
  /** It sends the window to another address, and the test can put a copy in the place of `location`. */
  departs: boolean;
  /** The outermost first. */
  providers: Code[];
  preparations: Preparation[];
  setUp: ReactSetUp;
}
