import type * as z from 'zod';
import type { Task } from '../assistant/task';
import type { Workspace } from '../assistant/workspace';
import type { Folder } from './folder';

const MOST_ITEMS = 40;
const LONGEST_TEXT = 12_000;

export interface Call {
  workspace: Workspace;
  task: Task;
  folder: Folder;
}

export interface Tool<Input extends z.ZodObject = z.ZodObject> {
  name: string;
  title: string;
  /** For an agent: when to call it, what it changes, and what to do with the result. */
  description: string;
  input: Input;
  /** The most that a call can do, by which a client decides whether to ask its user. */
  effect: 'reads' | 'adds' | 'rewrites' | 'unguarded';
  perform(input: z.output<Input>, call: Call): Promise<Record<string, unknown>>;
}

/** Only infers the type of the input. */
export function tool<Input extends z.ZodObject>(definition: Tool<Input>): Tool {
  return definition;
}

/** A list that says how much it leaves out, since an agent pays for every word. An empty one is left out itself. */
export function few<Item>(items: readonly Item[], most = MOST_ITEMS): (Item | string)[] | undefined {
  if (items.length === 0) return undefined;
  return [...items.slice(0, most), ...(items.length > most ? [`… and ${items.length - most} more`] : [])];
}

export function cut(text: string, longest = LONGEST_TEXT): string {
  return text.length > longest ? `${text.slice(0, longest)}… (${text.length - longest} more characters)` : text;
}

export function titleOf(titles: readonly string[]): string {
  return titles.join(' ');
}
