import { messageOf, UserError } from '../errors';
import { noModel, type Message } from '../improve/improve-types';
import { EngineProcess, GRACE_MS, type EngineOptions } from './engine-process';
import type { ClientFunctions, Reply, RequestOf, ResultOf, UseCaseName } from './protocol';
import type { EngineTask } from './use-cases';

export interface ClientOptions extends EngineOptions {
  findNode(): Promise<string>;
  /** How long the engine stays warm after a command. */
  idleMs: number;
}

/** Performs use cases in the engine, one at a time. Starts it when needed, and lets it go when idle. */
export class EngineClient {
  private engine: EngineProcess | undefined;
  private task: EngineTask | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  private idleTimer: NodeJS.Timeout | undefined;

  constructor(private readonly options: ClientOptions) {}

  get isRunning(): boolean {
    return this.engine?.isAlive ?? false;
  }

  /** A cancelled call rejects at once; the next one waits until the engine has let go of it. */
  async perform<Name extends UseCaseName>(
    name: Name,
    request: RequestOf<Name>,
    task: EngineTask,
  ): Promise<ResultOf<Name>> {
    task.signal.throwIfAborted();
    const reply = await new Promise<Reply>((resolve, reject) => {
      task.signal.addEventListener('abort', () => reject(task.signal.reason), { once: true });
      this.queue = this.queue.then(() => this.send(name, request, task)).then(resolve, reject);
    });
    if ('result' in reply) return reply.result as ResultOf<Name>;
    if ('unexpected' in reply) throw Object.assign(new Error(reply.unexpected), { stack: reply.stack });
    throw new UserError(reply.trouble.cause, reply.trouble.remedy, reply.trouble.headline);
  }

  async close(): Promise<void> {
    clearTimeout(this.idleTimer);
    await this.engine?.close();
  }

  private async send(name: UseCaseName, request: unknown, task: EngineTask): Promise<Reply> {
    task.signal.throwIfAborted();
    clearTimeout(this.idleTimer);
    const engine = this.engine?.isAlive ? this.engine : await this.start();
    let killTimer: NodeJS.Timeout | undefined;
    const cancel = (): void => {
      if (engine.isAlive) void engine.rpc.cancel();
      killTimer = setTimeout(() => engine.kill(), GRACE_MS);
    };
    try {
      task.signal.throwIfAborted();
      task.signal.addEventListener('abort', cancel);
      this.task = task;
      return await engine.rpc.perform(name, request);
    } finally {
      this.task = undefined;
      task.signal.removeEventListener('abort', cancel);
      clearTimeout(killTimer);
      this.idleTimer = setTimeout(() => void engine.close(), this.options.idleMs).unref();
    }
  }

  private async askModel(messages: Message[]): ReturnType<ClientFunctions['askModel']> {
    const { askModel, signal } = this.task!;
    try {
      if (!askModel) throw noModel();
      return { answer: await askModel(messages, signal) };
    } catch (error) {
      return {
        trouble: error instanceof UserError ? error.trouble : { cause: messageOf(error), remedy: 'Try again.' },
      };
    }
  }

  private async start(): Promise<EngineProcess> {
    const node = await this.options.findNode();
    this.engine = new EngineProcess(node, this.options, {
      progress: (message) => this.task?.progress(message),
      onFile: (outcome) => this.task?.onFile?.(outcome),
      askModel: (messages) => this.askModel(messages),
    });
    return this.engine;
  }
}
