import type { ShapeId, Signature } from '../../../model/subject/shape';
import type { Reference, TypeText } from '../../../model/test/reference';
import type { Code } from './code';
import type { StorageArea } from './screen';

export const USER_EVENT: Reference = {
  module: '@testing-library/user-event',
  exported: 'default',
  name: 'userEvent',
  path: [],
};

/** The name of something that shows notifications, or keeps them. */
export const NOTIFYING_NAME = /toast|snackbar|notif(y|ication)|flash/i;

/** The input that holds the address at which a router starts. */
export const URL_INPUT = 'url';

/** What a test hands to a provider. */
export interface Input {
  name: string;
  type: TypeText;
  isOptional: boolean;
  /** What it is where a test leaves it out. */
  fallback?: string;
  /** Other values that the source would tell from the fallback. */
  variants?: string[];
}

/** A store that outlives a test. Its state is the input of this name. */
export interface Store {
  reference: Reference;
  input: string;
  /** It is the subject, whose ordinary state is the one that it starts with. */
  isSubject?: true;
}

export const STORAGE_AREAS: readonly StorageArea[] = ['localStorage', 'sessionStorage'];
/** It is stored as it is, where the code expects JSON. */
export const UNREADABLE = 'not JSON';

/** What the code reads from storage. Its value is the input of this name. */
export interface StoredItem {
  area: StorageArea;
  /** What its key matches. */
  pattern: string;
  input: string;
  isJson: boolean;
  /** Only a store of another file reads it, whose own tests vary it. */
  isBorrowed?: boolean;
  /** The texts that the code tells apart. */
  variants?: string[];
}

/** What an action reads from a query client's cache. Its value is the input of this name. */
export interface CachedEntry {
  /** The texts that its key has. */
  words: string[];
  input: string;
  /** The flags that the code sets, which must start the other way for that to show. */
  flags: Record<string, boolean>;
}

/** A function among a hook's results. With an empty path, the result is itself the function. */
export interface HookFunction {
  path: (string | number)[];
  signature: Signature;
  /** It is no function, but a member that a caller sets to the one argument. */
  assigns?: true;
}

/** One of several requests that go through the same function, known by a pattern for its first argument. */
export interface Request {
  callee: string;
  pattern: string;
  signature: Signature;
}

/** A control in the source for which no name is written. */
export interface BareControl {
  tag: string;
  attributes: [name: string, value: string][];
  line: number;
  column: number;
}

/** What the file's text tells of the inputs and actions that are worth trying. */
export interface Clues {
  /** Every name in the file. */
  words: string[];
  /** The names in its conditions. */
  tested: string[];
  /** The names in the dependency lists of its effects. */
  watched: string[];
  /** The texts that it may put on the page. */
  texts: string[];
  /** The roles of the elements that it writes. */
  roles: string[];
  /** Such as `onBlur`. */
  handlers: string[];
  /** One of its links does something of its own when it is clicked. */
  handlesLinks: boolean;
  /** The keys that it compares an event's with. */
  keys: string[];
  /** Those that it asks about, such as `Shift`. */
  modifiers: string[];
  /** What it listens for outside its own elements. */
  events: { target: 'window' | 'document'; type: string }[];
  bareControls: BareControl[];
}

/** What the project's tests have without asking, and what each file must bring. */
export interface TestSetUp {
  /** Whether jest-dom is installed, and the module to import where no set-up file does. */
  matchers?: { importFrom?: string };
  cleansUp: boolean;
  /** Whether `user-event` is installed, which a hook can do without. */
  hasUser: boolean;
}

/**
 * A component or a hook. The first step of its scenarios renders it: the first argument holds the inputs of its
 * providers and stores, and the rest are the props or the hook's arguments.
 */
export interface View {
  form: 'component' | 'hook';
  reference: Reference;
  signature: Signature;
  /** A provider renders it only after it has loaded. */
  mountsLate: boolean;
  /** Whether it may have something to do when it is unmounted, and when a prop or an argument changes. */
  reactsTo: Record<'unmount' | 'change', boolean>;
  /** The props or arguments that may be given another value of any kind. Of others, only a watched literal is. */
  changeable?: (string | number)[];
  /** What each of a hook's functions returns or fails with is asserted, even where it also changes something. */
  tellsEndings?: boolean;
  /** It asks whether the browser is online, and a test can say no. */
  asksIfOnline?: boolean;
  /** Only stores that it uses start timers, and what those do is for the stores' own tests. */
  borrowsTimers?: boolean;
  /** The names of the events that it emits, by the props whose mocks hear them. */
  outputs?: Record<string, string>;
  /** What makes an element for a prop that takes one. */
  elementFactory?: Reference;
  /** It shows the errors that reach it, as a route with an error component does. */
  showsErrors: boolean;
  /** What it may have to stand in, the likeliest first. */
  parents: Code[][];
  /** The seams of the components that it renders, any of which may prove unable to run. */
  children: string[];
  /** The same by their tags, where the test library replaces a child by its name. */
  childTags?: string[];
  /** The seams of a database in the browser, which holds nothing in the ordinary case. */
  caches?: string[];
  /** The messages by which its code tells errors apart. */
  errorMessages?: string[];
  /** Another file keeps promises at its top, where one that stayed pending would stall all later tests. */
  keepsRequests?: boolean;
  /** Its code takes dates for days without a time. */
  readsDays?: boolean;
  /** It is a plain function, so what its call does is the point of a test. */
  isAction?: boolean;
  /** The seams of the functions that show a notification, and of the hooks that hand one out. */
  notifiers: string[];
  inputs: Input[];
  stores: Store[];
  /** The areas that the code may leave something in. */
  storage: StorageArea[];
  stored: StoredItem[];
  cached?: CachedEntry[];
  functions: HookFunction[];
  /** The type of a hook's result allows null or undefined. */
  mayReturnNothing: boolean;
  requests: Request[];
  /** The shapes of the mocks that stand for a server, and throw where it fails. */
  failsAtOnce?: ShapeId[];
  /** What to type in the fields that take only some texts, by their selectors. A form is filled in with these too. */
  usualTexts?: Record<string, string>;
  /** What the project's code that it runs makes use of. */
  uses: Record<'timers' | 'date' | 'random' | 'suspense', boolean>;
  clues: Clues;
  setUp: TestSetUp;
}
