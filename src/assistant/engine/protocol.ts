import type { FileOutcome } from '../bulk/bulk-types';
import type { Trouble } from '../errors';
import type { Message } from '../improve/improve-types';
import type { USE_CASES } from './use-cases';

type UseCases = typeof USE_CASES;

export type UseCaseName = keyof UseCases;
export type RequestOf<Name extends UseCaseName> = Parameters<UseCases[Name]>[1];
export type ResultOf<Name extends UseCaseName> = Awaited<ReturnType<UseCases[Name]>>;

/** Errors travel as data, because the channel carries JSON. */
export type Reply = { result: unknown } | { trouble: Trouble } | { unexpected: string; stack?: string };

/** What the engine offers. It is given one use case at a time. */
export interface EngineFunctions {
  perform(name: UseCaseName, request: unknown): Promise<Reply>;
  cancel(): void;
}

export interface ClientFunctions {
  progress(message: string): void;
  onFile(outcome: FileOutcome): void;
  /** Only a use case that the client gave a model to gets an answer. */
  askModel(messages: Message[]): Promise<{ answer: string } | { trouble: Trouble }>;
}
